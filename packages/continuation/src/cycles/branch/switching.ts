import { attempt, maxAbs } from "@sizelab/numerics";
import { joined } from "../matrices.ts";
import { newtonStep } from "../newtonStep.ts";
import { isAbsent } from "../scales.ts";
import { componentsOf, Metric, moved, type Solution, withGaps } from "../solver.ts";
import { speciesOf } from "../species.ts";
import { isNearOne, type SpecialOrbit } from "./bifurcations.ts";
import { turnsNegative } from "./extinction.ts";
import { invadedBy, type RareSpecies, rareSpeciesOn } from "./invasion.ts";

/** The distances from the bifurcation, in the units of `Metric`, at which the new branch is sought in turn. Empirical. */
const DISTANCES = [1e-2, 3e-3, 1e-3, 3e-4, 4e-2, 1e-5];
/** The same for the peak of an invader, in its unit. It may have to be rare beside the deepest crash of the others. */
const PEAKS = [1e-2, 1e-3, 1e-4, 1e-6, 1e-9, 1e-13, 1e-20];
/** A solution that Newton's method finds further away than this many times the distance belongs elsewhere. */
const STRAY = 4;
/** With an invader it cannot be the old branch, and the new one may leave at a shallow angle. This near will do then. */
const NEARBY = 0.05;
/** An absent species with this part of the null vector invades. The others have about 1e-6 of it. */
const INVADING = 1e-3;
/** The first orbit should have a multiplier this near 1, or the next bifurcation may lie before it. */
const NEAR_ONE = 0.5;
/** A rare species invades if its gain over a period is this near zero. */
const NEUTRAL_GAIN = 0.02;
const MAX_PASSES = 15;

/** A vector of unknowns, for the orbit gone round twice. */
function twice(unknowns: Float64Array): Float64Array {
  const doubled = new Float64Array(2 * unknowns.length - 1);
  doubled.set(unknowns);
  doubled.set(unknowns, unknowns.length - 1);
  return doubled;
}

/** The way from a branch point or a period doubling onto the other branch. */
export interface Exit {
  /** The signs of the sides that are branches of their own. */
  readonly sides: readonly number[];
  /** The first solution on one side. */
  leave(sign: number): Solution | undefined;
}

/** The exit at a branch point or a period doubling. */
export function exitAt(special: SpecialOrbit): Exit {
  const { type, solution } = special;
  const rare = rareSpeciesOn(solution);
  const excess = ({ gain }: RareSpecies): number => Math.abs(gain);
  const [invader] = rare.filter((species) => excess(species) < NEUTRAL_GAIN).sort((a, b) => excess(a) - excess(b));
  if (type === "period-doubling" || !invader) return exitAlongNullVector(special, rare);
  const solutionAt = (distance: number): Solution | undefined => {
    const found = invadedBy(invader, distance, solution);
    return found && isNearby(found, solution) ? found : undefined;
  };
  return { sides: [1], leave: () => firstOnBranch(solution, PEAKS, solutionAt) };
}

/**
 * Gone round twice, an orbit at a period doubling is at a branch point too. There the linearised equations have a second null
 * vector, at right angles to this branch, and it swamps their solution for any right-hand side.
 */
function exitAlongNullVector({ type, solution, heading }: SpecialOrbit, stayAbsent: readonly RareSpecies[]): Exit {
  const { solver, scale, derivatives } = solution;
  const isDoubled = type === "period-doubling";
  const [unknowns, along, units] = [solution.unknowns, heading, derivatives.units].map((vector) =>
    isDoubled ? twice(vector) : vector,
  );
  const [durations, velocities, responses] = [derivatives.durations, derivatives.velocities, derivatives.responses].map(
    (part) => (isDoubled ? joined([part, part]) : part),
  );
  const metric = new Metric(solver, { unknowns, scale });
  const isLoaded = (at: number): boolean =>
    stayAbsent.every(({ components }) => !components.includes(at % scale.length));
  const gaps = velocities.map((_, at) => (isLoaded(at) ? Math.sin((at + 1) ** 2) : 0));
  const loaded = withGaps({ units, durations, velocities, responses }, gaps);
  const across = attempt(() => metric.unit(newtonStep(loaded, metric.normal(along)).change));
  if (!across) return { sides: [1], leave: () => undefined };
  const invasion = keepInvaders(across, solution, isDoubled ? Infinity : INVADING);
  const solutionAt = (distance: number, sign: number): Solution | undefined => {
    const normal = metric.normal(across).map((entry) => sign * entry);
    const guess = { unknowns: moved(unknowns, across, sign * distance), scale, normal };
    const found = attempt(() => solver.solve(guess, MAX_PASSES));
    const reach = invasion ? Math.max(STRAY * distance, NEARBY) : STRAY * distance;
    if (!found || metric.distance(found.unknowns, unknowns) > reach) return undefined;
    return invasion && turnsNegative(solution, found) ? undefined : attempt(() => solver.adapt(found));
  };
  // Both sides of a period doubling are the same orbits, half a period apart.
  const sides = isDoubled ? [1] : invasion ? [invasion] : [1, -1];
  return { sides, leave: (sign) => firstOnBranch(solution, DISTANCES, (distance) => solutionAt(distance, sign)) };
}

function firstOnBranch(
  { radius }: Solution,
  distances: readonly number[],
  solutionAt: (distance: number) => Solution | undefined,
): Solution | undefined {
  let nearest: Solution | undefined;
  for (const nominal of distances) {
    const found = solutionAt(nominal * Math.min(1, 4 * radius));
    if (found && isNearOne(found, NEAR_ONE)) return found;
    if (!nearest || nominal < distances[0]) nearest = found ?? nearest;
  }
  return nearest;
}

function isNearby({ orbit, solver }: Solution, { orbit: other }: Solution): boolean {
  const parameter = (orbit.parameter - other.parameter) / solver.problem.parameterUnit;
  return Math.hypot(parameter, Math.log(orbit.period / other.period)) < NEARBY;
}

/**
 * Clears from a null vector each absent species whose part is below `least`, for its round-off would pass for a population.
 * Gives the sign that makes the others positive, or zero if there are none.
 */
function keepInvaders(vector: Float64Array, { solver, orbit, box, scale }: Solution, least: number): number {
  const components = componentsOf(solver);
  let sign = 0;
  for (const species of speciesOf(solver.problem.family(orbit.parameter))) {
    if (!species.every((i) => isAbsent(box, i))) continue;
    const places = [...vector.keys()].slice(0, -1).filter((at) => species.includes(components[at % solver.stride]));
    const parts = places.map((at) => vector[at] / scale[components[at % solver.stride]]);
    if (maxAbs(parts) > least) sign = Math.sign(parts.reduce((sum, part) => sum + part));
    else for (const at of places) vector[at] = 0;
  }
  return sign;
}
