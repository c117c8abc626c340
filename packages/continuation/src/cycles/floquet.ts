import type { Complex } from "@sizelab/numerics";
import { complex, dot, eigenvalues } from "@sizelab/numerics";
import { multiply } from "./matrices.ts";
import type { ShootingMatrix } from "./shootingMatrix.ts";
import type { Floquet } from "./types.ts";

/** A multiplier this close to the unit circle, as that of a conserved total, does not make an orbit unstable. */
const NEUTRAL = 1e-7;

const largestFirst = (a: Complex, b: Complex): number => complex.abs(b) - complex.abs(a) || b.im - a.im;

/**
 * The multipliers of an orbit cut into arcs.
 *
 * Each arc's derivative is split into its part along the orbit and its part across. The parts along multiply to the
 * trivial multiplier, and the parts across to the derivative of the Poincaré map. That keeps the trivial multiplier
 * apart from one that meets it at a fold, where the eigenvalues of the whole matrix would lose half their digits.
 */
export function floquetOf({ sensitivities, velocities, endVelocities }: ShootingMatrix): Floquet {
  const n = velocities[0].length;
  let trivial = 1;
  const across = sensitivities.map((sensitivity, k): Float64Array => {
    const derivative = sensitivity.filter((_, at) => at % (n + 1) < n);
    const next = velocities[(k + 1) % velocities.length];
    const along = multiply(next, derivative, n);
    trivial *= dot(along, velocities[k]) / dot(next, next);
    const arriving = endVelocities[k].map((value) => value / dot(next, endVelocities[k]));
    return derivative.map((entry, at) => entry - arriving[Math.floor(at / n)] * along[at % n]);
  });
  const poincare = across.reduce((product, derivative) => multiply(derivative, product, n));
  // The projection has put a zero in the place of the trivial multiplier.
  const nontrivial = eigenvalues(poincare, n).sort(largestFirst);
  const dropped = nontrivial.pop() as Complex;
  if (dropped.im !== 0) nontrivial[n - 2] = complex.of(dropped.re);
  return {
    multipliers: [complex.of(trivial), ...nontrivial].sort(largestFirst),
    nontrivial,
    trivialError: Math.abs(trivial - 1),
    unstable: nontrivial.filter((multiplier) => complex.abs(multiplier) > 1 + NEUTRAL).length,
  };
}
