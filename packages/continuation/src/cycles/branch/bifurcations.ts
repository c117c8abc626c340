import { attempt, type Complex, complex, findRoot, orFailure } from "@sizelab/numerics";
import { Metric, moved, parameterOf, type Solution } from "../solver.ts";
import type { CycleBifurcation, CycleBifurcationType, PeriodicOrbit } from "../types.ts";
import { Predictor } from "./predictor.ts";

const MAX_PASSES = 12;
/** A step that holds more than one event is halved at most this often. */
const MOST_HALVINGS = 10;
/** The parameter's share of a unit tangent is noise below this many times the tolerance. */
const TANGENT_NOISE = 100;
/** Events within this many times the tolerance, as a part of the range, are not told apart. Multipliers between them are noise. */
const SAME_PLACE = 30;
/** After all halvings, a multiplier that only touches 1 is far closer to it than this. */
const TOUCHING = 0.1;
/** The error of the mesh blurs the tip of a pitchfork into a fold and a branch point, where a multiplier is this near 1. */
export const BLURRED = 3e-3;
/** Where a step is split, in turn until that works. */
const SPLITS = [0.5, 0.25, 0.75];
/** How far from a place at which no solution was found others are tried, as parts of the step. */
const BESIDE = [-1 / 8, -1 / 64, 1 / 64, 1 / 8];

/** A bifurcation, with what it takes to leave along another branch. */
export interface SpecialOrbit extends CycleBifurcation {
  readonly solution: Solution;
  /** The direction of this branch. The solution's own tangent means nothing at a branch point. */
  readonly heading: Float64Array;
  /** The branch turns back at a branch point, as one arm of a pitchfork does. Beyond it lies its own image. */
  readonly isEnd: boolean;
  /** It is known from a turn of the branch, and not from a multiplier at the unit circle. No other branch can be started. */
  readonly isAtFold?: boolean;
}

/** What has changed from one solution to the next. */
interface Signs {
  readonly turns: boolean;
  /** The orientation, which marks a branch point. */
  readonly flips: boolean;
  /** The parity of the number of multipliers below −1. */
  readonly doubles: boolean;
  /** The number of complex multipliers outside the circle. */
  readonly spirals: boolean;
  /** By how many the multipliers outside the circle differ. Undefined if they are unreliable. */
  readonly crossings: number | undefined;
}

/** Whether the multiplier of this rank, counted from the largest, is off the unit circle by more than its error. */
export function isDecided(
  { nontrivial, trivialError, reliable }: PeriodicOrbit,
  rank: number,
  tolerance: number,
): boolean {
  return reliable && Math.abs(complex.abs(nontrivial[rank]) - 1) > 10 * trivialError + 100 * tolerance;
}

export function isNearOne({ orbit }: Solution, distance: number): boolean {
  return orbit.nontrivial.some(({ re, im }) => Math.hypot(re - 1, im) < distance);
}

/** The change of the parameter, as a part of its range, for each unit of length along the branch. */
export function parameterSlope(solution: Solution): number {
  const { solver, tangent } = solution;
  return (
    parameterOf(tangent) /
    solver.problem.parameterUnit /
    Math.sqrt(new Metric(solver, solution).product(tangent, tangent))
  );
}

/** Whether a change of the parameter at this slope is more than noise. */
export function isVisible(slope: number, { solver }: Solution): boolean {
  return Math.abs(slope) > TANGENT_NOISE * solver.problem.tolerance;
}

