import { Work } from "@sizelab/continuation";
import { galerkinMethod } from "@sizelab/galerkin";
import { assertTreats, type Method, type OdeSystem } from "@sizelab/method";
import { GROWTH, type Model } from "@sizelab/model";
import { attempt, evenlySpaced, InputError, maxAbs, orFailure, SizelabError, SolverError } from "@sizelab/numerics";
import { isPlainOde } from "@sizelab/steadyStates";
import { defaultMethodOf } from "../methods/builtIn.ts";
import { DEFAULT_MAX_WORK, WORK_UNIT } from "./continueCycles.ts";
import { defaultOdeMethodOf, modelField } from "./field.ts";
import { attractorOfOde } from "./fromOde.ts";
import { attractorOfRun } from "./fromRun.ts";
import { forcingPeriodOf, lacksFeedback, seasonsOf } from "./seasons.ts";
import type { CycleRequest, FoundCycle, NoCycle } from "./types.ts";

/** The first run that an orbit is read off lasts this many periods of the forcing, or times the time scale at the start. */
const FIRST_RUN = 20;

const RESTLESS =
  "The run neither repeats itself nor comes to rest. It may be chaotic, quasi-periodic or very slow: look at it with simulate.";

const isUnresolved = (found: FoundCycle | NoCycle): found is FoundCycle =>
  found.kind === "cycle" && found.errorEstimate?.resolved === false;

const withNote = <Found extends FoundCycle | NoCycle>(found: Found, note: string): Found => ({
  ...found,
  notes: [...found.notes, note],
});

/**
 * A periodic orbit of a model, with no guess: the one that the run from the initial state settles on, or else one
 * followed from a Hopf point. Throws a `SolverError` if there is neither an orbit nor a steady end.
 */
export function findCycle(model: Model, request: CycleRequest = {}): FoundCycle | NoCycle {
  const { method = defaultOdeMethodOf(model), maxWork = DEFAULT_MAX_WORK, progress } = request;
  assertTreats(method, model);
  const odeMethod = defaultOdeMethodOf(model);
  const { system } = modelField(odeMethod, model, odeMethod.resolutions[0]);
  const isForced = !model.structure.autonomous || request.period !== undefined;
  const forcing = isForced ? forcingPeriodOf(model, system, request.period) : undefined;
  const seasons = forcing === undefined ? undefined : seasonsOf(model, system, forcing);
  if (seasons && lacksFeedback(system, seasons)) {
    throw new InputError(
      "no-feedback",
      "A population without feedback has a growth rate and no orbit: use findSeasonalGrowth.",
    );
  }
  const finish = (found: FoundCycle | NoCycle): FoundCycle | NoCycle =>
    found.kind === "cycle" && forcing ? { ...found, forcingPeriod: forcing } : found;

  // A plain ODE needs no method that follows individuals, and no resolution.
  const runner = method.ode ? (isPlainOde(model) ? odeMethod : defaultMethodOf(model)) : method;
  const usual = runner === odeMethod && isPlainOde(model) ? runner.resolutions[0] : runner.defaultResolution;
  const resolution = method.ode ? usual : (request.resolution ?? usual);
  const duration = FIRST_RUN * (forcing ?? timeScaleOf(system));
  let run: { readonly outcome: FoundCycle | NoCycle | SizelabError | undefined } | undefined;
  const fromRun = (): FoundCycle | NoCycle | undefined => {
    run ??= {
      outcome: orFailure(() => attractorOfRun(model, { method: runner, resolution, duration, forcing, progress })),
    };
    if (run.outcome instanceof SizelabError) throw run.outcome;
    return run.outcome;
  };
  const isFree = !request.method && request.resolution === undefined;
  const early = !method.ode || (isFree && hasRestingStage(model, system)) ? fromRun() : undefined;
  if (early) return finish(early);
  if (!method.ode) throw new SolverError("no-cycle", RESTLESS);

  const work = new Work(maxWork * WORK_UNIT);
  const otherwise = (): FoundCycle | NoCycle | undefined => {
    const other = attempt(fromRun);
    const note = `The ODE of ${method.name} does not settle on this, so it comes from a run of ${runner.name}.`;
    return other && runner !== method ? withNote(other, note) : other;
  };
  const fromOde = (by: Method, instead: typeof otherwise): FoundCycle | NoCycle =>
    attractorOfOde(model, { ...request, method: by, seasons, work, otherwise: instead, hasSuccessor: isFree });
  /** The weak form often resolves what collocation does not. A run has error control, but finds stable orbits only. */
  const resolved = (rough: FoundCycle): FoundCycle => {
    const weak = method === galerkinMethod ? undefined : attempt(() => fromOde(galerkinMethod, () => undefined));
    const isFine = weak?.kind === "cycle" && weak.errorEstimate?.resolved;
    const other = isFine ? weak : rough.stable && runner !== method ? attempt(fromRun) : undefined;
    if (other?.kind !== "cycle") return rough;
    return withNote(other, `The ODE of ${method.name} does not resolve this orbit, so it comes from ${other.method}.`);
  };
  const found = orFailure(() => fromOde(method, otherwise));
  if (!(found instanceof SizelabError)) return finish(isFree && isUnresolved(found) ? resolved(found) : found);
  if (work.isExhausted) {
    throw new SolverError(
      "work-limit",
      `No orbit was found within the bound on work, ${maxWork}. Raise --max-work, or lower --n.`,
    );
  }
  if (!(found instanceof SolverError) || found.code === "no-cycle") throw found;
  const other = otherwise();
  if (other) return finish(other);
  // The failure may be the discretization's own. That of the run says more about the model.
  throw isPlainOde(model) ? found : (run?.outcome ?? new SolverError("no-cycle", RESTLESS));
}

/** How long the fastest of the environment variables and the number of individuals takes to change by its own size. */
function timeScaleOf(system: OdeSystem): number {
  const state = system.initialState();
  const rates = new Float64Array(state.length);
  system.rightHandSide(0, state, rates);
  const totalOf = (vector: Float64Array): number => system.observe(0, vector).total;
  const relative = [totalOf(rates) / totalOf(state), ...system.environmentIndices.map((i) => rates[i] / state[i])];
  return 1 / (maxAbs(relative.filter(Number.isFinite)) || 1);
}

/** Whether nobody grows on some piece, whatever the food. All who reach it pile up at its edge, as a point mass. */
function hasRestingStage(model: Model, system: OdeSystem): boolean {
  if (model.wide) return false;
  const { conditions } = system.observe(0, system.initialState());
  const rates = new Float64Array(model.rateCount);
  const rests = (piece: number, size: number, factor: number): boolean => {
    model.rates(
      piece,
      size,
      0,
      conditions.map((value) => factor * (value || 1)),
      rates,
    );
    return rates[GROWTH] === 0;
  };
  const { edges } = model;
  return edges
    .slice(1)
    .some((high, piece) =>
      evenlySpaced(edges[piece], high, 5).every((size) => [1e-6, 1, 1e6].every((factor) => rests(piece, size, factor))),
    );
}
