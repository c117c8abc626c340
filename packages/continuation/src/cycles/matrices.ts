/**
 * out = A·Bᵀ, for matrices stored row by row whose rows have `length` entries. This is the inner loop of the variational
 * equations. Rows of A go three at a time against three of B, so that an entry is loaded once for three products.
 */
export function multiplyTransposed(a: Float64Array, b: Float64Array, length: number, out: Float64Array): void {
  const rows = (a.length / length) | 0;
  const columns = (b.length / length) | 0;
  // Where three does not divide the count, the last block overlaps the one before it.
  const blocked = rows >= 3 && columns >= 3;
  for (let i = 0; i < rows; i += blocked ? 3 : 1) {
    if (!blocked) multiplyRow(a, b, length, i, columns, out);
    else {
      for (let j = 0; j < columns; j += 3) {
        multiplyBlock(a, b, length, Math.min(i, rows - 3), Math.min(j, columns - 3), columns, out);
      }
    }
  }
}

function multiplyRow(a: Float64Array, b: Float64Array, n: number, i: number, columns: number, out: Float64Array): void {
  for (let j = 0; j < columns; j += 2) {
    const next = Math.min(j + 1, columns - 1);
    let first = 0;
    let second = 0;
    for (let p = i * n, q = j * n, r = next * n, end = p + n; p < end; p++, q++, r++) {
      first += a[p] * b[q];
      second += a[p] * b[r];
    }
    out[i * columns + j] = first;
    out[i * columns + next] = second;
  }
}

function multiplyBlock(
  a: Float64Array,
  b: Float64Array,
  n: number,
  i: number,
  j: number,
  columns: number,
  out: Float64Array,
): void {
  let sum00 = 0;
  let sum01 = 0;
  let sum02 = 0;
  let sum10 = 0;
  let sum11 = 0;
  let sum12 = 0;
  let sum20 = 0;
  let sum21 = 0;
  let sum22 = 0;
  for (let p = i * n, q = j * n, end = p + n; p < end; p++, q++) {
    const a0 = a[p];
    const a1 = a[p + n];
    const a2 = a[p + 2 * n];
    const b0 = b[q];
    const b1 = b[q + n];
    const b2 = b[q + 2 * n];
    sum00 += a0 * b0;
    sum01 += a0 * b1;
    sum02 += a0 * b2;
    sum10 += a1 * b0;
    sum11 += a1 * b1;
    sum12 += a1 * b2;
    sum20 += a2 * b0;
    sum21 += a2 * b1;
    sum22 += a2 * b2;
  }
  const at = i * columns + j;
  out[at] = sum00;
  out[at + 1] = sum01;
  out[at + 2] = sum02;
  out[at + columns] = sum10;
  out[at + columns + 1] = sum11;
  out[at + columns + 2] = sum12;
  out[at + 2 * columns] = sum20;
  out[at + 2 * columns + 1] = sum21;
  out[at + 2 * columns + 2] = sum22;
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
