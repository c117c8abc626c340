// Similarities that make the QR iteration cheap and accurate.
import {
  address,
  dot,
  eliminateBelow,
  get,
  maxAbs,
  multiplyBy,
  pairAt,
  pivotRow,
  set,
  sumAbs,
  sumOf,
  swapEntries,
  swapRows,
} from "./vectors";

/** Whether a row (`step` 1) or a column (`step` n) is zero in its first `count` entries, but for entry `own`. */
function isZeroBeside(line: usize, step: i32, count: i32, own: i32): bool {
  for (let j = 0; j < count; j++) if (j !== own && get(line, j * step) !== 0) return false;
  return true;
}

function permute(a: usize, n: i32, first: i32, second: i32): void {
  swapRows(a, n, first, second);
  for (let at = a; at < address(a, n * n); at = address(at, n)) swapEntries(at, first, second);
}

/**
 * Whether row k and the one before are the same but for one number added on the diagonal, as for two sizes at which
 * nobody grows. That number is then an eigenvalue, with the difference of the two unknowns as its left eigenvector.
 */
function areTwins(a: usize, n: i32, count: i32, k: i32): bool {
  const upper = address(a, (k - 1) * n);
  const lower = address(a, k * n);
  for (let j = 0; j < count; j++) if (get(upper, j) !== get(lower, j) && j !== k && j !== k - 1) return false;
  const mismatch = get(upper, k - 1) - get(lower, k - 1) - (get(lower, k) - get(upper, k));
  return abs(mismatch) <= 2 * f64.EPSILON * max(abs(get(upper, k - 1)), abs(get(lower, k)));
}

/**
 * Takes out one of any twins, and every index whose row or column is zero off the diagonal. Returns the size of the
 * matrix that is left at `a`; the eigenvalues taken out are in `values` from that index on.
 */
export function isolate(a: usize, n: i32, values: usize): i32 {
  let size = n;
  for (let k = n - 1; k > 0; k--) {
    if (!areTwins(a, n, size, k)) continue;
    size--;
    set(values, size, get(a, k * n + k) - get(a, (k - 1) * n + k));
    // The other eigenvectors have equal entries for the two, so one column stands for both.
    for (let at = k; at < n * n; at += n) set(a, at - 1, get(a, at - 1) + get(a, at));
    permute(a, n, k, size);
  }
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
export function powerOfTwo(value: f64): f64 {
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
    for (let i = 0; i < n; i++) if (balanceIndex(a, n, i)) changed = true;
  }
}

/** Scales one row and its column, if that is worth it. */
function balanceIndex(a: usize, n: i32, i: i32): bool {
  const diagonal = get(a, i * n + i);
  set(a, i * n + i, 0);
  const row = sumAbs(address(a, i * n), n);
  let column: f64 = 0;
  for (let at = i; at < n * n; at += n) column += abs(get(a, at));
  const even = row < 2 * column && column < 2 * row;
  const factor = even ? 1 : powerOfTwo((Math.SQRT2 * sqrt(row)) / sqrt(column));
  const helps = !even && column * factor + row / factor < 0.95 * (column + row);
  if (helps) {
    multiplyBy(address(a, i * n), 1 / factor, n);
    for (let at = i; at < n * n; at += n) set(a, at, get(a, at) * factor);
  }
  set(a, i * n + i, diagonal);
  return helps;
}

/** Divides by a power of two, which it returns, so that no square can overflow and no digit is lost. */
export function scaleToUnitSize(a: usize, n: i32): f64 {
  const unit = powerOfTwo(maxAbs(a, n * n));
  multiplyBy(a, 1 / unit, n * n);
  return unit;
}

/**
 * To upper Hessenberg form, by Gaussian similarities with partial pivoting (Wilkinson, The Algebraic Eigenvalue Problem,
 * chapter 6). That is half the work of Householder's, and as stable as LU is. `work` has room for n numbers.
 */
export function reduceToHessenberg(a: usize, n: i32, work: usize): void {
  for (let row = 1; row < n - 1; row++) {
    const column = row - 1;
    const best = pivotRow(a, n, n, column, row);
    if (get(a, best * n + column) === 0) continue;
    if (best !== row) permute(a, n, row, best);
    eliminateBelow(a, n, n, row, column);
    // The column gains the later ones, times the multipliers. A zero before those makes their count even.
    const count = (n - row) & ~1;
    const first = n - count;
    set(work, 0, 0);
    for (let i = row + 1; i < n; i++) {
      set(work, i - first, get(a, i * n + column));
      set(a, i * n + column, 0);
    }
    addProducts(address(a, row), address(a, first), n, work, count);
  }
}

/**
 * Adds to a column of a matrix the product of some other columns, an even `count` of them, with x. The rows are short,
 * so they go four at a time, to share the cost of the loop.
 */
function addProducts(column: usize, others: usize, n: i32, x: usize, count: i32): void {
  let i = 0;
  for (; i + 3 < n; i += 4) {
    let first = f64x2.splat(0);
    let second = first;
    let third = first;
    let fourth = first;
    for (let j = 0, at = address(others, i * n); j < count; j += 2, at = address(at, 2)) {
      const pair = pairAt(x, j);
      first = f64x2.add(first, f64x2.mul(pair, pairAt(at, 0)));
      second = f64x2.add(second, f64x2.mul(pair, pairAt(at, n)));
      third = f64x2.add(third, f64x2.mul(pair, pairAt(at, 2 * n)));
      fourth = f64x2.add(fourth, f64x2.mul(pair, pairAt(at, 3 * n)));
    }
    const target = address(column, i * n);
    set(target, 0, get(target, 0) + sumOf(first));
    set(target, n, get(target, n) + sumOf(second));
    set(target, 2 * n, get(target, 2 * n) + sumOf(third));
    set(target, 3 * n, get(target, 3 * n) + sumOf(fourth));
  }
  for (; i < n; i++) set(column, i * n, get(column, i * n) + dot(address(others, i * n), x, count));
}
