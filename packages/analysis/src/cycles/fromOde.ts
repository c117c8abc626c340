import {
  type Attractor,
  orbitNear,
  type PeriodicOrbit,
  settle,
  settleForced,
  solveForcedOrbit,
  type Work,
} from "@sizelab/continuation";
import type { Method } from "@sizelab/method";
import type { Model } from "@sizelab/model";
import { attempt, evenlySpaced, maxAbs, relativeError, SolverError } from "@sizelab/numerics";
import { isPlainOde } from "@sizelab/steadyStates";
import { type Equilibrium, findEquilibria } from "../equilibria/findEquilibria.ts";
import { placeText, short } from "../naming.ts";
import { type ModelField, modelField } from "./field.ts";
import { orbitFromHopf } from "./hopfSearch.ts";
import type { CycleRequest, FoundCycle, Named, NoCycle } from "./types.ts";
import {
  COURSE_POINTS,
  type CycleValues,
  cycleValues,
  named,
  quantitiesAt,
  quantitiesOf,
  transferLoop,
} from "./values.ts";

/** Multiples of the method's default resolution, tried in turn until two agree. */
const LADDER = [0.7, 1, 1.4, 2];
/** The work for an orbit grows with the fifth power of the degree, so refinement stops at this many unknowns. */
const MOST_UNKNOWNS = 90;
/** Two resolutions agree if period and extremes differ by less than this, relatively. */
const AGREEMENT = { period: 1e-4, extremes: 1e-3 };
/** An orbit that still changes by this many times as much is no answer. Nor would one more rung make it one. */
const FAR_FROM_AGREEMENT = 10;
/** For an answer, and for the orbit that only starts the ladder. */
const TOLERANCE = 1e-9;
const ROUGH_TOLERANCE = 1e-7;
/** Steady states are not the same if a value differs by this part of the sum of the two, which is a factor 3. */
const FAR_OFF = 0.5;

export interface OdeRequest extends CycleRequest {
  readonly method: Method;
  /** Zero, the times at which forced rates jump, and their period. Undefined without forcing. */
  readonly seasons: readonly number[] | undefined;
  readonly work: Work;
  /** Another method can take over, so the last rung is spared if it has no chance. */
  readonly hasSuccessor: boolean;
  /** Asked for a second opinion if the run of the ODE does not settle, which may be the discretisation's fault. */
  otherwise(): FoundCycle | NoCycle | undefined;
}

/** What one resolution gives. */
interface Level {
  readonly resolution: number;
  readonly field: ModelField;
  readonly end: Attractor;
  readonly orbit: PeriodicOrbit | undefined;
  /** How an orbit was found that the run does not settle on. */
  readonly note?: string;
}

/** The orbit of a method's ODE, with its multipliers, at a resolution that is raised until the orbit no longer changes. */
export function attractorOfOde(model: Model, request: OdeRequest): FoundCycle | NoCycle {
  const { method, resolution, progress, seasons, work } = request;
  const isFixed = resolution !== undefined || isPlainOde(model);
  const [first, ...finer] = isFixed ? [resolution ?? method.defaultResolution] : ladderOf(method, model);
  progress?.(`Running from the initial state${isPlainOde(model) ? "" : ` with n = ${first}`}`);
  let level = run(modelField(method, model, first), first, finer.length > 0 ? ROUGH_TOLERANCE : TOLERANCE, request);
  const searches = request.searchHopfPoints !== false && !seasons;
  const unsettled = level.end.kind === "unsettled" ? request.otherwise() : undefined;
  if (unsettled) return unsettled;
  if (level.end.kind !== "cycle" && level.end.kind !== "unbounded" && searches) {
    progress?.("Looking for orbits from Hopf points");
    level = level.orbit ? level : withOrbitFromHopf(level, request);
  }
  let errorEstimate: FoundCycle["errorEstimate"];
  let incomplete: string | undefined;
  for (const next of finer) {
    const field = modelField(method, model, next);
    if (level.resolution > first && field.dimension > MOST_UNKNOWNS) break;
    progress?.(`Refining to n = ${next}`);
    const coarse = level;
    const fine = attempt(() => refine(coarse, field, next, request));
    if (!fine || work.isExhausted) {
      incomplete = `The orbit could not be refined to n = ${next}${work.isExhausted ? " within --max-work" : ""}.`;
      break;
    }
    level = fine;
    errorEstimate = changeBetween(coarse, level);
    if (errorEstimate?.resolved || (!coarse.orbit && !level.orbit)) break;
    if (request.hasSuccessor && next === finer.at(-2) && isFarFromResolved(errorEstimate)) break;
  }
  const isLost = level.resolution > first && level.end.kind === "unsettled";
  const other = isLost ? request.otherwise() : undefined;
  if (other) return other;
  const used = { method: method.name, resolution: level.resolution };
  if (!level.orbit) return { kind: "steady", ...used, ...steadyEnd(level, searches, !isFixed) };
  if (isFarFromResolved(errorEstimate)) {
    incomplete ??= `The orbit is far from resolved at n = ${level.resolution}. Try a larger --n, or another --method.`;
  }
  const values = cycleValues(level.field, level.orbit);
  const notes = notesOn(level, values, !isFixed && !errorEstimate?.resolved);
  const course = courseOf(level.field, level.orbit);
  return { kind: "cycle", ...used, ...values, errorEstimate, course, notes, ...(incomplete && { incomplete }) };
}

