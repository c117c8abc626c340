import { dot } from "@sizelab/numerics";

/**
 * out = A·Bᵀ, for matrices stored row by row whose rows have `length` entries. Two rows of each at a time, which halves
 * the loads: this is the inner loop of the variational equations.
 */
export function multiplyTransposed(a: Float64Array, b: Float64Array, length: number, out: Float64Array): void {
  const rows = a.length / length;
  const columns = b.length / length;
  for (let i = 0; i < rows; i += 2) {
    // An odd last row or column is paired with itself.
    const nextI = Math.min(i + 1, rows - 1);
    for (let j = 0; j < columns; j += 2) {
      const nextJ = Math.min(j + 1, columns - 1);
      const a0 = i * length;
      const a1 = nextI * length;
      const b0 = j * length;
      const b1 = nextJ * length;
      let sum00 = 0;
      let sum01 = 0;
      let sum10 = 0;
      let sum11 = 0;
      for (let k = 0; k < length; k++) {
        const upper = a[a0 + k];
        const lower = a[a1 + k];
        const left = b[b0 + k];
        const right = b[b1 + k];
        sum00 += upper * left;
        sum01 += upper * right;
        sum10 += lower * left;
        sum11 += lower * right;
      }
      out[i * columns + j] = sum00;
      out[i * columns + nextJ] = sum01;
      out[nextI * columns + j] = sum10;
      out[nextI * columns + nextJ] = sum11;
    }
  }
}

export function transpose(matrix: Float64Array, columns: number): Float64Array {
  const rows = matrix.length / columns;
  const result = new Float64Array(matrix.length);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) result[j * rows + i] = matrix[i * columns + j];
  return result;
}

/** A·B, where A has `inner` columns. B may be a vector. */
export function multiply(a: Float64Array, b: Float64Array, inner: number): Float64Array {
  const columns = b.length / inner;
  const product = new Float64Array((a.length / inner) * columns);
  multiplyTransposed(a, transpose(b, columns), inner, product);
  return product;
}

export function diagonalMatrix(entries: Float64Array): Float64Array {
  const n = entries.length;
  const matrix = new Float64Array(n * n);
  for (let i = 0; i < n; i++) matrix[i * n + i] = entries[i];
  return matrix;
}

/** Orthonormal rows that span those of `matrix` to within `threshold`: Gram–Schmidt, longest remainder first. */
export function rowBasis(matrix: Float64Array, length: number, threshold: number): Float64Array {
  const work = matrix.slice();
  const rest = Array.from({ length: work.length / length }, (_, i) => work.subarray(i * length, (i + 1) * length));
  const basis = new Float64Array(length * length);
  let rank = 0;
  for (; rank < length && rest.length > 0; rank++) {
    const squares = rest.map((row) => dot(row, row));
    const norm = Math.sqrt(Math.max(...squares));
    if (rank > 0 && norm <= threshold) break;
    const [unit] = rest.splice(squares.indexOf(Math.max(...squares)), 1);
    for (let k = 0; k < length; k++) unit[k] /= norm;
    basis.set(unit, rank * length);
    // Twice, because remainders far shorter than the rows they came from have to be orthogonal too.
    for (const row of [...rest, ...rest]) {
      const along = dot(row, unit);
      for (let k = 0; k < length; k++) row[k] -= along * unit[k];
    }
  }
  return basis.subarray(0, rank * length);
}
