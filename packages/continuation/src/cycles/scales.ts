import type { Loop, VectorField } from "./types.ts";

/** A component counts as no smaller than this part of how far the others could push it in a radian. Empirical. */
const COUPLING_FLOOR = 1e-4;
/** Groups are followed in relative terms down to this part of their peak. */
const GROUP_FLOOR = 1e-100;

/** The range of each component along a curve. */
export interface Box {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

export function boxOf(loop: Pick<Loop, "times" | "stateAt">, dimension: number): Box {
  const low = new Float64Array(dimension).fill(Infinity);
  const high = new Float64Array(dimension).fill(-Infinity);
  const state = new Float64Array(dimension);
  for (const time of loop.times) {
    loop.stateAt(time, state);
    for (let i = 0; i < dimension; i++) {
      low[i] = Math.min(low[i], state[i]);
      high[i] = Math.max(high[i], state[i]);
    }
  }
  return { low, high };
}

export function peaksOf({ low, high }: Box): Float64Array {
  return high.map((value, i) => Math.max(Math.abs(value), Math.abs(low[i])));
}

/** Half the width of the box, as a root mean square in units of `scale`. */
export function radiusOf({ low, high }: Box, scale: Float64Array): number {
  return Math.sqrt(scale.reduce((sum, unit, i) => sum + ((high[i] - low[i]) / (2 * unit)) ** 2, 0) / scale.length);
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
  const scale = shared.slice();
  if (grouped.size < n) {
    const jacobian = new Float64Array(n * n);
    const units = shared.map((peak) => peak || 1);
    jacobianOf(field, state, units, jacobian);
    for (let i = 0; i < n; i++) {
      if (grouped.has(i)) continue;
      const push = shared.reduce((sum, peak, j) => sum + (j === i ? 0 : Math.abs(jacobian[i * n + j]) * peak), 0);
      const response = Math.abs(jacobian[i * n + i]) + (2 * Math.PI) / period;
      scale[i] = Math.max(scale[i], (COUPLING_FLOOR * push) / response);
    }
  }
  return scale.map((unit) => unit || 1);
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
export function scaledDistance(a: Float64Array, b: Float64Array, scale: Float64Array): number {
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
export function jacobianOf(field: VectorField, state: Float64Array, scale: Float64Array, out: Float64Array): void {
  if (field.jacobian) {
    field.jacobian(0, state, out);
    return;
  }
  const n = field.dimension;
  const [moved, ahead, behind] = [state.slice(), new Float64Array(n), new Float64Array(n)];
  for (let j = 0; j < n; j++) {
    const step = 1e-6 * scale[j];
    moved[j] = state[j] + step;
    field.rightHandSide(0, moved, ahead);
    moved[j] = state[j] - step;
    field.rightHandSide(0, moved, behind);
    moved[j] = state[j];
    for (let i = 0; i < n; i++) out[i * n + j] = (ahead[i] - behind[i]) / (2 * step);
  }
}
