import { type Allocation, allocate } from "./kernels.ts";
import { assertDenseSize, workspaceFor } from "./workspace.ts";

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
    const { kernels, at, first, firstVector } = workspaceFor(this.size);
    first.set(matrix);
    const regular = kernels.factorLu(at.first, this.size, at.firstVector);
    this.factors.set(first);
    this.pivots.set(firstVector);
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
    return logAbsProduct(this.factors, this.size + 1);
  }
}

/** LU of a matrix whose columns are put in the units of `scale` and whose rows are then brought to unit size. */
export class ScaledLu {
  private readonly size: number;
  /** The kernels expect the first four arrays in this order. */
  private readonly memory: Allocation<"factors" | "pivots" | "rowFactors" | "scale" | "vector">;

  constructor(size: number) {
    assertDenseSize(size);
    this.size = size;
    this.memory = allocate({ factors: size * size, pivots: size, rowFactors: size, scale: size, vector: size });
  }

  /** False if the matrix is singular or not finite. */
  factor(matrix: Float64Array, scale: Float64Array): boolean {
    const { memory } = this;
    memory.factors.set(matrix);
    memory.scale.set(scale);
    return memory.kernels.factorScaledLu(memory.at.factors, this.size) !== 0;
  }

  /** Overwrites `vector` with A⁻¹·vector, for the matrix as it was given. */
  solve(vector: Float64Array): void {
    const { memory } = this;
    memory.vector.set(vector);
    memory.kernels.solveScaledLu(memory.at.factors, this.size, memory.at.vector);
    vector.set(memory.vector);
  }

  determinantSign(): number {
    return signOfFactors(this.memory.factors, this.memory.pivots, this.size);
  }

  /** log |det A|, for the matrix as it was given. */
  logAbsDeterminant(): number {
    const { factors, rowFactors, scale } = this.memory;
    return logAbsProduct(factors, this.size + 1) - logAbsProduct(rowFactors, 1) - logAbsProduct(scale, 1);
  }
}

function signOfFactors(factors: Float64Array, pivots: ArrayLike<number>, size: number): number {
  let sign = 1;
  for (let k = 0; k < size; k++) if ((pivots[k] !== k) !== factors[k * size + k] < 0) sign = -sign;
  return sign;
}

/** The logarithm of the product of entries `step` apart. One is taken only where the product would leave its range. */
function logAbsProduct(values: Float64Array, step: number): number {
  let sum = 0;
  let product = 1;
  for (let at = 0; at < values.length; at += step) {
    const size = Math.abs(values[at]);
    if (product * size > 1e-300 && product * size < 1e300) product *= size;
    else {
      sum += Math.log(product);
      product = size;
    }
  }
  return sum + Math.log(product);
}
