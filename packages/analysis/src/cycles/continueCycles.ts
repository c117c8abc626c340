import {
  type CycleBifurcation,
  type DiagramCycleBranch,
  followOrbitDiagram,
  type PeriodicOrbit,
  Work,
} from "@sizelab/continuation";
import type { Model } from "@sizelab/model";
import { barrierTo, isPlainOde } from "@sizelab/steadyStates";
import type { EquilibriumDiagram } from "../branches/types.ts";
import { placeText } from "../naming.ts";
import { assertSupported, familyIn, type ModelField, odeMethodFor } from "./field.ts";
import type {
  CycleDiagram,
  CycleDiagramRequest,
  DiagramOrbit,
  HopfStart,
  OrbitBifurcation,
  OrbitBranch,
} from "./types.ts";
import { cycleValues } from "./values.ts";

/** Far below the error of the discretisation in size, and a third of the work of a single orbit's tolerance. */
const TOLERANCE = 1e-7;
/** Enough to see the ratios of a cascade of period doublings, each of which doubles the work for an orbit. */
const DEFAULT_SWITCHES = 3;
export const DEFAULT_MAX_WORK = 100;
export const WORK_UNIT = 1e9;
/** Progress is told after each such amount of work. */
const WORK_BETWEEN_MESSAGES = 0.5 * WORK_UNIT;
/** A warning names this many places. The orbits and bifurcations themselves show the rest. */
const MOST_LISTED = 6;

/** The Hopf points of a diagram of steady states. */
export function hopfStartsOf({ bifurcations, vary }: EquilibriumDiagram): HopfStart[] {
  return bifurcations.flatMap(({ type, parameters, frequency, profile }) =>
    type === "hopf" && frequency ? [{ value: parameters[vary.name], frequency, profile }] : [],
  );
}

/**
 * The periodic orbits born at Hopf points, stable or not, along one parameter, and the branches that leave them. A branch
 * that joins two points comes once.
 */
export function continueCycles(model: Model, request: CycleDiagramRequest): CycleDiagram {
  const { name, from, to } = request.vary;
  const { steps, tolerance = TOLERANCE, switches = DEFAULT_SWITCHES, maxWork = DEFAULT_MAX_WORK } = request;
  const choice = odeMethodFor(model, request);
  assertSupported(choice.method, model);
  const family = familyIn(model, name, choice);
  const place = (value: number): string => placeText({ [name]: value });
  const work = new Work(maxWork * WORK_UNIT);
  let [count, told] = [0, -Infinity];
  const onOrbit = ({ parameter }: PeriodicOrbit): void => {
    count++;
    if (work.spent < told + WORK_BETWEEN_MESSAGES) return;
    told = work.spent;
    request.progress?.(
      `Periodic orbit ${count} at ${place(parameter)}, ${Math.floor((100 * told) / work.limit)}% of the allowed work`,
    );
  };
  const guesses = request.hopfPoints.map(({ value, frequency, profile }) => ({
    state: family(value).system.stateFrom(profile),
    parameter: value,
    frequency,
  }));
  const range = [Math.min(from, to), Math.max(from, to)] as const;
  const diagram = followOrbitDiagram(family, guesses, { range, steps, tolerance, switches, work, onOrbit });

  const advice = isPlainOde(model) || work.isExhausted ? "" : " Try another --n.";
  const stops = diagram.branches.flatMap((branch, k) => {
    const text = gapIn(branch, k + 1, place, work);
    return text ? { text, matters: isWithinReach(branch, family) } : [];
  });
  const gaps = [
    ...stops.flatMap(({ text, matters }) => (matters ? text : [])),
    ...diagram.failures.map(
      ({ parameter, cause }) => `No orbit was started from ${place(parameter)}. ${cause}${advice}`,
    ),
    ...(work.isExhausted ? [`The bound on work is ${maxWork}: raise --max-work, lower --n, or narrow the range.`] : []),
  ];
  const warnings = [
    ...stops.flatMap(({ text, matters }) => (matters ? [] : `${text} They have negative values that no run reaches.`)),
    ...unreliablePart(diagram.branches, place),
    ...unswitchedPart(diagram.unswitched, switches, place),
  ];
  const described = diagram.branches.map((branch, k) => describe(branch, k + 1, name, family));
  const note = noteOn(model, choice.method === request.method, choice.method.name, choice.resolution);
  return {
    method: choice.method.name,
    resolution: choice.resolution,
    vary: { name, from, to },
    branches: described.map(({ branch }) => branch),
    bifurcations: described.flatMap(({ bifurcations }) => bifurcations),
    ...(note && { note }),
    ...(warnings.length > 0 && { warnings }),
    ...(gaps.length > 0 && { incomplete: gaps.join("\n") }),
  };
}