/** The bifurcations between two neighbouring solutions on the same segments, in order. */
export function bifurcationsBetween(from: Solution, to: Solution): SpecialOrbit[] {
  const { tolerance } = to.solver.problem;
  // A multiplier that stays on the circle, as that of a conserved total, leaves signs to chance.
  const hasNeutral = to.orbit.nontrivial.some(
    (_, rank) => ![from, to].some(({ orbit }) => isDecided(orbit, rank, tolerance)),
  );
  const search = (start: Solution, end: Solution, halvings: number): SpecialOrbit[] => {
    const signs = signsBetween(start, end, hasNeutral);
    if (halvings < MOST_HALVINGS && (!isSingleEvent(signs) || turnsTwice(start, end))) {
      const { predictor, span } = Predictor.between(start, end);
      const reach = span * Math.max(Math.abs(parameterSlope(start)), Math.abs(parameterSlope(end)));
      if (signs.turns && !signs.crossings && reach < SAME_PLACE * tolerance) return locateTurn(start, end, signs);
      for (const part of SPLITS) {
        const middle = solveNear(end, predictor, -part * span, span);
        if (!middle || (signs.turns && signs.flips && isNearOne(middle, BLURRED))) continue;
        return [...search(start, middle, halvings + 1), ...search(middle, end, halvings + 1)];
      }
    }
    if (signs.crossings) return locateCrossings(start, end, signs, hasNeutral);
    return signs.turns ? locateTurn(start, end, signs) : [];
  };
  return search(from, to, 0);
}

function signsBetween(from: Solution, to: Solution, hasNeutral: boolean): Signs {
  const isReliable = from.orbit.reliable && to.orbit.reliable;
  const below = ({ orbit }: Solution): number => orbit.nontrivial.filter(({ re, im }) => im === 0 && re < -1).length;
  const complexOutside = ({ orbit }: Solution): number =>
    orbit.nontrivial.slice(0, orbit.unstable).filter(({ im }) => im !== 0).length;
  const isSeen = (solution: Solution): boolean => isVisible(parameterSlope(solution), solution);
  return {
    turns: parameterOf(from.tangent) * parameterOf(to.tangent) < 0 && (isSeen(from) || isSeen(to)),
    flips: !hasNeutral && from.orientation !== to.orientation,
    doubles: isReliable && (below(from) + below(to)) % 2 === 1,
    spirals: complexOutside(from) !== complexOutside(to),
    crossings: isReliable ? Math.abs(to.orbit.unstable - from.orbit.unstable) : undefined,
  };
}

/** A fold, a branch point and a period doubling each take one multiplier across the circle, and a torus takes two. */
function isSingleEvent({ turns, flips, doubles, spirals, crossings }: Signs): boolean {
  const events = Number(turns) + Number(flips) + Number(doubles);
  return crossings === undefined || (events === 0 ? crossings <= 2 : events === 1 && crossings === 1 && !spirals);
}

/** Whether the cubic through the parameter values and their slopes runs backwards in the middle, as beside a cusp. */
function turnsTwice(from: Solution, to: Solution): boolean {
  const { solver } = to;
  const span = new Metric(solver, to).distance(from.unknowns, to.unknowns);
  const [first, last] = [from, to].map(parameterSlope);
  const chord = (to.orbit.parameter - from.orbit.parameter) / solver.problem.parameterUnit / span;
  const bulge = 6 * chord - 3 * (first + last);
  // The slope is first + (last − first)·s + bulge·s(1 − s).
  const s = 0.5 + (last - first) / (2 * bulge);
  const extreme = first + (last - first) * s + bulge * s * (1 - s);
  const isSeen = isVisible(Math.min(Math.abs(first), Math.abs(last)) * span, to);
  return isSeen && first * last > 0 && s > 0 && s < 1 && extreme * first < 0;
}

/** Close to a branch point Newton's method may fail, or land on the other branch. */
function solveNear({ solver }: Solution, predictor: Predictor, distance: number, span: number): Solution | undefined {
  const guess = predictor.at(distance);
  const solution = attempt(() => solver.solve(guess, MAX_PASSES));
  const strays =
    solution &&
    predictor.metric.distance(solution.unknowns, guess.unknowns) > span / 10 + 100 * solver.problem.tolerance;
  return strays ? undefined : solution;
}

