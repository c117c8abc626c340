import { address, get, pairAt, set, setPair } from "../vectors";

/**
 * Householder reflections of the first `rows` rows, in place, which make the first `columns` columns upper triangular.
 * Returns the sign of the determinant of the reflections times that of the triangle.
 */
export function triangularise(a: usize, rows: i32, width: i32, columns: i32): i32 {
  const end = address(a, rows * width);
  let sign = 1;
  for (let k = 0; k < columns; k++) {
    const corner = address(a, k * width + k);
    let square: f64 = 0;
    for (let at = corner; at < end; at = address(at, width)) square += get(at, 0) * get(at, 0);
    if (square === 0) continue;
    const diagonal = get(corner, 0) > 0 ? -sqrt(square) : sqrt(square);
    set(corner, 0, get(corner, 0) - diagonal);
    reflectLaterColumns(corner, end, width, width - k - 1, 1 / (diagonal * get(corner, 0)));
    for (let at = corner; at < end; at = address(at, width)) set(at, 0, 0);
    set(corner, 0, diagonal);
    if (diagonal > 0) sign = -sign;
  }
  return sign;
}

/** Multiplies the `count` columns that follow the column v by I + factor·v·vᵀ. */
function reflectLaterColumns(v: usize, end: usize, width: i32, count: i32, factor: f64): void {
  for (let j = 1; j < count; j += 2) {
    let sums = f64x2.splat(0);
    for (let at = v; at < end; at = address(at, width))
      sums = f64x2.add(sums, f64x2.mul(v128.load64_splat(at), pairAt(at, j)));
    sums = f64x2.mul(sums, f64x2.splat(factor));
    for (let at = v; at < end; at = address(at, width))
      setPair(at, j, f64x2.add(pairAt(at, j), f64x2.mul(sums, v128.load64_splat(at))));
  }
  if (!(count & 1)) return;
  let sum: f64 = 0;
  for (let at = v; at < end; at = address(at, width)) sum += get(at, 0) * get(at, count);
  for (let at = v; at < end; at = address(at, width)) set(at, count, get(at, count) + sum * factor * get(at, 0));
}
