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

/** Σ weights[i]·a[i]·b[i], added up in order. */
export function weightedDot(weights: usize, a: usize, b: usize, count: i32): f64 {
  let sum = count & 1 ? get(weights, 0) * get(a, 0) * get(b, 0) : 0;
  for (let i = count & 1; i < count; i += 2) {
    const terms = f64x2.mul(f64x2.mul(pairAt(weights, i), pairAt(a, i)), pairAt(b, i));
    sum = sum + f64x2.extract_lane(terms, 0) + f64x2.extract_lane(terms, 1);
  }
  return sum;
}

/**
 * out = A·Bᵀ, where A has `rows` rows and B has `columns`, all of one `length`. Two rows of A go against three of B
 * at a time, so that an entry is loaded once for several products. Past the end, the last row is taken again.
 */
export function multiplyTransposed(a: usize, rows: i32, b: usize, columns: i32, length: i32, out: usize): void {
  for (let i = 0; i < rows; i += 2) {
    const i1 = min(i + 1, rows - 1);
    for (let j = 0; j < columns; j += 3) {
      const j1 = min(j + 1, columns - 1);
      const j2 = min(j + 2, columns - 1);
      const left0 = address(a, i * length);
      const left1 = address(a, i1 * length);
      const right0 = address(b, j * length);
      const right1 = address(b, j1 * length);
      const right2 = address(b, j2 * length);
      let sum00 = oddProduct(left0, right0, length);
      let sum01 = oddProduct(left0, right1, length);
      let sum02 = oddProduct(left0, right2, length);
      let sum10 = oddProduct(left1, right0, length);
      let sum11 = oddProduct(left1, right1, length);
      let sum12 = oddProduct(left1, right2, length);
      for (let k = length & 1; k < length; k += 2) {
        const a0 = pairAt(left0, k);
        const a1 = pairAt(left1, k);
        const b0 = pairAt(right0, k);
        const b1 = pairAt(right1, k);
        const b2 = pairAt(right2, k);
        sum00 = f64x2.add(sum00, f64x2.mul(a0, b0));
        sum01 = f64x2.add(sum01, f64x2.mul(a0, b1));
        sum02 = f64x2.add(sum02, f64x2.mul(a0, b2));
        sum10 = f64x2.add(sum10, f64x2.mul(a1, b0));
        sum11 = f64x2.add(sum11, f64x2.mul(a1, b1));
        sum12 = f64x2.add(sum12, f64x2.mul(a1, b2));
      }
      set(out, i * columns + j, sumOf(sum00));
      set(out, i * columns + j1, sumOf(sum01));
      set(out, i * columns + j2, sumOf(sum02));
      set(out, i1 * columns + j, sumOf(sum10));
      set(out, i1 * columns + j1, sumOf(sum11));
      set(out, i1 * columns + j2, sumOf(sum12));
    }
  }
}

/** The product of the first entries, if they are the odd ones out. */
function oddProduct(a: usize, b: usize, length: i32): v128 {
  return length & 1 ? f64x2.mul(v128.load64_zero(a), v128.load64_zero(b)) : f64x2.splat(0);
}
