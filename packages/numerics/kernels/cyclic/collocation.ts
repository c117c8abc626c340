// Collocation of an ODE of n unknowns on a cycle of `count` intervals, each with a start and m more nodes, the last of
// which is the next start. continuation/src/cycles/collocation/condense.ts describes the arrays. `slopes` is the matrix
// of differentiation on an interval of length one.
import { solveAugmented } from "../lu";
import { address, clear, copy, get, set } from "../vectors";

/** The states at all nodes of interval k. */
function gather(unknowns: usize, k: i32, count: i32, n: i32, m: i32, values: usize): void {
  const own = address(unknowns, k * (m * n + 1));
  copy(values, own, n);
  copy(address(values, n), address(own, n + 1), (m - 1) * n);
  copy(address(values, m * n), k + 1 < count ? address(own, m * n + 1) : unknowns, n);
}

/** The slope of one component at a node. The values enter as differences, so that a slow one keeps its digits. */
function slopeAt(slopes: usize, component: usize, n: i32, m: i32, node: i32): f64 {
  const row = address(slopes, node * (m + 1));
  const own = get(component, node * n);
  let sum: f64 = 0;
  for (let j = 0; j <= m; j++) sum += get(row, j) * (get(component, j * n) - own);
  return sum;
}

/**
 * Solves the linearised equations of each interval for its nodes. Returns the largest residual, or NaN if one is singular.
 * `room` holds m·n + 2 rows of m·n + n + 4 entries.
 */
export function condenseIntervals(
  unknowns: usize,
  durations: usize,
  samples: usize,
  scale: usize,
  slopes: usize,
  count: i32,
  n: i32,
  m: i32,
  responses: usize,
  room: usize,
): f64 {
  const size = m * n;
  const width = size + ((n + 4) & ~1);
  const values = address(room, size * width);
  let residual: f64 = 0;
  for (let k = 0, sample = samples; k < count; k++) {
    gather(unknowns, k, count, n, m, values);
    clear(room, size * width);
    for (let node = 1, row = room; node <= m; node++) {
      const weights = address(slopes, node * (m + 1));
      for (let i = 0; i < n; i++, row = address(row, width), sample = address(sample, n + 2)) {
        const inverse = 1 / get(scale, i);
        const factor = get(durations, k) * inverse;
        const defect = factor * get(sample, n) - slopeAt(slopes, address(values, i), n, m, node) * inverse;
        const own = address(row, (node - 1) * n);
        for (let j = 0; j < m; j++) set(row, j * n + i, get(weights, j + 1));
        for (let j = 0; j < n; j++) set(own, j, get(own, j) - factor * get(sample, j) * get(scale, j));
        set(row, size + i, -get(weights, 0));
        set(row, size + n, factor * get(sample, n));
        set(row, size + n + 1, factor * get(sample, n + 1));
        set(row, size + n + 2, defect);
        residual = max(residual, abs(defect));
      }
    }
    if (!solveAugmented(room, size, width)) return NaN;
    for (let i = 0; i < size; i++)
      copy(address(responses, (k * size + i) * (n + 3)), address(room, i * width + size), n + 3);
  }
  return residual;
}

/**
 * Writes the slopes of the two polynomials that meet at each start, both for the duration of the interval that starts
 * there: that of the one which ends to `arriving`, and the other to `leaving`. `room` holds m + 1 states.
 */
export function slopesAtStarts(
  unknowns: usize,
  durations: usize,
  slopes: usize,
  count: i32,
  n: i32,
  m: i32,
  arriving: usize,
  leaving: usize,
  room: usize,
): void {
  for (let k = 0; k < count; k++) {
    const next = (k + 1) % count;
    gather(unknowns, k, count, n, m, room);
    for (let i = 0; i < n; i++) {
      const component = address(room, i);
      set(leaving, k * n + i, slopeAt(slopes, component, n, m, 0));
      set(arriving, next * n + i, (slopeAt(slopes, component, n, m, m) * get(durations, next)) / get(durations, k));
    }
  }
}
