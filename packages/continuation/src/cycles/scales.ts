import { Differences, SolverError } from "@sizelab/numerics";
import type { Loop, VectorField } from "./types.ts";

/** A component counts as no smaller than this part of how far the others could push it in a radian. Empirical. */
const COUPLING_FLOOR = 1e-4;
/** Groups are followed in relative terms down to this part of their peak. */
const GROUP_FLOOR = 1e-100;

/** For central differences, as a part of the unit. */
const DIFFERENCE_STEP = 3e-6;
const PROBED_UNITS = [1e-18, 1e-15, 1e-12, 1e-9, 1e-6, 1e-3, 1, 1e3, 1e6, 1e9, 1e12, 1e15];
const TIE = 1e-12;
/** A curve that has shrunk to this part of the guess is on its way to a steady state, which fits every period. */
const COLLAPSE = 1e-3;

/** The range of each component along a curve. */
export interface Box {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

export function emptyBox(dimension: number): Box {
  return { low: new Float64Array(dimension).fill(Infinity), high: new Float64Array(dimension).fill(-Infinity) };
}

/** Makes the box take in a state. */
export function widen({ low, high }: Box, state: Float64Array): void {
  for (let i = 0; i < low.length; i++) {
    low[i] = Math.min(low[i], state[i]);
    high[i] = Math.max(high[i], state[i]);
  }
}

export function boxOf(loop: Pick<Loop, "times" | "stateAt">, dimension: number): Box {
  const box = emptyBox(dimension);
  const state = new Float64Array(dimension);
  for (const time of loop.times) {
    loop.stateAt(time, state);
    widen(box, state);
  }
  return box;
}

export function statesOf(loop: Loop, dimension: number): Float64Array[] {
  return loop.times.map((time) => {
    const state = new Float64Array(dimension);
    loop.stateAt(time, state);
    return state;
  });
}

/** Whether a component is exactly zero all along. */
export function isAbsent({ low, high }: Box, component: number): boolean {
  return low[component] === 0 && high[component] === 0;
}

export function centreOf({ low, high }: Box): Float64Array {
  return high.map((value, i) => (value + low[i]) / 2);
}

export function peaksOf({ low, high }: Box): Float64Array {
  return high.map((value, i) => Math.max(Math.abs(value), Math.abs(low[i])));
}

/** Units in the field's own coordinates, for an orbit whose `scale` may be that of logarithms. */
export function unitsFor(box: Box, scale: Float64Array): Float64Array {
  return peaksOf(box).map((peak, i) => (box.low[i] > 0 ? peak : Math.max(peak, scale[i])));
}

/** Half the width of the box, as a root mean square in units of `scale`. */
export function radiusOf({ low, high }: Box, scale: Float64Array): number {
  return Math.sqrt(scale.reduce((sum, unit, i) => sum + ((high[i] - low[i]) / (2 * unit)) ** 2, 0) / scale.length);
}

export function assertNotCollapsed(radius: number, radiusOfGuess: number, tolerance: number): void {
  if (radius > Math.max(COLLAPSE * radiusOfGuess, tolerance)) return;
  throw new SolverError("cycle-collapsed", "The orbit shrank to a steady state.");
}

/**
 * A positive unit for each component, which changes with the component's own unit and with nothing else. It is the
 * peak, shared within a group. A component that is zero or noise gets its unit from those that drive it at `state`.
 */
export function scaleOf(field: VectorField, peaks: Float64Array, state: Float64Array, period: number): Float64Array {
  const n = field.dimension;
  const shared = peaks.slice();
  const grouped = new Set(field.groups?.flat());
  for (const group of field.groups ?? []) {
    const peak = largestIn(group, peaks);
    for (const i of group) shared[i] = peak;
  }
  if (grouped.size === n && !shared.includes(0)) return shared;
  const units = shared.map((peak, j) => peak || probedUnit(field, state, j));
  const jacobian = new Float64Array(n * n);
  jacobianOf(field, state, units, jacobian);
  const drivenSize = (i: number, sizes: Float64Array): number =>
    sizes.reduce((sum, size, j) => sum + (j === i ? 0 : Math.abs(jacobian[i * n + j]) * size), 0) /
    (Math.abs(jacobian[i * n + i]) + (2 * Math.PI) / period);
  const scale = shared.map((peak, i) =>
    grouped.has(i) ? peak : Math.max(peak, COUPLING_FLOOR * drivenSize(i, shared)),
  );
  // What stays exactly zero has no size at all. It only has to be in proportion to the others that do.
  for (let i = 0; i < n; i++) scale[i] ||= drivenSize(i, scale) || units[i];
  return scale;
}

/** A unit for a component that is zero, which matters only for differences: the least at which they are steadiest. */
function probedUnit(field: VectorField, state: Float64Array, j: number): number {
  if (field.jacobian) return 1;
  const differences = new Differences(field.dimension, field.dimension, (point, out) =>
    field.rightHandSide(0, point, out),
  );
  const columns = PROBED_UNITS.map((unit) => differences.centralWithStep(state, j, DIFFERENCE_STEP * unit).slice());
  const unsteadiness = columns
    .slice(1)
    .map((column, k) => column.reduce((sum, entry, i) => sum + changeBetween(columns[k][i], entry), 0));
  // Round-off must not break a tie: an entry that is all truncation error is equally unsteady at every unit.
  const least = Math.min(...unsteadiness);
  return PROBED_UNITS[unsteadiness.findIndex((value) => value <= least + TIE)];
}

/** The relative change, or one if the two values have no digit in common. */
function changeBetween(before: number, after: number): number {
  const change = Math.abs(1 - before / after);
  return change < 0.5 ? change : 1;
}

/** What errors are measured against at one state: the present size of each group, and `scale` for the rest. */
export function localScale(field: VectorField, state: Float64Array, scale: Float64Array, out: Float64Array): void {
  out.set(scale);
  for (const group of field.groups ?? []) {
    const size = largestIn(group, state);
    for (const i of group) out[i] = size === 0 ? scale[i] : Math.max(size, GROUP_FLOOR * scale[i]);
  }
}

function largestIn(group: readonly number[], values: Float64Array): number {
  let largest = 0;
  for (const i of group) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** The time at which the groups are largest together. An orbit is best cut open there: nothing is near zero. */
export function fullestTime(field: VectorField, loop: Pick<Loop, "times" | "stateAt">): number {
  const state = new Float64Array(field.dimension);
  const fullness = loop.times.map((time) => {
    loop.stateAt(time, state);
    return (field.groups ?? []).reduce((sum, group) => sum + Math.log(largestIn(group, state) || 1), 0);
  });
  return loop.times[fullness.reduce((best, value, k) => (value > fullness[best] ? k : best), 0)];
}

/** The root mean square of a − b, in units of `scale`. */
export function rmsDistance(a: Float64Array, b: Float64Array, scale: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < scale.length; i++) sum += ((a[i] - b[i]) / scale[i]) ** 2;
  return Math.sqrt(sum / scale.length);
}

export function velocityAt(field: VectorField, state: Float64Array): Float64Array {
  const velocity = new Float64Array(field.dimension);
  field.rightHandSide(0, state, velocity);
  return velocity;
}

/** The field's own Jacobian, or central differences with steps in proportion to `scale`. */
export function jacobianOf(
  field: VectorField,
  state: Float64Array,
  scale: Float64Array,
  out: Float64Array,
  time = 0,
): void {
  if (field.jacobian) field.jacobian(time, state, out);
  else
    new Differences(field.dimension, field.dimension, (point, out) => field.rightHandSide(time, point, out)).jacobian(
      state,
      (j) => DIFFERENCE_STEP * scale[j],
      out,
    );
}
