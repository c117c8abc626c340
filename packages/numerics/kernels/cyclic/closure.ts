// The linear equations that close a cycle of `count` segments, as continuation/src/cycles/newtonStep.ts states them.
// The unknowns come in blocks of n + 1, a start and a duration. A row of the elimination has the columns of the present
// block, the next and the first, then that of the parameter, and the right-hand side.
import { factorLu, solveLu } from "../lu";
import { address, clear, copy, dot, get, set, subtractMultiple } from "../vectors";
import { triangularise } from "./reflect";

/**
 * Writes the solution and the tangent, each of count·stride + 1 entries, one after the other to `out`. `border` is the
 * last equation's row. Returns the sign of the determinant, or zero if it is singular. `room` holds count + 4 blocks of rows.
 */
export function closeCycle(
  responses: usize,
  velocities: usize,
  durations: usize,
  border: usize,
  count: i32,
  n: i32,
  stride: i32,
  shift: f64,
  out: usize,
  room: usize,
): i32 {
  const size = n + 1;
  const width = 3 * size + 2;
  const block = size * width;
  const lower = address(room, block);
  const last = address(room, 2 * block);
  const triangles = address(room, 3 * block);
  let sign = 1;
  clear(room, 3 * block);
  set(last, 3 * size, get(border, count * stride));
  for (let k = 0; k < count; k++) {
    const own = k === 0 ? 2 * size : 0;
    const next = (k + 1) % count;
    const ends = address(responses, ((k + 1) * (stride - 1) - n) * (n + 3));
    const ratio = get(durations, next) / get(durations, k);
    writeSegment(ends, address(velocities, next * n), ratio, shift, n, k === 0 ? room : lower, own, k === 0 ? 0 : size);
    subtractMultiple(address(last, own), -1, address(border, k * stride), size);
    if (k === 0) continue;
    sign *= triangularise(room, 2 * size, width, size);
    for (let i = 0; i < size; i++) {
      const pivot = address(room, i * width + i);
      subtractMultiple(address(last, i), get(last, i) / get(pivot, 0), pivot, width - i);
    }
    copy(address(triangles, k * block), room, block);
    copy(room, lower, block);
    clear(lower, block);
    for (let i = 0; i <= size; i++) {
      const row = i < size ? address(room, i * width) : last;
      copy(row, address(row, size), size);
      clear(address(row, size), size);
    }
  }

  // The block after the last is the first.
  const matrix = triangles;
  const pivots = lower;
  const firsts = address(lower, size + 1);
  for (let i = 0; i <= size; i++) {
    const row = i < size ? address(room, i * width) : last;
    for (let j = 0; j <= size; j++)
      set(matrix, i * (size + 1) + j, get(row, 2 * size + j) + (j < size ? get(row, j) : 0));
    set(firsts, i, get(row, width - 1));
  }
  set(firsts, 2 * size + 1, 1);
  if (!factorLu(matrix, size + 1, pivots)) return 0;
  for (let i = 0; i <= size; i++) if ((get(pivots, i) !== i) !== get(matrix, i * (size + 2)) < 0) sign = -sign;
  for (let side = 0; side < 2; side++) {
    const first = address(firsts, side * (size + 1));
    const result = address(out, side * (count * stride + 1));
    solveLu(matrix, size + 1, pivots, first);
    substituteBack(triangles, first, 1 - side, count, size, stride, result);
    fillSegments(responses, 1 - side, count, size, stride, result);
  }
  return sign;
}

/** Writes that a segment ends at the next start, and that this start does not slide, into rows that are zero. */
function writeSegment(
  ends: usize,
  velocity: usize,
  ratio: f64,
  shift: f64,
  n: i32,
  rows: usize,
  own: i32,
  next: i32,
): void {
  const width = 3 * n + 5;
  const weight = 1 / max(1.0, ratio);
  const slide = address(rows, n * width);
  for (let i = 0; i < n; i++) {
    const row = address(rows, i * width);
    const end = address(ends, i * (n + 3));
    copy(address(row, own), end, n + 1);
    set(row, next + i, -1 - shift);
    set(row, width - 2, get(end, n + 1));
    set(row, width - 1, -get(end, n + 2));
    set(slide, next + i, (weight * get(velocity, i)) / n);
  }
  set(slide, own + n, weight * ratio);
  set(slide, next + n, -weight);
}

/** All blocks and the parameter, from the first block and the parameter. `load` multiplies the right-hand side. */
function substituteBack(
  triangles: usize,
  first: usize,
  load: f64,
  count: i32,
  size: i32,
  stride: i32,
  out: usize,
): void {
  const width = 3 * size + 2;
  copy(out, first, size);
  set(out, count * stride, get(first, size));
  for (let k = count - 1; k > 0; k--) {
    const own = address(out, k * stride);
    const next = k === count - 1 ? first : address(own, stride);
    for (let i = size - 1; i >= 0; i--) {
      const row = address(triangles, (k * size + i) * width);
      const known = dot(address(row, size), next, size) + dot(address(row, 2 * size), first, size + 1);
      const later = dot(address(row, i + 1), address(own, i + 1), size - i - 1);
      set(own, i, (load * get(row, width - 1) - known - later) / get(row, i));
    }
  }
}

/** The unknowns inside each segment, from its block. */
function fillSegments(responses: usize, load: f64, count: i32, size: i32, stride: i32, out: usize): void {
  const parameter = get(out, count * stride);
  for (let k = 0; k < count; k++) {
    const own = address(out, k * stride);
    let row = address(responses, k * (stride - 1) * (size + 2));
    for (let i = size; i < stride; i++, row = address(row, size + 2))
      set(own, i, dot(row, own, size) + get(row, size) * parameter + get(row, size + 1) * load);
  }
}
