import { address, get, pairAt, set, setPair, sumOf } from "./vectors";

/** out = factor·Σ weights[j]·(row j), plus `base` unless that is address zero. The matrix has `count` rows of `width`. */
export function combineRows(
  rows: usize,
  width: i32,
  weights: usize,
  count: i32,
  factor: f64,
  base: usize,
  out: usize,
): void {
  let i = 0;
  for (; i + 3 < width; i += 4) {
    let left = f64x2.splat(0);
    let right = f64x2.splat(0);
    for (let j = 0, at = address(rows, i); j < count; j++, at = address(at, width)) {
      const weight = v128.load64_splat(address(weights, j));
      left = f64x2.add(left, f64x2.mul(weight, pairAt(at, 0)));
      right = f64x2.add(right, f64x2.mul(weight, pairAt(at, 2)));
    }
    finish(left, factor, base, out, i);
    finish(right, factor, base, out, i + 2);
  }
  for (; i < width; i++) {
    let sum: f64 = 0;
    for (let j = 0; j < count; j++) sum += get(weights, j) * get(rows, j * width + i);
    set(out, i, base === 0 ? factor * sum : get(base, i) + factor * sum);
  }
}

function finish(sums: v128, factor: f64, base: usize, out: usize, index: i32): void {
  const scaled = f64x2.mul(f64x2.splat(factor), sums);
  setPair(out, index, base === 0 ? scaled : f64x2.add(pairAt(base, index), scaled));
}

/** Σ weights[i]·a[i]·b[i]. */
export function weightedDot(weights: usize, a: usize, b: usize, count: i32): f64 {
  let sums = f64x2.splat(0);
  for (let i = count & 1; i < count; i += 2) {
    sums = f64x2.add(sums, f64x2.mul(f64x2.mul(pairAt(weights, i), pairAt(a, i)), pairAt(b, i)));
  }
  return count & 1 ? sumOf(sums) + get(weights, 0) * get(a, 0) * get(b, 0) : sumOf(sums);
}
