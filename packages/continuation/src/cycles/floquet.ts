import { type Complex, complex } from "@sizelab/numerics";
import { productEigenvalues } from "./productEigenvalues.ts";
import { type Derivatives, endRowOf } from "./solver.ts";
import type { Floquet } from "./types.ts";

/** A multiplier this close to the unit circle, as that of a conserved total, does not make an orbit unstable. */
const NEUTRAL = 1e-7;
/** The error of the trivial multiplier beyond which none is relied on: stability would be in doubt over whole steps. */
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
  const { durations, velocities, responses } = derivatives;
  const count = durations.length;
  const n = velocities.length / count;
  const directions = directionsOf(velocities, n);
  const across = new Float64Array(count * n * n);
  let trivial = 1;
  for (let k = 0; k < count; k++) {
    const end = endRowOf(derivatives, k, 0);
    const next = ((k + 1) % count) * n;
    const factor = k * n * n;
    let kept = 0;
    for (let j = 0; j < n; j++) {
      let along = 0;
      for (let i = 0; i < n; i++) along += directions[next + i] * responses[end + i * (n + 3) + j];
      for (let i = 0; i < n; i++)
        across[factor + i * n + j] = responses[end + i * (n + 3) + j] - directions[next + i] * along;
      kept += along * directions[k * n + j];
    }
    trivial *= kept;
  }
  if (!Number.isFinite(trivial)) trivial = 0;
  // The projection has put a zero in the place of the trivial multiplier.
  const nontrivial = productEigenvalues(across, n).sort(largestFirst);
  const dropped = nontrivial.pop() as Complex;
  if (dropped.im !== 0) nontrivial[n - 2] = complex.of(dropped.re);
  const trivialError = Math.abs(trivial - 1);
  return {
    multipliers: [complex.of(trivial), ...nontrivial].sort(largestFirst),
    nontrivial,
    trivialError,
    reliable: trivialError <= DOUBTFUL,
    unstable: countUnstable(nontrivial),
  };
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
