import { type Complex, complex, rightmostFirst } from "../complex.ts";
import { SolverError } from "../errors.ts";
import { allFinite } from "../vectors.ts";
import { workspaceFor } from "./kernels.ts";

const NOT_FINITE = 1;
const NOT_CONVERGED = 2;

/**
 * All eigenvalues of a real matrix stored row by row, rightmost first: balancing, Hessenberg reduction and the QR
 * iteration, without eigenvectors. Throws a `SolverError` on entries that are not finite, or if it does not converge.
 */
export function eigenvalues(matrix: Float64Array, size: number): Complex[] {
  if (matrix.length !== size * size) throw new RangeError(`${matrix.length} entries are no matrix of size ${size}.`);
  const { kernels, matrices, vectors } = workspaceFor(size);
  const [re, im] = vectors;
  matrices[0].set(matrix);
  const outcome = kernels.eigenvalues(matrices[0].byteOffset, size, re.byteOffset, im.byteOffset);
  if (outcome === NOT_FINITE) throw new SolverError("matrix-not-finite", "The matrix has NaN or infinite entries.");
  if (outcome === NOT_CONVERGED)
    throw new SolverError("eigenvalues-not-converged", "The QR iteration did not converge.");
  if (!allFinite(re) || !allFinite(im)) {
    throw new SolverError("eigenvalue-overflow", "An eigenvalue is too large for a floating-point number.");
  }
  // Insertion sort: at these sizes, the calls of the built-in sort to its comparison take longer than the sorting.
  const roots: Complex[] = [];
  for (let i = 0; i < size; i++) {
    const root = complex.of(re[i], im[i]);
    let at = i;
    for (; at > 0 && rightmostFirst(roots[at - 1], root) > 0; at--) roots[at] = roots[at - 1];
    roots[at] = root;
  }
  return roots;
}
