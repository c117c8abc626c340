import { type Complex, complex } from "../complex.ts";
import { workspaceFor } from "./workspace.ts";

/** LU with partial pivoting for a complex matrix, given as its real and imaginary parts row by row. */
export class ComplexLuFactorization {
  readonly size: number;
  private readonly re: Float64Array;
  private readonly im: Float64Array;
  private readonly pivots: Int32Array;

  constructor(size: number) {
    this.size = size;
    this.re = new Float64Array(size * size);
    this.im = new Float64Array(size * size);
    this.pivots = new Int32Array(size);
  }

  /** Factors a copy of the matrix. False if a pivot is zero or not finite; nothing may be solved then. */
  factor(real: Float64Array, imaginary: Float64Array): boolean {
    const { kernels, at, first, second, firstVector } = workspaceFor(this.size);
    first.set(real);
    second.set(imaginary);
    const regular = kernels.factorComplexLu(at.first, at.second, this.size, at.firstVector);
    this.re.set(first);
    this.im.set(second);
    this.pivots.set(firstVector);
    return regular !== 0;
  }

  /** Overwrites the vector with A⁻¹·vector. */
  solve(real: Float64Array, imaginary: Float64Array): void {
    const { size: n, re, im, pivots } = this;
    for (let i = 0; i < n; i++) {
      let sumRe = real[pivots[i]];
      let sumIm = imaginary[pivots[i]];
      real[pivots[i]] = real[i];
      imaginary[pivots[i]] = imaginary[i];
      for (let j = 0, at = i * n; j < i; j++, at++) {
        sumRe -= re[at] * real[j] - im[at] * imaginary[j];
        sumIm -= re[at] * imaginary[j] + im[at] * real[j];
      }
      real[i] = sumRe;
      imaginary[i] = sumIm;
    }
    for (let i = n - 1; i >= 0; i--) {
      let sumRe = real[i];
      let sumIm = imaginary[i];
      for (let j = i + 1, at = i * n + j; j < n; j++, at++) {
        sumRe -= re[at] * real[j] - im[at] * imaginary[j];
        sumIm -= re[at] * imaginary[j] + im[at] * real[j];
      }
      const quotient = complex.divide(complex.of(sumRe, sumIm), complex.of(re[i * n + i], im[i * n + i]));
      real[i] = quotient.re;
      imaginary[i] = quotient.im;
    }
  }

  /** Also right after `factor` has failed: zero for a singular matrix, and not finite for one that is not. */
  determinant(): Complex {
    const { size: n, re, im, pivots } = this;
    let product = complex.of(1);
    for (let k = 0; k < n; k++) {
      const pivot = complex.of(re[k * n + k], im[k * n + k]);
      product = complex.multiply(product, pivots[k] === k ? pivot : complex.scale(pivot, -1));
    }
    return product;
  }
}
