import type { Complex } from "../complex.ts";
import { SolverError } from "../errors.ts";
import { workspaceFor } from "./workspace.ts";

const NOT_FINITE = 1;
const NOT_CONVERGED = 2;
const OVERFLOW = 3;

/**
 * All eigenvalues of a real matrix stored row by row, rightmost first: balancing, Hessenberg reduction and the QR
 * iteration, without eigenvectors. Throws a `SolverError` on entries that are not finite, or if it does not converge.
 */
export function eigenvalues(matrix: Float64Array, size: number): Complex[] {
  if (matrix.length !== size * size) throw new RangeError(`${matrix.length} entries are no matrix of size ${size}.`);
  const { kernels, at, first, firstVector: re, secondVector: im } = workspaceFor(size);
  first.set(matrix);
  const outcome = kernels.eigenvalues(at.first, size, at.firstVector, at.secondVector);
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
