import type { OrbitProblem } from "./problem.ts";
import { type Box, isAbsent } from "./scales.ts";
import type { Loop, PeriodicOrbit } from "./types.ts";

/**
 * A way to solve for orbits. It cuts an orbit into segments in time. The unknowns of each segment are the state at its
 * start, the logarithm of its duration, and any states inside it. The parameter comes after the last segment.
 */
export interface OrbitSolver {
  readonly problem: OrbitProblem;
  readonly dimension: number;
  /** The number of unknowns in one segment. */
  readonly stride: number;
  /** The error of a prediction from which Newton's method does best. */
  readonly aimedError: number;
  /** The times at which to cut a guess, along which errors grow by e to the power `logGrowth`. */
  firstCuts(loop: Loop, logGrowth: number, parameter: number): number[];
  /** Cuts a curve into segments between ascending `times` that span one period. */
  cut(loop: Loop, times: readonly number[], parameter: number): Iterate;
  /** Newton's method. It throws a `SizelabError` if it does not converge in `maxPasses` passes over the period. */
  solve(guess: Guess, maxPasses: number): Solution;
  /** The same orbit on segments that suit it, or the solution itself if its own do. `finer` asks for more anyway. */
  adapt(solution: Solution, finer?: boolean): Solution;
}

export interface Iterate {
  readonly unknowns: Float64Array;
  /** The unit of each component of the state. */
  readonly scale: Float64Array;
}

/** Where Newton's method starts. */
export interface Guess extends Iterate {
  /** All changes are orthogonal to this. */
  readonly normal: Float64Array;
  /** The derivatives at an orbit close by, which a solver may use for as long as they converge well. */
  readonly derivatives?: Derivatives;
}

export interface Solution extends Iterate {
  readonly solver: OrbitSolver;
  readonly orbit: PeriodicOrbit;
  /** Around the orbit, in the field's own coordinates. */
  readonly box: Box;
  /** How far the orbit is from being a point, in the units of `scale`. */
  readonly radius: number;
  readonly derivatives: Derivatives;
  /** The direction of the branch, on the side of the guess's normal. */
  readonly tangent: Float64Array;
  /** A sign that changes at branch points alone, among solutions on the same segments. */
  readonly orientation: number;
  /** For a solver that does not control the error inside a segment: how many times too long each one is. */
  readonly demand: readonly number[];
}

/** How each segment responds to its start. States are in the units of the scale, and the parameter in its own unit. */
export interface Derivatives {
  /** The unit of each unknown. */
  readonly units: Float64Array;
  readonly durations: Float64Array;
  /** For each segment, the velocity at its start times its duration. */
  readonly velocities: Float64Array;
  /**
   * For each segment, a row for each unknown inside it and then for each component of its end. A row has n + 3 entries:
   * the derivatives in the start, in the logarithm of the duration and in the parameter, and last the change that is asked
   * for if those stay. That of an end is its gap to the next start.
   */
  readonly responses: Float64Array;
}

/** Where the row of a component of the end of segment k starts among the responses. */
export function endRowOf({ durations, velocities, responses }: Derivatives, k: number, component: number): number {
  const n = velocities.length / durations.length;
  return ((k + 1) * responses.length) / durations.length - (n - component) * (n + 3);
}

/** The same derivatives, with other gaps between the segments. */
export function withGaps(derivatives: Derivatives, gaps: Float64Array): Derivatives {
  const n = gaps.length / derivatives.durations.length;
  const responses = derivatives.responses.slice();
  for (const [at, gap] of gaps.entries()) responses[endRowOf(derivatives, Math.floor(at / n), at % n) + n + 2] = gap;
  return { ...derivatives, responses };
}

/** No Newton step changes an unknown by more than this many units. Empirical. */
const LONGEST_NEWTON_STEP = 0.3;

export const parameterOf = (unknowns: Float64Array): number => unknowns[unknowns.length - 1];

export function segmentCount({ stride }: OrbitSolver, unknowns: Float64Array): number {
  return (unknowns.length - 1) / stride;
}

/** Zero, then the time at which each segment ends. */
export function timesOf({ stride, dimension }: OrbitSolver, unknowns: Float64Array): number[] {
  const times = [0];
  for (let at = dimension; at < unknowns.length; at += stride)
    times.push(times[times.length - 1] + Math.exp(unknowns[at]));
  return times;
}