type Place = (value: number) => string;

function noteOn(model: Model, wasAskedFor: boolean, method: string, resolution: number): string | undefined {
  if (isPlainOde(model)) return "The periodic orbits are those of the environment's own equations.";
  if (wasAskedFor || model.wide) return undefined;
  return (
    `Periodic orbits need an ODE, so they come from ${method} with n = ${resolution}. ` +
    "They start at its own Hopf points, which may lie a little off the exact ones."
  );
}

function gapIn(branch: DiagramCycleBranch, number: number, place: Place, work: Work): string | undefined {
  const { orbits, end, failure } = branch;
  const start = branch.from?.bifurcation.orbit ?? branch.hopf;
  const stop = `The orbits of branch ${number}, from ${place(start.parameter)}, stop at ${place((orbits.at(-1) ?? start).parameter)}`;
  if (end === "failed") return `${stop}. ${failure}`;
  if (end !== "orbit-limit") return undefined;
  return `${stop}, after ${orbits.length} orbits.${work.isExhausted ? "" : " Narrow the range."}`;
}

/** As for steady states, the list of orbits need not be complete where variables that cannot turn negative are so. */
function isWithinReach({ orbits: [first] }: DiagramCycleBranch, family: (parameter: number) => ModelField): boolean {
  if (!first) return true;
  const { model, system, dimension } = family(first.parameter);
  const state = new Float64Array(dimension);
  first.stateAt(0, state);
  return !(isPlainOde(model) && barrierTo(model, system.observe(0, state)));
}

function listOf(items: readonly string[]): string {
  const rest = items.length - MOST_LISTED;
  return [...items.slice(0, MOST_LISTED), ...(rest > 0 ? [`and ${rest} more`] : [])].join("; ");
}

function unreliablePart(branches: readonly DiagramCycleBranch[], place: Place): string[] {
  const parts = branches.flatMap(({ orbits }, k) => {
    const doubtful = orbits.filter(({ reliable }) => !reliable);
    if (doubtful.length === 0) return [];
    return `${doubtful.length} of ${orbits.length} on branch ${k + 1}, first at ${place(doubtful[0].parameter)}`;
  });
  if (parts.length === 0) return [];
  return [
    `Some orbits have unreliable multipliers: ${listOf(parts)}. They repeat the last known stability, and only folds are seen among them.`,
  ];
}

function unswitchedPart(bifurcations: readonly CycleBifurcation[], switches: number, place: Place): string[] {
  if (bifurcations.length === 0) return [];
  const places = listOf([...new Set(bifurcations.map(({ orbit }) => place(orbit.parameter)))]);
  const reason = `They lie beyond --switches ${switches}, or start too close to a fold to be told from it.`;
  return [`Branches that were not followed start at ${places}. ${reason}`];
}

function describe(
  { hopf, from, orbits, bifurcations, own, end, evaluations }: DiagramCycleBranch,
  number: number,
  name: string,
  family: (parameter: number) => ModelField,
): { branch: OrbitBranch; bifurcations: OrbitBifurcation[] } {
  const valuesOf = (orbit: PeriodicOrbit): DiagramOrbit => {
    const bifurcation = bifurcations.find((special) => special.orbit === orbit)?.type;
    const values = cycleValues(family(orbit.parameter), orbit);
    return { parameters: { [name]: orbit.parameter }, ...values, ...(bifurcation && { bifurcation }) };
  };
  const start = { parameters: { [name]: hopf.parameter }, frequency: hopf.frequency, criticality: hopf.criticality };
  const origin = from && {
    from: {
      branch: from.branch + 1,
      type: from.bifurcation.type,
      parameters: { [name]: from.bifurcation.orbit.parameter },
    },
  };
  return {
    branch: { hopf: start, ...origin, orbits: orbits.map(valuesOf), end, evaluations },
    bifurcations: own.map(({ type, orbit, located }) => ({ type, branch: number, ...valuesOf(orbit), located })),
  };
}
