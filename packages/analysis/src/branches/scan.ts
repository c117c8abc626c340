import {
  type Continuation,
  type ContinuationOptions,
  continueEquilibria,
  type Evaluations,
  type Seed,
} from "@sizelab/continuation";
import { type SteadySystem, steadySystemOf, withinDenseLimit } from "@sizelab/method";
import type { Model, Values } from "@sizelab/model";
import { InputError } from "@sizelab/numerics";
import { ConservedTotals, isPlainOde } from "@sizelab/steadyStates";
import { defaultMethodOf } from "../methods/builtIn.ts";
import { hasExactSteadyStates, renewalMethod } from "../methods/renewal.ts";
import { short } from "../naming.ts";
import { WideRules } from "../wide/branches.ts";
import { isMeaningful } from "./domain.ts";
import { rootsThatMatter } from "./emptyState.ts";
import { type ModelProblem, steadyProblemOf } from "./modelProblem.ts";
import { type Effort, type Seeds, seedsOf } from "./seeds.ts";
import type { DiagramRequest, MethodChoice } from "./types.ts";

const NOT_ISOLATED =
  "The steady states form a continuum and not branches, as when a model conserves some total that is not linear. Make that total a parameter, and use it to eliminate one variable.";

/** The branches in one window of a range, still in the method's own unknowns. */
export interface Scan extends Continuation {
  readonly problem: ModelProblem;
  readonly failedSearches: Seeds["failures"];
  readonly continua: Seeds["continua"];
  readonly missed: Seeds["missed"];
}

export function problemOf(model: Model, names: readonly string[], choice: MethodChoice): ModelProblem {
  const { method = defaultMethodOf(model), resolution } = choice;
  const systemOf = (moved: Model): SteadySystem => withinDenseLimit(steadySystemOf(method, moved, resolution));
  return steadyProblemOf(systemOf, model, names, ConservedTotals.of(model, names));
}

export function meaningfulIn(problem: ModelProblem): (state: Float64Array, parameters: ArrayLike<number>) => boolean {
  let rules: WideRules | undefined;
  return (state, parameters) => {
    const [model, system] = [problem.modelAt(parameters), problem.systemAt(parameters)];
    if (!model.wide) return isMeaningful(model, system.observe(state), problem.totals !== undefined);
    rules ??= new WideRules(model, system);
    return rules.isMeaningful(model, system, state);
  };
}

/** The method's name and resolution, as an answer states them. */
export function methodUsed(choice: MethodChoice): { method: string; resolution: number | null } {
  const { method = renewalMethod, resolution = method.defaultResolution } = choice;
  return { method: method.name, resolution: hasExactSteadyStates(method) ? null : resolution };
}

/**
 * The model has to be defined in all of the request's range. Throws if the search for seeds fails everywhere.
 * `known` are guesses to start from as well.
 */
export function scanWindow(
  model: Model,
  request: Omit<DiagramRequest, "search"> & { readonly search?: Effort },
  held: Values = {},
  known: readonly Seed[] = [],
): Scan {
  const { name, from, to, maxStep, points, stability, progress } = request;
  const problem = problemOf(model.withParameters({ ...held, [name]: (from + to) / 2 }), [name], request);
  const search = request.search ?? (problem.characteristic ? "thorough" : "quick");
  const { seeds, failures, continua, missed } = seedsOf(problem, request, model.parameters[name], search);
  if (seeds.length === 0 && failures.length > 0) throw failures[0].error;
  if (continua.filter(({ populated }) => populated).length > 1 || (continua.length > 0 && seeds.length === 0)) {
    throw new InputError("not-isolated", NOT_ISOLATED);
  }
  const plain = isPlainOde(model);
  const rules = model.wide && new WideRules(problem.modelAt([(from + to) / 2]), problem.systemAt([(from + to) / 2]));
  const fits = ({ state, parameter }: Seed): boolean =>
    state.length === problem.dimension && (parameter - from) * (to - parameter) >= 0;
  const options: ContinuationOptions = {
    ...{ from, to, maxStep, points, stability },
    seeds: seeds.length > 0 ? [...seeds, ...known.filter(fits)] : seeds,
    admissible: meaningfulIn(problem),
    onStep:
      progress &&
      ((parameter, branch) => progress(`Following branch ${branch + 1}, at ${name} = ${short(parameter)}.`)),
    watchedRoots(state, parameters, { roots }) {
      if (rules) return rules.rootsThatMatter(problem.systemAt(parameters), state);
      if (plain && problem.characteristic) return undefined;
      const { total, conditions } = problem.systemAt(parameters).observe(state);
      if (total !== 0) return undefined;
      const there = problem.modelAt(parameters);
      const { totals } = problem;
      return rootsThatMatter(totals?.pin(there) ?? there, totals?.widen(conditions) ?? conditions, roots);
    },
  };
  return { ...continueEquilibria(problem, options), problem, failedSearches: failures, continua, missed };
}

export function totalEvaluations(parts: readonly { readonly evaluations: Evaluations }[]): Evaluations {
  const total = (kind: keyof Evaluations): number => parts.reduce((sum, part) => sum + part.evaluations[kind], 0);
  return { residuals: total("residuals"), jacobians: total("jacobians"), spectra: total("spectra") };
}
