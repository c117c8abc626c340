import { SolverError, scratchFor } from "@sizelab/numerics";
import type { Derivatives } from "../solver.ts";
import { DEGREE, DIFFERENTIATION, ERROR_PER_DEFECT } from "./radau.ts";
import type { Samples } from "./samples.ts";

/** The linearised collocation equations, with the unknowns inside each interval eliminated. */
export interface Condensed extends Derivatives {
  /** The largest residual of the collocation equations, in the units of the scale. */
  readonly residual: number;
}

/**
 * On an interval of duration h, the polynomial through the nodes has the slope h·f at each collocation point. Solving
 * the linearised equations there for all nodes but the first leaves a relation between the two ends, as in shooting.
 */
export function condense(samples: Samples, unknowns: Float64Array, units: Float64Array, n: number): Condensed {
  const size = DEGREE * n;
  const count = (unknowns.length - 1) / (size + 1);
  const durations = new Float64Array(count);
  for (let k = 0; k < count; k++) durations[k] = Math.exp(unknowns[k * (size + 1) + n]);
  const [length, room] = [count * size * (n + 3), (size + 2) * (size + n + 4)];
  const { kernels, addresses, read } = scratchFor(unknowns, durations, samples, units, DIFFERENTIATION, length, room);
  const [out, ofRoom] = addresses.slice(-2);
  const residual = kernels.condenseIntervals(...addresses.slice(0, -2), count, n, DEGREE, out, ofRoom);
  if (Number.isNaN(residual)) {
    throw new SolverError("cycle-singular", "The collocation equations are singular or not finite.");
  }
  const responses = read(out, length).slice();
  return { units, durations, velocities: compareSlopes(unknowns, units, durations, n).velocities, responses, residual };
}

/**
 * The velocity of each segment, and the estimated error for each interval and component. The velocity is the slope of the
 * polynomial that ends there, since f would magnify the error of a stiff component. The next polynomial is not
 * collocated there, so its slope differs, and that defect gives its error.
 */
export function compareSlopes(
  unknowns: Float64Array,
  units: Float64Array,
  durations: Float64Array,
  n: number,
): { velocities: Float64Array; errors: Float64Array } {
  const length = durations.length * n;
  const { kernels, addresses, read } = scratchFor(
    unknowns,
    durations,
    DIFFERENTIATION,
    length,
    length,
    (DEGREE + 1) * n,
  );
  kernels.slopesAtStarts(...addresses.slice(0, 3), durations.length, n, DEGREE, ...addresses.slice(3));
  const both = read(addresses[3], 2 * length).slice();
  for (let at = 0; at < length; at++) {
    both[length + at] = ERROR_PER_DEFECT * Math.abs(both[length + at] - both[at]);
    both[at] /= units[at % n];
  }
  return { velocities: both.subarray(0, length), errors: both.subarray(length) };
}
