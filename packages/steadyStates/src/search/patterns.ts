import {
  constant,
  differentiate,
  evaluate,
  FIRST_ENVIRONMENT_RATE,
  type Model,
  nodesOf,
  OUTFLUX,
  substitute,
  variablesOf,
} from "@sizelab/model";
import { attempt, SolverError } from "@sizelab/numerics";
import type { SteadyEquations } from "../equations.ts";
import { Pattern } from "./pattern.ts";

/** Each way to set some of these many variables to zero is searched. */
const MAX_VANISHING = 10;

/** Every set of unknowns that can be zero together, because their own equations then hold whatever the others are. */
export function patternsOf(equations: SteadyEquations, populated: boolean): Pattern[] {
  const { model, dimension } = equations;
  const variables = model.environment.map((_, k) => k + 1);
  const present = populated ? Array.from({ length: dimension }, (_, j) => j) : variables;
  /** Those of `zeros` whose equation holds. Any odd values will do for the other unknowns. */
  const staying = (zeros: readonly number[]): number[] => {
    const state = new Float64Array(dimension);
    for (const j of present) state[j] = (model.initial.environment[j - 1] || 1) * Math.sqrt(1 + 1 / (j + 6));
    for (const j of zeros) state[j] = 0;
    if (zeros.includes(0)) state.fill(0, 1 + variables.length);
    const residual = new Float64Array(dimension).fill(Number.NaN);
    if (zeros.length > 0) attempt(() => equations.residual(state, residual));
    return zeros.filter((j) => residual[j] === 0);
  };
  const factors = new Set([0, ...variables].filter((j) => staying([j]).length > 0));
  const vanishing = [...new Set([...variables.filter((j) => factors.has(j)), ...staying(variables)])];
  if (vanishing.length > MAX_VANISHING) {
    const found = `${vanishing.length} environment variables can be zero, in too many combinations to search.`;
    throw new SolverError("too-many-patterns", `${found} The limit is ${MAX_VANISHING}. Simulate the model instead.`);
  }
  return Array.from({ length: 2 ** vanishing.length }, (_, bits) => vanishing.filter((_, k) => (bits >> k) & 1))
    .filter((zeros) => zeros.every((j) => factors.has(j)) || staying(zeros).length === zeros.length)
    .map((zeros) => present.filter((j) => !zeros.includes(j)))
    .filter((free) => !free.some((j) => j > 0 && factors.has(j) && isExponential(model, free, j)))
    .map((free) => new Pattern(equations, free, factors));
}

/**
 * Whether the formula of unknown j comes down to a nonzero constant times itself once all but the `free` ones are zero, as
 * for a predator without its prey. It is then never steady, which no search could prove.
 */
function isExponential(model: Model, free: readonly number[], j: number): boolean {
  const { environment, parameters } = model;
  const rate = model.formulas?.populationRates[FIRST_ENVIRONMENT_RATE + j - 1];
  if (!rate) return false;
  const zeros = environment.filter((_, k) => !free.includes(k + 1));
  if (free[0] !== 0) zeros.push(...model.integrals, OUTFLUX);
  const left = substitute(rate, (node) =>
    node.kind === "variable" && zeros.includes(node.name) ? constant(0) : undefined,
  );
  const slope = differentiate(left, environment[j - 1]);
  return (
    nodesOf([left]).every((node) => node.kind !== "apply" || /^([-+*/]|negate)$/.test(node.operator)) &&
    [...variablesOf(left)].every((name) => name === environment[j - 1] || Object.hasOwn(parameters, name)) &&
    Math.abs(evaluate(slope, (name) => (Object.hasOwn(parameters, name) ? parameters[name] : Number.NaN))) > 0
  );
}
