import { type Complex, complex } from "../complex.ts";
import { swapRows } from "./lu.ts";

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
    const { size: n, re, im, pivots } = this;
    re.set(real);
    im.set(imaginary);
    for (let k = 0; k < n; k++) {
      let best = k;
      let largest = Math.abs(re[k * n + k]) + Math.abs(im[k * n + k]);
      for (let i = k + 1; i < n; i++) {
        const candidate = Math.abs(re[i * n + k]) + Math.abs(im[i * n + k]);
        if (candidate > largest) {
          largest = candidate;
          best = i;
        }
      }
      pivots[k] = best;
      if (best !== k) {
        swapRows(re, n, k, best);
        swapRows(im, n, k, best);
      }
      if (!(largest > 0 && largest < Infinity)) return false;
      this.eliminateBelow(k, largest);
    }
    return true;
  }

  private eliminateBelow(k: number, magnitude: number): void {
    const { size: n, re, im } = this;
    const pivotRow = k * n;
    const pivotRe = re[pivotRow + k] / magnitude;
    const pivotIm = im[pivotRow + k] / magnitude;
    const inverseNorm = 1 / ((pivotRe * pivotRe + pivotIm * pivotIm) * magnitude);
    for (let row = pivotRow + n; row < n * n; row += n) {
      const factorRe = (re[row + k] * pivotRe + im[row + k] * pivotIm) * inverseNorm;
      const factorIm = (im[row + k] * pivotRe - re[row + k] * pivotIm) * inverseNorm;
      re[row + k] = factorRe;
      im[row + k] = factorIm;
      if (factorRe === 0 && factorIm === 0) continue;
      for (let j = k + 1; j < n; j++) {
        const entryRe = re[pivotRow + j];
        const entryIm = im[pivotRow + j];
        re[row + j] -= factorRe * entryRe - factorIm * entryIm;
        im[row + j] -= factorRe * entryIm + factorIm * entryRe;
      }
    }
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
