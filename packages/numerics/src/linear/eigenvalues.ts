import type { Complex } from "../complex.ts";
import { SolverError } from "../errors.ts";
import { workspaceFor } from "./workspace.ts";

const NOT_FINITE = 1;
const NOT_CONVERGED = 2;
const OVERFLOW = 3;
/** From this size on, the workspace's second and third matrices have room for following. */
const LEAST_FOLLOWED = 4;

/**
 * All eigenvalues of a real matrix stored row by row, rightmost first: balancing, Hessenberg reduction and the QR
 * iteration, without eigenvectors. Throws a `SolverError` on entries that are not finite, or if it does not converge.
 */
export function eigenvalues(matrix: Float64Array, size: number): Complex[] {
  return eigenvaluesNear(matrix, size, []);
}

/**
 * {@link eigenvalues}, and sooner if `near` holds those of a similar matrix. They are refined in place of the QR
 * iteration, which still runs unless each of them leads to an eigenvalue of its own.
 */
export function eigenvaluesNear(matrix: Float64Array, size: number, near: readonly Complex[]): Complex[] {
  if (matrix.length !== size * size) throw new RangeError(`${matrix.length} entries are no matrix of size ${size}.`);
  const { kernels, at, first, second, firstVector: re, secondVector: im } = workspaceFor(size);
  first.set(matrix);
  const guessed = size >= LEAST_FOLLOWED && near.length === size && writeGuesses(near, second);
  const outcome = kernels.eigenvalues(at.first, size, guessed ? at.second : 0, at.firstVector, at.secondVector);
  if (outcome === NOT_FINITE) throw new SolverError("matrix-not-finite", "The matrix has NaN or infinite entries.");
  if (outcome === NOT_CONVERGED)
    throw new SolverError("eigenvalues-not-converged", "The QR iteration did not converge.");
  if (outcome === OVERFLOW) {
    throw new SolverError("eigenvalue-overflow", "An eigenvalue is too large for a floating-point number.");
  }
  const roots = new Array<Complex>(size);
  for (let i = 0; i < size; i++) roots[i] = { re: re[i], im: im[i] };
  return roots;
}

/** False unless conjugates stand together, the upper one first. */
function writeGuesses(near: readonly Complex[], out: Float64Array): boolean {
  for (let i = 0; i < near.length; i++) {
    const { re, im } = near[i];
    const partner = near[i + Math.sign(im)];
    if (partner?.re !== re || partner.im !== -im) return false;
    out[2 * i] = re;
    out[2 * i + 1] = im;
  }
  return true;
}
