import { address, eliminateBelow, get, maxAbs, pivotRow, set, subtractMultiple, swap } from "./vectors";

/** PA = LU in place, with the row swapped in at each step written to `pivots`. False if singular or not finite. */
export function factorLu(a: usize, n: i32, pivots: usize): bool {
  for (let k = 0; k < n; k++) {
    const best = pivotRow(a, n, k, k);
    set(pivots, k, best);
    if (best !== k) swap(address(a, k * n), address(a, best * n), 1, n);
    if (get(a, k * n + k) === 0) return false;
    eliminateBelow(a, n, k, k);
  }
  return maxAbs(a, n * n) < Infinity;
}

/** Multiplies the columns by `scale`, and then each row by the factor that makes its absolute sum 1. */
export function equilibrate(a: usize, n: i32, scale: usize, rowFactors: usize): void {
  for (let i = 0; i < n; i++) {
    const row = address(a, i * n);
    let sum: f64 = 0;
    for (let j = 0; j < n; j++) sum += abs(get(row, j)) * get(scale, j);
    const factor = 1 / sum;
    set(rowFactors, i, factor);
    for (let j = 0; j < n; j++) set(row, j, get(row, j) * get(scale, j) * factor);
  }
}

function sizeAt(re: usize, im: usize, index: i32): f64 {
  return abs(get(re, index)) + abs(get(im, index));
}

/** The same for a complex matrix. After a failure, the diagonal still multiplies to zero or to no finite number. */
export function factorComplexLu(re: usize, im: usize, n: i32, pivots: usize): bool {
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (sizeAt(re, im, i * n + k) > sizeAt(re, im, best * n + k)) best = i;
    set(pivots, k, best);
    if (best !== k) {
      swap(address(re, k * n), address(re, best * n), 1, n);
      swap(address(im, k * n), address(im, best * n), 1, n);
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
