import { LuFactorization, SolverError } from "@sizelab/numerics";

/**
 * A conserved total adds a multiplier 1 and makes the equations singular. With this shift, which is below the error of
 * the matrix, Newton's method leaves such a total alone.
 */
const SHIFT = 1e-8;

/**
 * The derivative of the shooting equations. The unknowns are the start of each arc, the period and the parameter. The
 * equations say that each arc ends where the next one starts, and that the first start moves across the orbit only.
 */
export interface ShootingMatrix {
  /** The unit of each unknown. All entries below are in these units. */
  readonly units: Float64Array;
  readonly sensitivities: readonly Float64Array[];
  /** The velocity at the start of each arc, times the arc's duration. */
  readonly velocities: readonly Float64Array[];
  /** The same at its end: the derivative of the end in the period. */
  readonly endVelocities: readonly Float64Array[];
}

/** The shooting equations with one more, `normal · change = 0`, factored. Vectors in and out are in natural units. */
export class BorderedSystem {
  private readonly units: Float64Array;
  private readonly holdsParameter: boolean;
  private readonly lu: LuFactorization;

  constructor({ units, sensitivities, velocities, endVelocities }: ShootingMatrix, normal: Float64Array) {
    const size = units.length;
    const n = velocities[0].length;
    const matrix = new Float64Array(size * size);
    for (const [k, sensitivity] of sensitivities.entries()) {
      const next = ((k + 1) % sensitivities.length) * n;
      for (let i = 0; i < n; i++) {
        const row = (k * n + i) * size;
        matrix.set(sensitivity.subarray(i * (n + 1), i * (n + 1) + n), row + k * n);
        matrix[row + next + i] -= 1 + SHIFT;
        matrix[row + size - 2] = endVelocities[k][i];
        matrix[row + size - 1] = sensitivity[i * (n + 1) + n];
      }
    }
    matrix.set(velocities[0], (size - 2) * size);
    for (let j = 0; j < size; j++) matrix[(size - 1) * size + j] = normal[j] * units[j];
    this.units = units;
    this.holdsParameter = normal.subarray(0, -1).every((entry) => entry === 0);
    this.lu = new LuFactorization(size);
    if (!this.lu.factor(matrix)) {
      throw new SolverError("cycle-singular", "The shooting equations are singular: the orbit is not isolated.");
    }
  }

  /** Newton's change to the unknowns, given by how much each arc misses the start of the next. */
  correction(gaps: Float64Array): Float64Array {
    const change = this.solve(this.units.map((unit, i) => (i < gaps.length ? -gaps[i] / unit : 0)));
    // Not even round-off may move a parameter that is held at the edge of its range.
    if (this.holdsParameter) change[change.length - 1] = 0;
    return change;
  }

  /** The direction of the branch, scaled so that its product with the normal is 1. */
  tangent(): Float64Array {
    return this.solve(this.units.map((_, i) => Number(i === this.units.length - 1)));
  }

  private solve(scaled: Float64Array): Float64Array {
    this.lu.solve(scaled);
    return scaled.map((value, i) => value * this.units[i]);
  }
}

/** The normal that holds the parameter still. */
export function fixedParameter(size: number): Float64Array {
  const normal = new Float64Array(size);
  normal[size - 1] = 1;
  return normal;
}