/** If even the first rung has too many unknowns, the ladder is lowered until the second has about that many. */
function ladderOf(method: Method, model: Model): number[] {
  const { defaultResolution, resolutions } = method;
  const { dimension } = modelField(method, model, Math.ceil(LADDER[0] * defaultResolution));
  const affordable = Math.max(Math.floor(LADDER[0] * defaultResolution * (MOST_UNKNOWNS / dimension)), resolutions[0]);
  const base = dimension > MOST_UNKNOWNS ? Math.min(affordable, defaultResolution) : defaultResolution;
  return [...new Set(LADDER.map((factor) => Math.ceil(factor * base)))];
}

function run(field: ModelField, resolution: number, tolerance: number, { seasons, work }: OdeRequest): Level {
  const start = field.system.initialState();
  const end = seasons
    ? settleForced(field, start, seasons, { tolerance, work })
    : settle(field, start, { tolerance, work });
  if (end.kind === "cycle" && end.orbit.unstable > 0) {
    const note = "The run stays on this unstable orbit because it lacks what could invade: check the initial state.";
    return { resolution, field, end, orbit: end.orbit, note };
  }
  if (end.kind !== "unsettled") return { resolution, field, end, orbit: end.kind === "cycle" ? end.orbit : undefined };
  const note = "The run from the initial state does not settle, and may be chaotic. It passes close to this orbit.";
  return { resolution, field, end, orbit: end.orbit, note };
}

function solve(field: ModelField, guess: PeriodicOrbit, { seasons, work }: OdeRequest): PeriodicOrbit | undefined {
  const options = { tolerance: TOLERANCE, work };
  return attempt(() => (seasons ? solveForcedOrbit(field, guess, seasons, options) : orbitNear(field, guess, options)));
}

function withOrbitFromHopf(level: Level, request: OdeRequest): Level {
  const { field, resolution, end } = level;
  const found = orbitFromHopf(field.model, { method: request.method, resolution });
  const orbit = found && solve(field, found.orbit, request);
  if (!found || !orbit) return level;
  const fate = end.kind === "steady" ? "settles to a steady state" : "does not settle";
  const note = `The run from the initial state ${fate}. This orbit comes from the Hopf point at ${placeText(found.hopf)}.`;
  return { ...level, orbit, note };
}

/** Close to a bifurcation, the orbit may be gone at the next resolution, or have another stability. */
function refine(coarse: Level, field: ModelField, resolution: number, request: OdeRequest): Level {
  const guess = coarse.orbit && { ...coarse.orbit, ...transferLoop(coarse.orbit, coarse.field, field) };
  const orbit = guess && solve(field, guess, request);
  const holds = orbit && orbit.unstable === coarse.orbit?.unstable;
  return holds ? { ...coarse, resolution, field, orbit } : run(field, resolution, TOLERANCE, request);
}

