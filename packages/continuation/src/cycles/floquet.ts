import { type Complex, complex } from "@sizelab/numerics";
import { productEigenvalues } from "./productEigenvalues.ts";
import { type Derivatives, endRowOf } from "./solver.ts";
import type { Floquet } from "./types.ts";

/** A multiplier this close to the unit circle, as that of a conserved total, does not make an orbit unstable. */
const NEUTRAL = 1e-7;
/** The error of a multiplier beyond which none is relied on: stability would be in doubt over whole steps. */
export const DOUBTFUL = 1e-3;

export const largestFirst = (a: Complex, b: Complex): number => complex.abs(b) - complex.abs(a) || b.im - a.im;

export function countUnstable(multipliers: readonly Complex[]): number {
  return multipliers.filter((multiplier) => complex.abs(multiplier) > 1 + NEUTRAL).length;
}

/**
 * The multipliers of an orbit cut into segments.
 *
 * Each segment's derivative is split into its part along the orbit and its part across. The parts along multiply to
 * the trivial multiplier, and the parts across to the derivative of the Poincaré map. That keeps the trivial multiplier
 * apart from one that meets it at a fold, where the eigenvalues of the whole matrix would lose half their digits.
 */
export function floquetOf(derivatives: Derivatives): Floquet {
  const { durations, velocities } = derivatives;
  const n = velocities.length / durations.length;
  const { trivial, nontrivial, carried } = splitAlong(derivatives, velocities);
  const trivialError = Math.abs(trivial - 1);
  // With two directions across, an error in the orbit's own leaks from one to the other, and a canard magnifies that
  // beyond measure. The directions that the segments carry over differ by just that error. One trial may agree by chance.
  const isSteady = (directions: Float64Array, trials: number): boolean => {
    const trial = splitAlong(derivatives, directions);
    const agrees = (other: Complex, rank: number): boolean =>
      complex.distance(other, nontrivial[rank]) < DOUBTFUL * (1 + complex.abs(other));
    return trial.nontrivial.every(agrees) && (trials === 1 || isSteady(trial.carried, trials - 1));
  };
  return {
    multipliers: [complex.of(trivial), ...nontrivial].sort(largestFirst),
    nontrivial,
    trivialError,
    reliable: trivialError <= DOUBTFUL && (n < 3 || durations.length < 2 || isSteady(carried, 2)),
    unstable: countUnstable(nontrivial),
  };
}

/** The multipliers if the orbit has these velocities, and for each start the velocity that the segment before carries there. */
function splitAlong(
  derivatives: Derivatives,
  velocities: Float64Array,
): { trivial: number; nontrivial: Complex[]; carried: Float64Array } {
  const { durations, responses } = derivatives;
  const count = durations.length;
  const n = velocities.length / count;
  const directions = directionsOf(velocities, n);
  const [across, carried] = [new Float64Array(count * n * n), new Float64Array(count * n)];
  let trivial = 1;
  for (let k = 0; k < count; k++) {
    const end = endRowOf(derivatives, k, 0);
    const next = ((k + 1) % count) * n;
    const factor = k * n * n;
    let kept = 0;
    for (let j = 0; j < n; j++) {
      let along = 0;
      for (let i = 0; i < n; i++) along += directions[next + i] * responses[end + i * (n + 3) + j];
      for (let i = 0; i < n; i++) {
        const entry = responses[end + i * (n + 3) + j];
        across[factor + i * n + j] = entry - directions[next + i] * along;
        carried[next + i] += entry * directions[k * n + j];
      }
      kept += along * directions[k * n + j];
    }
    trivial *= kept;
  }
  // The projection has put a zero in the place of the trivial multiplier.
  const nontrivial = productEigenvalues(across, n).sort(largestFirst);
  const dropped = nontrivial.pop() as Complex;
  if (dropped.im !== 0) nontrivial[n - 2] = complex.of(dropped.re);
  return { trivial: Number.isFinite(trivial) ? trivial : 0, nontrivial, carried };
}

/** Zero where the orbit is at rest to round-off, as next to a saddle. The trivial multiplier then shows that. */
function directionsOf(velocities: Float64Array, n: number): Float64Array {
  const directions = new Float64Array(velocities.length);
  for (let start = 0; start < velocities.length; start += n) {
    let square = 0;
    for (let at = start; at < start + n; at++) square += velocities[at] * velocities[at];
    for (let at = start; at < start + n; at++) directions[at] = velocities[at] / (Math.sqrt(square) || 1);
  }
  return directions;
}