/** The component of the state that each place in a segment holds, or −1 for the duration. */
export function componentsOf({ stride, dimension }: OrbitSolver): number[] {
  return Array.from({ length: stride }, (_, at) => (at < dimension ? at : (at - dimension - 1) % dimension));
}

export function unitsOf(solver: OrbitSolver, { unknowns, scale }: Iterate): Float64Array {
  const { stride, dimension } = solver;
  const units = new Float64Array(unknowns.length);
  units.set(scale);
  units[dimension] = 1;
  for (let at = dimension + 1; at < stride; at++) units[at] = scale[(at - 1) % dimension];
  for (let at = stride; at < units.length; at++) units[at] = units[at - stride];
  units[units.length - 1] = solver.problem.parameterUnit;
  return units;
}

/** The largest entry of a vector, in units. NaN if any entry is. */
export function lengthIn(units: Float64Array, vector: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < vector.length; i++) largest = Math.max(largest, Math.abs(vector[i] / units[i]));
  return largest;
}

export function moved(unknowns: Float64Array, change: Float64Array, factor: number): Float64Array {
  const sum = new Float64Array(unknowns.length);
  for (let i = 0; i < sum.length; i++) sum[i] = unknowns[i] + factor * change[i];
  return sum;
}

/** The part of a Newton step of this length that is taken. */
export function damping(length: number): number {
  return Math.min(1, LONGEST_NEWTON_STEP / length);
}

/** A component that is zero all along, such as an absent species, stays exactly so rather than gather round-off. */
export function withoutAbsent(solver: OrbitSolver, change: Float64Array, box: Box): Float64Array {
  if (!box.low.some((_, i) => isAbsent(box, i))) return change;
  const dropped = componentsOf(solver).map((i) => isAbsent(box, i));
  return change.map((value, at) => (at + 1 < change.length && dropped[at % solver.stride] ? 0 : value));
}

/** The normal that holds the parameter still, with the tangent pointing up if `sign` is 1 and down if it is −1. */
export function fixedParameter(size: number, sign: number): Float64Array {
  const normal = new Float64Array(size);
  normal[size - 1] = sign;
  return normal;
}

/** Lengths along a branch near one orbit: a root mean square over the starts and durations, whatever their number. */
export class Metric {
  private readonly stride: number;
  /** Of the start and the duration in each segment. */
  private readonly weights: readonly number[];
  private readonly parameterWeight: number;

  constructor(solver: OrbitSolver, iterate: Iterate) {
    const n = iterate.scale.length;
    const count = segmentCount(solver, iterate.unknowns);
    this.stride = solver.stride;
    this.weights = [...iterate.scale].map((unit) => 1 / (n * count * unit * unit)).concat(1 / count);
    this.parameterWeight = solver.problem.parameterUnit ** -2;
  }

  product(a: Float64Array, b: Float64Array): number {
    const { weights, stride } = this;
    let sum = this.parameterWeight * parameterOf(a) * parameterOf(b);
    for (let at = 0; at + 1 < a.length; at += stride) {
      for (let i = 0; i < weights.length; i++) sum += weights[i] * a[at + i] * b[at + i];
    }
    return sum;
  }

  /** The length of a vector without its durations and its parameter, over its whole length. */
  shareOfStates(vector: Float64Array): number {
    const states = vector.slice();
    for (let at = this.weights.length - 1; at < states.length; at += this.stride) states[at] = 0;
    states[states.length - 1] = 0;
    return Math.sqrt(this.product(states, states) / this.product(vector, vector));
  }

  unit(vector: Float64Array): Float64Array {
    const length = Math.sqrt(this.product(vector, vector));
    const unit = new Float64Array(vector.length);
    for (let i = 0; i < unit.length; i++) unit[i] = vector[i] / length;
    return unit;
  }

  distance(a: Float64Array, b: Float64Array): number {
    const difference = moved(a, b, -1);
    return Math.sqrt(this.product(difference, difference));
  }

  /** The normal of the planes that are orthogonal to `direction`. */
  normal(direction: Float64Array): Float64Array {
    const { weights, stride } = this;
    const length = Math.sqrt(this.product(direction, direction));
    const normal = fixedParameter(direction.length, (this.parameterWeight * parameterOf(direction)) / length);
    for (let at = 0; at + 1 < normal.length; at += stride) {
      for (let i = 0; i < weights.length; i++) normal[at + i] = (weights[i] * direction[at + i]) / length;
    }
    return normal;
  }
}
