import { type Complex, eigenvalues, LuFactorization, maxAbs } from "@sizelab/numerics";
import { jacobianOf, velocityAt } from "./scales.ts";
import type { VectorField } from "./types.ts";

const MAX_ITERATIONS = 12;
const ACCURACY = 1e-11;
const ROUND_OFF = 1e-14;

export interface NearbySteadyState {
  readonly state: Float64Array;
  readonly jacobian: Float64Array;
  /** Rightmost first. */
  readonly roots: readonly Complex[];
}

/** The steady state that Newton's method reaches from `start` in steps of less than one unit of `scale`, if any. */
export function steadyStateNear(
  field: VectorField,
  start: Float64Array,
  scale: Float64Array,
): NearbySteadyState | undefined {
  const n = field.dimension;
  const state = start.slice();
  const jacobian = new Float64Array(n * n);
  const lu = new LuFactorization(n);
  for (let count = 0; count < MAX_ITERATIONS; count++) {
    jacobianOf(field, state, scale, jacobian);
    const step = velocityAt(field, state).map((value, i) => value / scale[i]);
    if (maxAbs(step) !== 0) {
      if (!lu.factor(jacobian.map((entry, at) => (entry * scale[at % n]) / scale[Math.floor(at / n)]))) break;
      lu.solve(step);
    }
    if (!(maxAbs(step) < 1)) break;
    // What is absent stays exactly so, rather than gather round-off.
    for (let i = 0; i < n; i++) if (state[i] !== 0 || Math.abs(step[i]) > ROUND_OFF) state[i] -= step[i] * scale[i];
    if (maxAbs(step) > ACCURACY) continue;
    // What is smaller than its last correction is on its way to zero.
    for (let i = 0; i < n; i++) if (Math.abs(state[i]) < Math.abs(step[i]) * scale[i]) state[i] = 0;
    return { state, jacobian, roots: eigenvalues(jacobian, n) };
  }
  return undefined;
}