function changeBetween(coarse: Level, fine: Level): FoundCycle["errorEstimate"] {
  if (!coarse.orbit || !fine.orbit) return undefined;
  const extremesOf = (field: ModelField, orbit: PeriodicOrbit): number[] => {
    const { environment, total } = cycleValues(field, orbit);
    return [total.max, ...Object.values(environment).flatMap(({ min, max }) => [min, max])];
  };
  const before = extremesOf(coarse.field, coarse.orbit);
  const extremes = Math.max(...extremesOf(fine.field, fine.orbit).map((value, k) => relativeError(before[k], value)));
  const period = relativeError(coarse.orbit.period, fine.orbit.period);
  return { period, extremes, resolved: period <= AGREEMENT.period && extremes <= AGREEMENT.extremes };
}

function isFarFromResolved(change: FoundCycle["errorEstimate"]): boolean {
  return (
    !!change && Math.max(change.period / AGREEMENT.period, change.extremes / AGREEMENT.extremes) > FAR_FROM_AGREEMENT
  );
}

function steadyEnd(
  { field, end, resolution }: Level,
  searched: boolean,
  polishes: boolean,
): Named<number> & Pick<NoCycle, "notes"> {
  if (end.kind === "unbounded") {
    const message = `There is no periodic orbit: the run from the initial state grows without bound (t = ${short(end.time)}).`;
    throw new SolverError("no-cycle", message);
  }
  if (end.kind !== "steady") {
    const until = end.kind === "unsettled" ? ` by t = ${short(end.time)}` : "";
    const advice = "It may be chaotic, quasi-periodic or very slow: look at it with simulate, or try another --n.";
    throw new SolverError("no-cycle", `The run neither repeats itself nor comes to rest${until}. ${advice}`);
  }
  const isPlain = isPlainOde(field.model);
  const states = isPlain || !end.stable ? [] : (attempt(() => findEquilibria(field.model)) ?? []);
  const own = quantitiesAt(field, end.state);
  const exact = polishes ? nearestStable(field.model, states, own) : undefined;
  const values = named(field.model, exact ?? own);
  const place = placeText({ ...values.environment, ...(!isPlain && { "birth rate": values.birthRate }) });
  const notes = [
    `No periodic orbit was found: ${isPlain || exact ? "" : `at n = ${resolution} `}the model settles to a steady state with ${place}.`,
    // Close to a Hopf point, a discretisation may be stable where the model is not.
    ...(states.length > 0 && states.every(({ stable }) => stable === false)
      ? ["But the exact equations have no stable steady state here, so this resolution misleads. Try a larger --n."]
      : []),
    ...(end.stable
      ? []
      : ["That state is not stable, but the run lacks what could invade it: check the initial state."]),
    ...(searched ? ["A short search from nearby Hopf points found none either; continue --cycles looks further."] : []),
  ];
  return { ...values, notes };
}

/** The exact steady state that one of the ODE stands for. Nothing has refined that, so it may be far off. */
function nearestStable(model: Model, states: readonly Equilibrium[], near: readonly number[]): number[] | undefined {
  const distance = (values: readonly number[]): number =>
    maxAbs(values.map((value, k) => (value - near[k]) / (Math.abs(value) + Math.abs(near[k]) || 1)));
  const candidates = states.filter(({ stable }) => stable !== false).map((state) => quantitiesOf(model, state));
  return candidates.filter((values) => distance(values) < FAR_OFF).sort((a, b) => distance(a) - distance(b))[0];
}

function notesOn({ note, field, resolution }: Level, values: CycleValues, unresolved: boolean): string[] {
  return [
    note,
    unresolved && `The orbit still changes with the resolution at n = ${resolution}. Try a larger --n.`,
    !values.multipliersReliable && `The multipliers are unreliable: they err by more than 1e-3.`,
    Math.min(values.total.min, values.birthRate.min) < 0 &&
      "The least births or numbers are below zero, by the error of the discretisation in size.",
    !isPlainOde(field.model) && values.total.max === 0 && "The population dies out.",
  ].filter((text) => typeof text === "string");
}

function courseOf(field: ModelField, orbit: PeriodicOrbit): FoundCycle["course"] {
  const t = evenlySpaced(0, orbit.period, COURSE_POINTS);
  const state = new Float64Array(field.dimension);
  const rows = t.map((time) => {
    orbit.stateAt(time, state);
    return quantitiesAt(field, state, time);
  });
  return {
    t,
    ...named(
      field.model,
      rows[0].map((_, k) => rows.map((row) => row[k])),
    ),
  };
}