/** Ranked by modulus, each multiplier has a modulus that is continuous. So every rank that crosses brackets a root. */
function locateCrossings(from: Solution, to: Solution, signs: Signs, hasNeutral: boolean): SpecialOrbit[] {
  const counts = [from.orbit.unstable, to.orbit.unstable];
  const found: { distance: number; special: SpecialOrbit }[] = [];
  for (let rank = Math.min(...counts); rank < Math.max(...counts); rank++) {
    if (hasNeutral && ![from, to].some(({ orbit }) => isDecided(orbit, rank, to.solver.problem.tolerance))) continue;
    const { distance, ...place } = locate(from, to, ({ orbit }) => excessOf(orbit.nontrivial[rank], signs));
    const multiplier = place.orbit.nontrivial[rank];
    // In a canard the parameter stands still to round-off, so only the orientation tells a fold from a branch point.
    const atOne = (hasNeutral ? !signs.turns : signs.flips) ? "cycle-branch" : "cycle-fold";
    const type: CycleBifurcationType = multiplier.im !== 0 ? "torus" : multiplier.re < 0 ? "period-doubling" : atOne;
    found.push({ distance, special: { ...place, type, multiplier, isEnd: false } });
    if (multiplier.im > 0) rank++;
  }
  return found.sort((a, b) => a.distance - b.distance).map(({ special }) => special);
}

/**
 * How far a multiplier is outside the circle: bounded, and close to linear in its logarithm nearby. One that crosses alone
 * does so on a known side. On the other it is far from crossing, even where a branch starts with it next to 1.
 */
function excessOf(multiplier: Complex, { crossings, doubles }: Signs): number {
  const excess = 1 - 2 / (1 + complex.abs(multiplier));
  return crossings === 1 && doubles !== multiplier.re < 0 ? Math.sign(excess) : excess;
}

/**
 * A turn with no crossing to show for it. Either the multipliers are unreliable; or one only touches 1, at the tip of a
 * pitchfork; or, near a homoclinic loop, they are so large that two events lie closer than can be told apart.
 */
function locateTurn(from: Solution, to: Solution, { flips, doubles, crossings }: Signs): SpecialOrbit[] {
  const { distance: _, ...place } = locate(from, to, parameterSlope);
  const at = (type: CycleBifurcationType, multiplier: number, isEnd = false): SpecialOrbit[] => [
    { ...place, type, multiplier: complex.of(multiplier), isEnd, isAtFold: !isEnd },
  ];
  if (flips && isNearOne(from, TOUCHING) && isNearOne(to, TOUCHING)) return at("cycle-branch", 1, true);
  return [
    ...at("cycle-fold", 1),
    ...(flips && crossings === 0 ? at("cycle-branch", 1) : []),
    ...(doubles ? at("period-doubling", -1) : []),
  ];
}

/** The zero of a test function that has opposite signs at two solutions. */
function locate(
  from: Solution,
  to: Solution,
  test: (solution: Solution) => number,
): Pick<SpecialOrbit, "solution" | "orbit" | "heading" | "located"> & { distance: number } {
  const { tolerance } = to.solver.problem;
  const { predictor, span } = Predictor.between(from, to);
  const tried = [
    { distance: -span, solution: from, value: test(from) },
    { distance: 0, solution: to, value: test(to) },
  ];
  let latest = 0;
  const valueAt = (distance: number): number => {
    latest = distance;
    const solution = solveNear(to, predictor, distance, span);
    if (!solution) return Number.NaN;
    const value = test(solution);
    tried.push({ distance, solution, value });
    return Math.abs(value) <= tolerance ? 0 : value;
  };
  const values = [tried[0].value, tried[1].value] as const;
  const root = orFailure(() => findRoot(valueAt, -span, 0, { values, tolerance: 10 * tolerance }));
  // A good guess at a branch point is just where Newton's method fails. It does not a little to either side.
  const beside = typeof root === "number" ? [] : BESIDE.map((part) => latest + part * span);
  for (const distance of beside) if (distance > -span && distance < 0) valueAt(distance);
  const [{ distance, solution, value }, second] = tried.sort((a, b) => Math.abs(a.value) - Math.abs(b.value));
  // At a branch point the equations are singular, so the last solves may fail when the answer is already close.
  const remainder = (value * (solution.orbit.parameter - second.solution.orbit.parameter)) / (value - second.value);
  const isClose =
    Math.abs(value) < TOUCHING && Math.abs(remainder) < SAME_PLACE * tolerance * to.solver.problem.parameterUnit;
  const located = typeof root === "number" || Math.abs(value) < Math.sqrt(tolerance) || isClose;
  return { distance, solution, orbit: solution.orbit, heading: moved(to.unknowns, from.unknowns, -1), located };
}
