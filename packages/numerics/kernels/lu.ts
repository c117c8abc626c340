import {
  address,
  allFinite,
  dot,
  eliminateBelow,
  get,
  multiplyBy,
  multiplyEach,
  pairAt,
  pairOf,
  pivotRow,
  set,
  setPair,
  subtractMultiple,
  sumAbs,
  sumOf,
  swapEntries,
  swapRows,
} from "./vectors";

/** PA = LU in place, with the row swapped in at each step written to `pivots`. False if singular or not finite. */
export function factorLu(a: usize, n: i32, pivots: usize): bool {
  for (let k = 0; k < n; k++) {
    const best = pivotRow(a, n, n, k, k);
    set(pivots, k, best);
    if (best !== k) swapRows(a, n, k, best);
    if (get(a, k * n + k) === 0) return false;
    eliminateBelow(a, n, n, k, k);
  }
  return allFinite(a, n * n);
}

/** Overwrites `x` with A⁻¹·x. Two rows at a time share the loads of x, and the processor does not wait on one sum. */
export function solveLu(a: usize, n: i32, pivots: usize, x: usize): void {
  for (let k = 0; k < n; k++) swapEntries(x, k, get(pivots, k) as i32);
  for (let i = 0; i + 1 < n; i += 2) {
    const rest = f64x2.sub(pairAt(x, i), twoDots(address(a, i * n), n, x, i));
    const first = f64x2.extract_lane(rest, 0);
    setPair(x, i, pairOf(first, f64x2.extract_lane(rest, 1) - get(a, (i + 1) * n + i) * first));
  }
  if (n & 1) set(x, n - 1, get(x, n - 1) - dot(address(a, (n - 1) * n), x, n - 1));
  for (let i = n - 2; i >= 0; i -= 2) {
    const corner = i * n + i;
    const rest = f64x2.sub(pairAt(x, i), twoDots(address(a, corner + 2), n, address(x, i + 2), n - i - 2));
    const second = f64x2.extract_lane(rest, 1) / get(a, corner + n + 1);
    setPair(x, i, pairOf((f64x2.extract_lane(rest, 0) - get(a, corner + 1) * second) / get(a, corner), second));
  }
  if (n & 1) set(x, 0, (get(x, 0) - dot(address(a, 1), address(x, 1), n - 1)) / get(a, 0));
}

/** The products of x with a row and with the next, over an even `count` of entries. */
function twoDots(row: usize, n: i32, x: usize, count: i32): v128 {
  let first = f64x2.splat(0);
  let second = f64x2.splat(0);
  for (let j = 0; j < count; j += 2) {
    first = f64x2.add(first, f64x2.mul(pairAt(row, j), pairAt(x, j)));
    second = f64x2.add(second, f64x2.mul(pairAt(row, n + j), pairAt(x, j)));
  }
  return pairOf(sumOf(first), sumOf(second));
}

/**
 * LU after the columns are multiplied by their scales, and then each row by the factor that makes its absolute sum 1.
 * Three vectors follow the matrix: the pivots, the rows' factors and, given by the caller, the columns' scales.
 */
export function factorScaledLu(a: usize, n: i32): bool {
  for (let i = 0; i < n; i++) {
    const row = address(a, i * n);
    multiplyEach(row, address(a, (n + 2) * n), n);
    const factor = 1 / sumAbs(row, n);
    set(a, (n + 1) * n + i, factor);
    multiplyBy(row, factor, n);
  }
  return factorLu(a, n, address(a, n * n));
}

/** Solves with what {@link factorScaledLu} left. */
export function solveScaledLu(a: usize, n: i32, x: usize): void {
  multiplyEach(x, address(a, (n + 1) * n), n);
  solveLu(a, n, address(a, n * n), x);
  multiplyEach(x, address(a, (n + 2) * n), n);
}

/**
 * Overwrites B with A⁻¹·B in n rows [A B] of `width` entries, where B has an even number of columns. Rows are brought to
 * unit size first. False if A is singular or anything is not finite.
 */
export function solveAugmented(a: usize, n: i32, width: i32): bool {
  for (let i = 0; i < n; i++) multiplyBy(address(a, i * width), 1 / sumAbs(address(a, i * width), n), width);
  for (let k = 0; k < n; k++) {
    const best = pivotRow(a, n, width, k, k);
    if (best !== k) swapRows(a, width, k, best);
    eliminateBelow(a, n, width, k, k);
  }
  for (let i = n - 1; i >= 0; i--) {
    const row = address(a, i * width);
    const inverse = f64x2.splat(1 / get(row, i));
    for (let column = n; column < width; column += 2) {
      let sums = pairAt(row, column);
      for (let j = n - 1; j > i; j--)
        sums = f64x2.sub(sums, f64x2.mul(f64x2.splat(get(row, j)), pairAt(a, j * width + column)));
      setPair(row, column, f64x2.mul(sums, inverse));
    }
  }
  return allFinite(a, n * width);
}

function sizeAt(re: usize, im: usize, index: i32): f64 {
  return abs(get(re, index)) + abs(get(im, index));
}

/** {@link factorLu} for a complex matrix. After a failure, the diagonal still multiplies to zero or to no finite number. */
export function factorComplexLu(re: usize, im: usize, n: i32, pivots: usize): bool {
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (sizeAt(re, im, i * n + k) > sizeAt(re, im, best * n + k)) best = i;
    set(pivots, k, best);
    if (best !== k) {
      swapRows(re, n, k, best);
      swapRows(im, n, k, best);
    }
    const size = sizeAt(re, im, k * n + k);
    if (!(size > 0 && size < Infinity)) return false;
    eliminateComplex(re, im, n, k, size);
  }
  return true;
}

function eliminateComplex(re: usize, im: usize, n: i32, k: i32, pivotSize: f64): void {
  const pivot = k * n + k;
  const pivotRe = get(re, pivot) / pivotSize;
  const pivotIm = get(im, pivot) / pivotSize;
  const inverseNorm = 1 / ((pivotRe * pivotRe + pivotIm * pivotIm) * pivotSize);
  const count = n - k - 1;
  for (let at = pivot + n; at < n * n; at += n) {
    const factorRe = (get(re, at) * pivotRe + get(im, at) * pivotIm) * inverseNorm;
    const factorIm = (get(im, at) * pivotRe - get(re, at) * pivotIm) * inverseNorm;
    set(re, at, factorRe);
    set(im, at, factorIm);
    if (factorRe === 0 && factorIm === 0) continue;
    subtractMultiple(address(re, at + 1), factorRe, address(re, pivot + 1), count);
    subtractMultiple(address(im, at + 1), factorRe, address(im, pivot + 1), count);
    subtractMultiple(address(re, at + 1), -factorIm, address(im, pivot + 1), count);
    subtractMultiple(address(im, at + 1), factorIm, address(re, pivot + 1), count);
  }
}
