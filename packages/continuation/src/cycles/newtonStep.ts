import { SolverError, scratchFor } from "@sizelab/numerics";
import type { Derivatives } from "./solver.ts";

/**
 * A conserved total adds a multiplier 1 and makes the equations singular. With this shift over one period, which is
 * below the error of the derivatives, Newton's method leaves such a total alone.
 */
export const SHIFT = 1e-8;

export interface NewtonStep {
  readonly change: Float64Array;
  /** The direction of the branch, scaled so that its product with the normal is 1. */
  readonly tangent: Float64Array;
  /** The sign of the determinant, up to a factor that depends on the numbers of segments and states alone. */
  readonly orientation: number;
}

/**
 * Solves the linearised equations of an orbit: each segment ends where the next starts, and `normal · change = 0`.
 *
 * A start can slide along the orbit if the two durations beside it make up for that. The change is the shortest in the
 * `Metric`, so it is orthogonal to each such slide. That fixes the phase, and it lets segments travel with a front.
 *
 * The matrix is cyclic and block bidiagonal, with blocks of a start and a duration. Orthogonal elimination along the
 * cycle is stable however large the multipliers are (Wright, SIAM J. Sci. Stat. Comput. 13, 1992).
 */
export function newtonStep(derivatives: Derivatives, normal: Float64Array): NewtonStep {
  const { units, durations, velocities, responses } = derivatives;
  const { length } = units;
  const count = durations.length;
  const n = velocities.length / count;
  const room = (count + 4) * (n + 1) * (3 * n + 5);
  const { kernels, addresses, read } = scratchFor(responses, velocities, durations, normal, 2 * length, room);
  const [ofResponses, ofVelocities, ofDurations, ofBorder, out, ofRoom] = addresses;
  const border = read(ofBorder, length);
  let holdsParameter = true;
  for (let at = 0; at < length; at++) {
    border[at] *= units[at];
    if (normal[at] !== 0 && at + 1 < length) holdsParameter = false;
  }
  const sizes = [count, n, (length - 1) / count];
  const orientation = kernels.closeCycle(
    ofResponses,
    ofVelocities,
    ofDurations,
    ofBorder,
    ...sizes,
    SHIFT / count,
    out,
    ofRoom,
  );
  if (orientation === 0) {
    throw new SolverError("cycle-singular", "The equations are singular or not finite: the orbit is not isolated.");
  }
  const both = read(out, 2 * length).slice();
  for (let at = 0; at < length; at++) {
    both[at] *= units[at];
    both[length + at] *= units[at];
  }
  // Not even round-off may move a parameter that is held at the edge of its range.
  if (holdsParameter) both[length - 1] = 0;
  return { change: both.subarray(0, length), tangent: both.subarray(length), orientation };
}
