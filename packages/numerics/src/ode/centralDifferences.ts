import type { RightHandSide } from "./types.ts";

/** The derivatives of an autonomous right-hand side in its state, by central differences and without allocating. */
export class CentralDifferences {
  private readonly rightHandSide: RightHandSide;
  private readonly moved: Float64Array;
  private readonly above: Float64Array;
  private readonly below: Float64Array;

  constructor(rightHandSide: RightHandSide, dimension: number) {
    this.rightHandSide = rightHandSide;
    this.moved = new Float64Array(dimension);
    this.above = new Float64Array(dimension);
    this.below = new Float64Array(dimension);
  }

  /** ∂f/∂y_j. It is valid until the next call. */
  column(state: Float64Array, j: number, step: number): Float64Array {
    const { moved, above, below } = this;
    moved.set(state);
    moved[j] = state[j] + step;
    this.rightHandSide(0, moved, above);
    moved[j] = state[j] - step;
    this.rightHandSide(0, moved, below);
    for (let i = 0; i < above.length; i++) above[i] = (above[i] - below[i]) / (2 * step);
    return above;
  }

  /** Row by row. */
  jacobian(state: Float64Array, stepIn: (column: number) => number, out: Float64Array): void {
    const n = this.moved.length;
    for (let j = 0; j < n; j++) {
      const column = this.column(state, j, stepIn(j));
      for (let i = 0; i < n; i++) out[i * n + j] = column[i];
    }
  }
}
