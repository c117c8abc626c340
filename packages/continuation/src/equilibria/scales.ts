import { maxAbs } from "@sizelab/numerics";
import { attempt } from "../path/attempt.ts";
import type { SteadyProblem } from "../problem.ts";

/** An unknown this far below its natural size may be round-off, and is not measured against itself. Empirical. */
const FLOOR = 1e-4;
/** In a differentiation matrix, entries off the diagonal exceed those on it by less than this. */
const COUPLING = 10;
/** Sizes are probed from 10^−PROBE_DECADES to 10^PROBE_DECADES. */
const PROBE_DECADES = 13;

/**
 * A size for each unknown, in its own units, so that no tolerance is absolute. It is the unknown's magnitude. One that
 * is zero gets its natural size: the least change that rivals the other terms of an equation. `forcing` holds the size
 * of any terms that the Jacobian does not show.
 */
export function stateScales(
  problem: SteadyProblem,
  state: Float64Array,
  parameters: Float64Array,
  forcing: Float64Array,
): Float64Array {
  const n = problem.dimension;
  const jacobian = new Float64Array(n * n);
  problem.jacobian(state, parameters, jacobian);
  const scale = state.map(Math.abs);
  for (let round = 0; round === 0 || scale.includes(0); round++) {
    const natural = naturalSizes(jacobian, scale, forcing);
    let found = false;
    for (let j = 0; j < n; j++) {
      if (!(natural[j] > 0 && natural[j] < Infinity)) continue;
      if (scale[j] === 0) found = true;
      if (scale[j] === 0) scale[j] = natural[j];
      else if (round === 0) scale[j] = Math.max(scale[j], FLOOR * natural[j]);
    }
    const unknown = scale.indexOf(0);
    if (!found && unknown >= 0) scale[unknown] = nonlinearSize(problem, state, parameters, jacobian, unknown);
  }
  capByCoupling(
    jacobian,
    scale,
    [...state.keys()].filter((j) => state[j] === 0),
  );
  return scale;
}

/**
 * A Jacobian entry that is round-off for zero gives an unknown a huge natural size. So among those that are zero, none
 * may act on another much faster than the fastest rate on the diagonal.
 */
function capByCoupling(jacobian: Float64Array, scale: Float64Array, zeros: readonly number[]): void {
  const n = scale.length;
  const fastest = COUPLING * maxAbs(scale.map((_, j) => jacobian[j * n + j]));
  for (let round = 0, changed = fastest > 0; changed && round < zeros.length; round++) {
    changed = false;
    for (const j of zeros) {
      for (const i of zeros) {
        const cap = (fastest * scale[i]) / Math.abs(jacobian[i * n + j]);
        changed ||= cap < scale[j];
        scale[j] = Math.min(scale[j], cap);
      }
    }
  }
}

function naturalSizes(jacobian: Float64Array, scale: Float64Array, forcing: Float64Array): Float64Array {
  const n = scale.length;
  const sizes = new Float64Array(n).fill(Infinity);
  for (let i = 0; i < n; i++) {
    let terms = Math.abs(forcing[i]);
    for (let j = 0; j < n; j++) terms += Math.abs(jacobian[i * n + j]) * scale[j];
    if (terms === 0) continue;
    for (let j = 0; j < n; j++) sizes[j] = Math.min(sizes[j], terms / Math.abs(jacobian[i * n + j]));
  }
  return sizes;
}

/** The change in one unknown at which the equations stop being linear in it. If they never do, any size serves. */
function nonlinearSize(
  problem: SteadyProblem,
  state: Float64Array,
  parameters: Float64Array,
  jacobian: Float64Array,
  column: number,
): number {
  const n = problem.dimension;
  const moved = state.slice();
  const residual = new Float64Array(n);
  for (let decade = -PROBE_DECADES; decade <= PROBE_DECADES; decade++) {
    const size = 10 ** decade;
    moved[column] = size;
    const linear = attempt(() => {
      problem.residual(moved, parameters, residual);
      return residual.every((value, i) => {
        const expected = jacobian[i * n + column] * size;
        return expected === 0 || Math.abs(value - expected) < Math.abs(expected) / 2;
      });
    });
    if (!linear) return size;
  }
  return 1;
}
