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
    return signOfFactors(this.factors, this.pivots, this.size);
  }

  /** log |det A|, which cannot overflow as the determinant can. */
  logAbsDeterminant(): number {
    return logAbsProduct(this.factors, 0, this.size + 1, this.size);
  }
}

/** LU of a matrix whose columns are put in the units of `scale` and whose rows are then brought to unit size. */
export class ScaledLu {
  private readonly size: number;
  /** The factors, then the pivots, the rows' factors and the columns' scales. */
  private readonly factorisation: Float64Array;
  private readonly pivots: Float64Array;

  constructor(size: number) {
    this.size = size;
    this.factorisation = new Float64Array((size + 3) * size);
    this.pivots = this.factorisation.subarray(size * size, (size + 1) * size);
  }

  /** False if the matrix is singular or not finite. */
  factor(matrix: Float64Array, scale: Float64Array): boolean {
    const { kernels, factorisation, vectors } = workspaceFor(this.size);
    factorisation.set(matrix);
    vectors[2].set(scale);
    const regular = kernels.factorScaledLu(0, this.size);
    this.factorisation.set(factorisation);
    return regular !== 0;
  }

  /** Overwrites `vector` with A⁻¹·vector, for the matrix as it was given. */
  solve(vector: Float64Array): void {
    const { kernels, factorisation, vectors } = workspaceFor(this.size);
    factorisation.set(this.factorisation);
    vectors[3].set(vector);
    kernels.solveScaledLu(0, this.size, vectors[3].byteOffset);
    vector.set(vectors[3]);
  }

  determinantSign(): number {
    return signOfFactors(this.factorisation, this.pivots, this.size);
  }

  /** log |det A|, for the matrix as it was given. */
  logAbsDeterminant(): number {
    const { factorisation, size: n } = this;
    return logAbsProduct(factorisation, 0, n + 1, n) - logAbsProduct(factorisation, (n + 1) * n, 1, 2 * n);
  }
}

function signOfFactors(factors: Float64Array, pivots: ArrayLike<number>, size: number): number {
  let sign = 1;
  for (let k = 0; k < size; k++) if ((pivots[k] !== k) !== factors[k * size + k] < 0) sign = -sign;
  return sign;
}

/** The logarithm of the product of `count` entries, `step` apart. One is taken only where the product would leave its range. */
function logAbsProduct(values: Float64Array, first: number, step: number, count: number): number {
  let sum = 0;
  let product = 1;
  for (let k = 0; k < count; k++) {
    const size = Math.abs(values[first + k * step]);
    if (product * size > 1e-300 && product * size < 1e300) product *= size;
    else {
      sum += Math.log(product);
      product = size;
    }
  }
  return sum + Math.log(product);
}
