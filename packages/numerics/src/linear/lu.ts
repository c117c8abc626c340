import { workspaceFor } from "./kernels.ts";

/** PA = LU with partial pivoting, for square matrices stored row by row. One instance serves many matrices. */
export class LuFactorization {
  readonly size: number;
  private readonly factors: Float64Array;
  private readonly pivots: Int32Array;

  constructor(size: number) {
    this.size = size;
    this.factors = new Float64Array(size * size);
    this.pivots = new Int32Array(size);
  }

  /** Factors a copy of `matrix`. False if a pivot is zero or not finite; nothing may be solved then. */
  factor(matrix: Float64Array): boolean {
    const { kernels, matrices, vectors } = workspaceFor(this.size);
    matrices[0].set(matrix);
    const regular = kernels.factorLu(matrices[0].byteOffset, this.size, vectors[0].byteOffset);
    this.factors.set(matrices[0]);
    this.pivots.set(vectors[0]);
    return regular !== 0;
  }

  /** Overwrites `vector` with A⁻¹·vector. */
  solve(vector: Float64Array): void {
    const { size: n, factors: a, pivots } = this;
    for (let i = 0; i < n; i++) {
      let sum = vector[pivots[i]];
      vector[pivots[i]] = vector[i];
      for (let j = 0, at = i * n; j < i; j++, at++) sum -= a[at] * vector[j];
      vector[i] = sum;
    }
    for (let i = n - 1; i >= 0; i--) {
      let sum = vector[i];
      for (let j = i + 1, at = i * n + j; j < n; j++, at++) sum -= a[at] * vector[j];
      vector[i] = sum / a[i * n + i];
    }
  }

  /** Overwrites `vector` with A⁻ᵀ·vector. */
  solveTransposed(vector: Float64Array): void {
    const { size: n, factors: a, pivots } = this;
    for (let i = 0; i < n; i++) {
      const value = vector[i] / a[i * n + i];
      vector[i] = value;
      for (let j = i + 1; j < n; j++) vector[j] -= a[i * n + j] * value;
    }
    for (let i = n - 1; i >= 0; i--) {
      const value = vector[i];
      for (let j = 0; j < i; j++) vector[j] -= a[i * n + j] * value;
      vector[i] = vector[pivots[i]];
      vector[pivots[i]] = value;
    }
  }

  determinantSign(): number {
    let sign = 1;
    for (let k = 0; k < this.size; k++) {
      if ((this.pivots[k] !== k) !== this.factors[k * this.size + k] < 0) sign = -sign;
    }
    return sign;
  }

  /** log |det A|, which cannot overflow as the determinant can. */
  logAbsDeterminant(): number {
    let sum = 0;
    for (let k = 0; k < this.size; k++) sum += Math.log(Math.abs(this.factors[k * this.size + k]));
    return sum;
  }
}

/** Multiplies the columns by `scale` and brings the rows to unit size, into `out`. The rows' factors go to `rowFactors`. */
export function equilibrate(
  matrix: Float64Array,
  scale: Float64Array,
  rowFactors: Float64Array,
  out: Float64Array,
): void {
  const { kernels, matrices, vectors } = workspaceFor(scale.length);
  matrices[0].set(matrix);
  vectors[0].set(scale);
  kernels.equilibrate(matrices[0].byteOffset, scale.length, vectors[0].byteOffset, vectors[1].byteOffset);
  rowFactors.set(vectors[1]);
  out.set(matrices[0]);
}
