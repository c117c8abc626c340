// Similarities that make the QR iteration cheap and accurate.
import { address, dot, eliminateBelow, get, maxAbs, pivotRow, set, swap } from "./vectors";

/** Whether a row (`step` 1) or a column (`step` n) is zero in its first `count` entries, but for entry `own`. */
function isZeroBeside(line: usize, step: i32, count: i32, own: i32): bool {
  for (let j = 0; j < count; j++) if (j !== own && get(line, j * step) !== 0) return false;
  return true;
}

function permute(a: usize, n: i32, first: i32, second: i32): void {
  swap(address(a, first * n), address(a, second * n), 1, n);
  swap(address(a, first), address(a, second), n, n);
}

/**
 * Takes out every index whose row or column is zero off the diagonal. Returns the size of the matrix that is left at
 * `a`; the eigenvalues taken out are in `values` from that index on.
 */
export function isolate(a: usize, n: i32, values: usize): i32 {
  let size = n;
  for (let i = 0; i < size; i++) {
    if (!isZeroBeside(address(a, i * n), 1, size, i) && !isZeroBeside(address(a, i), n, size, i)) continue;
    size--;
    set(values, size, get(a, i * n + i));
    permute(a, n, i, size);
    i = -1;
  }
  if (size < n) for (let i = 1; i < size; i++) memory.copy(address(a, i * size), address(a, i * n), address(0, size));
  return size;
}

/** The power of two at or below a positive number, and never a subnormal one. */
function powerOfTwo(value: f64): f64 {
  const exponent = reinterpret<u64>(value) >> 52;
  return reinterpret<f64>(max<u64>(exponent, 1) << 52);
}

/** Enough for a chain of entries that spans the whole exponent range. Stopping early costs accuracy only. */
const MAX_SWEEPS = 500;

/** Osborne's balancing: a diagonal similarity by powers of two that evens out the norms of rows and columns. */
export function balance(a: usize, n: i32): void {
  let changed = true;
  for (let sweep = 0; changed && sweep < MAX_SWEEPS; sweep++) {
    changed = false;
    for (let i = 0; i < n; i++) {
      const diagonal = get(a, i * n + i);
      set(a, i * n + i, 0);
      let row: f64 = 0;
      let column: f64 = 0;
      for (let j = 0; j < n; j++) {
        row += abs(get(a, i * n + j));
        column += abs(get(a, j * n + i));
      }
      const factor = powerOfTwo((Math.SQRT2 * sqrt(row)) / sqrt(column));
      if (column * factor + row / factor < 0.95 * (column + row)) {
        changed = true;
        const inverse = 1 / factor;
        for (let j = 0; j < n; j++) {
          set(a, i * n + j, get(a, i * n + j) * inverse);
          set(a, j * n + i, get(a, j * n + i) * factor);
        }
      }
      set(a, i * n + i, diagonal);
    }
  }
}

/** Divides by a power of two, which it returns, so that no square can overflow and no digit is lost. */
export function scaleToUnitSize(a: usize, n: i32): f64 {
  const unit = powerOfTwo(maxAbs(a, n * n));
  const inverse = 1 / unit;
  for (let i = 0; i < n * n; i++) set(a, i, get(a, i) * inverse);
  return unit;
}

/**
 * To upper Hessenberg form, by Gaussian similarities with partial pivoting (Wilkinson, The Algebraic Eigenvalue Problem,
 * chapter 6). That is half the work of Householder's, and as stable as LU is. `work` has room for n numbers.
 */
export function reduceToHessenberg(a: usize, n: i32, work: usize): void {
  for (let row = 1; row < n - 1; row++) {
    const column = row - 1;
    const best = pivotRow(a, n, column, row);
    if (get(a, best * n + column) === 0) continue;
    if (best !== row) permute(a, n, row, best);
    eliminateBelow(a, n, row, column);
    const count = n - row - 1;
    for (let i = 0; i < count; i++) {
      const at = (row + 1 + i) * n + column;
      set(work, i, get(a, at));
      set(a, at, 0);
    }
    for (let at = row; at < n * n; at += n) set(a, at, get(a, at) + dot(address(a, at + 1), work, count));
  }
}
