import { LuFactorization, SolverError } from "@sizelab/numerics";
import { triangularise } from "./matrices.ts";
import type { Derivatives } from "./solver.ts";

/**
 * A conserved total adds a multiplier 1 and makes the equations singular. With this shift over one period, which is
 * below the error of the derivatives, Newton's method leaves such a total alone.
 */
export const SHIFT = 1e-8;

export interface NewtonStep {
  readonly change: Float64Array;
  /** The direction of the branch, scaled so that its product with the normal is 1. */
  tangent(): Float64Array;
  /** The sign of the determinant, up to a factor that depends on the numbers of segments and states alone. */
  readonly orientation: number;
}

/**
 * Solves the linearised equations of an orbit: each segment ends where the next starts, and `normal · change = 0`.
 * `gaps` says by how much each segment misses the next, in the units of the scale.
 *
 * A start can slide along the orbit if the two durations beside it make up for that. The change is the shortest in the
 * `Metric`, so it is orthogonal to each such slide. That fixes the phase, and it lets segments travel with a front.
 *
 * The matrix is cyclic and block bidiagonal, with blocks of a start and a duration. Orthogonal elimination along the
 * cycle is stable however large the multipliers are (Wright, SIAM J. Sci. Stat. Comput. 13, 1992).
 */
export function newtonStep(derivatives: Derivatives, normal: Float64Array, gaps: Float64Array): NewtonStep {
  const { units, segments } = derivatives;
  const count = segments.length;
  const size = segments[0].velocity.length + 1;
  const stride = (units.length - 1) / count;
  // The columns: this block, the next, the first, the parameter, and the right-hand side.
  const width = 3 * size + 2;
  const [lower, border] = [size * width, 2 * size * width];
  const rows = new Float64Array(border + width);
  const triangles = new Float64Array(count * lower);
  const addNormal = (k: number, column: number): void => {
    for (let i = 0; i < size; i++) rows[border + column + i] += normal[k * stride + i] * units[k * stride + i];
  };
  let orientation = 1;
  writeSegment(derivatives, gaps, 0, rows, { row: 0, own: 2 * size, next: 0 });
  addNormal(0, 2 * size);
  rows[border + 3 * size] = normal[units.length - 1] * units[units.length - 1];
  for (let k = 1; k < count; k++) {
    writeSegment(derivatives, gaps, k, rows, { row: lower, own: 0, next: size });
    addNormal(k, 0);
    orientation *= triangularise(rows, 2 * size, width, size);
    for (let i = 0; i < size; i++) {
      const factor = rows[border + i] / rows[i * width + i];
      for (let j = i; j < width; j++) rows[border + j] -= factor * rows[i * width + j];
    }
    for (let at = 0; at < lower; at++) {
      triangles[k * lower + at] = rows[at];
      rows[at] = rows[lower + at];
      rows[lower + at] = 0;
    }
    for (let i = 0; i <= size; i++) {
      const row = i < size ? i * width : border;
      for (let j = row; j < row + size; j++) {
        rows[j] = rows[j + size];
        rows[j + size] = 0;
      }
    }
  }

  // The block after the last is the first.
  const matrix = new Float64Array((size + 1) ** 2);
  const [first, firstOfTangent] = [new Float64Array(size + 1), new Float64Array(size + 1)];
  for (let i = 0; i <= size; i++) {
    const row = i < size ? i * width : border;
    for (let j = 0; j <= size; j++)
      matrix[i * (size + 1) + j] = rows[row + 2 * size + j] + (j < size ? rows[row + j] : 0);
    first[i] = rows[row + width - 1];
  }
  firstOfTangent[size] = 1;
  const lu = new LuFactorization(size + 1);
  if (!lu.factor(matrix)) {
    throw new SolverError("cycle-singular", "The equations are singular or not finite: the orbit is not isolated.");
  }
  lu.solve(first);
  lu.solve(firstOfTangent);
  // Not even round-off may move a parameter that is held at the edge of its range.
  if (normal.findIndex((entry) => entry !== 0) === normal.length - 1) first[size] = 0;
  return {
    change: substituteBack(derivatives, triangles, first, 1),
    tangent: () => substituteBack(derivatives, triangles, firstOfTangent, 0),
    orientation: orientation * lu.determinantSign(),
  };
}

/** Writes that segment k ends at the next start, and that this start does not slide, into rows that are zero. */
function writeSegment(
  { segments }: Derivatives,
  gaps: Float64Array,
  k: number,
  rows: Float64Array,
  place: { readonly row: number; readonly own: number; readonly next: number },
): void {
  const { sensitivity, endVelocity, duration } = segments[k];
  const following = segments[(k + 1) % segments.length];
  const n = endVelocity.length;
  const width = 3 * n + 5;
  const { own, next } = place;
  let { row } = place;
  for (let i = 0; i < n; i++, row += width) {
    for (let j = 0; j < n; j++) rows[row + own + j] = sensitivity[i * (n + 1) + j];
    rows[row + own + n] = endVelocity[i];
    rows[row + next + i] = -1 - SHIFT / segments.length;
    rows[row + width - 2] = sensitivity[i * (n + 1) + n];
    rows[row + width - 1] = -gaps[k * n + i];
  }
  const ratio = following.duration / duration;
  const weight = 1 / Math.max(1, ratio);
  for (let i = 0; i < n; i++) rows[row + next + i] = (weight * following.velocity[i]) / n;
  rows[row + own + n] = weight * ratio;
  rows[row + next + n] = -weight;
}

/** All unknowns in their natural units, from the first block and the parameter. `load` multiplies the right-hand side. */
function substituteBack(
  { units, segments }: Derivatives,
  triangles: Float64Array,
  first: Float64Array,
  load: number,
): Float64Array {
  const size = first.length - 1;
  const width = 3 * size + 2;
  const stride = (units.length - 1) / segments.length;
  const parameter = first[size];
  const result = new Float64Array(units.length);
  result.set(first.subarray(0, size));
  for (let k = segments.length - 1; k > 0; k--) {
    const own = k * stride;
    const next = ((k + 1) % segments.length) * stride;
    for (let i = size - 1; i >= 0; i--) {
      const row = (k * size + i) * width;
      let sum = load * triangles[row + width - 1] - triangles[row + width - 2] * parameter;
      for (let j = 0; j < size; j++) {
        sum -= triangles[row + size + j] * result[next + j] + triangles[row + 2 * size + j] * first[j];
      }
      for (let j = i + 1; j < size; j++) sum -= triangles[row + j] * result[own + j];
      result[own + i] = sum / triangles[row + i];
    }
  }
  for (let k = 0; k < segments.length; k++) {
    const { inner } = segments[k];
    for (let i = size, row = 0; inner && i < stride; i++, row += size + 2) {
      let sum = inner[row + size] * parameter + inner[row + size + 1] * load;
      for (let j = 0; j < size; j++) sum += inner[row + j] * result[k * stride + j];
      result[k * stride + i] = sum;
    }
  }
  result[result.length - 1] = parameter;
  for (let at = 0; at < result.length; at++) result[at] *= units[at];
  return result;
}
