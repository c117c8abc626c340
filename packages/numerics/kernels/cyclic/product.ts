// Products of `count` square matrices, which stand one after the other. The first acts first.
import { powerOfTwo } from "../prepare";
import { combineRows } from "../products";
import { address, clear, copy, get, maxAbs, multiplyBy, set } from "../vectors";
import { triangularise } from "./reflect";

/**
 * The product of the factors' diagonal blocks of `size` rows from `first` on, as a matrix at `out` times a power of two.
 * The exponent follows the matrix, and then the largest one among the partial products. `room` holds one such matrix.
 */
export function scaledProduct(
  factors: usize,
  count: i32,
  n: i32,
  first: i32,
  size: i32,
  out: usize,
  room: usize,
): void {
  const entries = size * size;
  let exponent: i32 = 0;
  let peak: i32 = 0;
  for (let k = 0; k < count; k++) {
    const block = address(factors, (k * n + first) * n + first);
    for (let i = 0; i < size; i++) {
      if (k === 0) copy(address(room, i * size), address(block, i * n), size);
      else combineRows(out, size, address(block, i * n), size, 1, 0, address(room, i * size));
    }
    const unit = powerOfTwo(maxAbs(room, entries));
    multiplyBy(room, 1 / unit, entries);
    copy(out, room, entries);
    exponent += ((reinterpret<u64>(unit) >> 52) as i32) - 1023;
    peak = max(peak, exponent);
  }
  set(out, entries, exponent);
  set(out, entries + 1, peak);
}

/**
 * Takes an orthogonal basis through the factors, by factor·basis = (next basis)·triangle. The triangles go to `out`, and
 * `room` holds two matrices.
 */
export function carryBasis(factors: usize, count: i32, n: i32, basis: usize, out: usize, room: usize): void {
  for (let k = 0; k < count; k++) {
    clear(room, 2 * n * n);
    for (let i = 0; i < n; i++) {
      combineRows(basis, n, address(factors, (k * n + i) * n), n, 1, 0, address(room, 2 * i * n));
      set(room, (2 * i + 1) * n + i, 1);
    }
    triangularise(room, n, 2 * n, n);
    for (let i = 0; i < n; i++) {
      copy(address(out, (k * n + i) * n), address(room, 2 * i * n), n);
      for (let j = 0; j < n; j++) set(basis, j * n + i, get(room, (2 * i + 1) * n + j));
    }
  }
}
