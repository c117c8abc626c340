import { complex } from "@sizelab/numerics";
import { NODES, takeMoments } from "../life/legendre.ts";

/** A source p takes this many numbers: the Legendre coefficients 0 … NODES of its running integral, then its total. */
export const SOURCE_LENGTH = NODES + 2;
/** Beyond this |z| the continued fraction is long, and the recurrence from below is stable. */
const LARGE = 60;

/** A pivot may vanish for z on the imaginary axis. Below this size it would cost more than four digits. */
const SMALL_PIVOT = 1e-4;
/** y is analytic in z, so it is then the mean over these neighbours, up to the fourth power of their distance. */
const NEIGHBOURS = [1, -1].flatMap((re) => [1, -1].map((im) => ({ re: 3e-4 * re, im: 3e-4 * im })));

const moments = new Float64Array(NODES + 2);
/** 1/(2k + 1). */
const ODD = Float64Array.from({ length: NODES + 2 * LARGE }, (_, k) => 1 / (2 * k + 1));

/** Stores the source `factor·values`, given by point, at `out[to …]`. */
export function storeSource(values: Float64Array, factor: number, out: Float64Array, to: number): void {
  // The coefficient of P_k is (2k + 1)/2 times the moment, and (2k + 1)·∫P_k = P_{k+1} − P_{k−1}.
  takeMoments(values, factor / 2, moments, 0);
  for (let k = 0; k <= NODES; k++) out[to + k] = moments[k === 0 ? 0 : k - 1] - moments[k + 1];
  out[to + NODES + 1] = 2 * moments[0];
}

/**
 * Solves y′ = p − z·y on [−1, 1] for a polynomial p and any complex z, exactly and in O(NODES) operations.
 *
 * The Legendre coefficients of y obey y_k + z·y_{k−1}/(2k − 1) − z·y_{k+1}/(2k + 3) = s_k, with s those of ∫p. Above
 * the degree of s this is the recurrence of the spherical Bessel functions, whose decaying solution a continued
 * fraction picks out (Olver's method). So the first coefficients are right however fast y oscillates.
 */
export class Filter {
  /** The Legendre coefficients of the last solution. */
  readonly re = new Float64Array(NODES + 1);
  readonly im = new Float64Array(NODES + 1);
  /** The inverse pivots e_k = 1/(1 + z²·e_{k+1}/((2k + 1)(2k + 3))), where row 0 has 1 + z for 1. */
  private readonly pivotRe = new Float64Array(NODES + 1);
  private readonly pivotIm = new Float64Array(NODES + 1);
  private zRe = 0;
  private zIm = 0;
  private regular = true;

  tune(zRe: number, zIm: number): void {
    this.zRe = zRe;
    this.zIm = zIm;
    this.regular = (zRe === 0 && zIm === 0) || this.eliminate(zRe, zIm);
  }

  /** Takes y(−1) from `ends[at]` and `ends[at + 1]`, and leaves y(1) there. */
  solve(sources: Float64Array, from: number, ends: Float64Array, at: number): void {
    if (this.zRe === 0 && this.zIm === 0) this.integrate(sources, from, ends, at);
    else if (this.regular) this.substitute(sources, from, ends, at);
    else this.solveAround(sources, from, ends.subarray(at, at + 2));
  }

  /** At z = 0, which every Jacobian asks for, y is the running integral itself. */
  private integrate(sources: Float64Array, from: number, ends: Float64Array, at: number): void {
    const { re, im } = this;
    for (let k = 0; k <= NODES; k++) {
      re[k] = sources[from + k];
      im[k] = 0;
    }
    re[0] += ends[at];
    im[0] = ends[at + 1];
    ends[at] += sources[from + NODES + 1];
  }

  private solveAround(sources: Float64Array, from: number, ends: Float64Array): void {
    const { zRe, zIm } = this;
    const solutions = NEIGHBOURS.map(({ re, im }) => {
      const end = ends.slice();
      this.tune(zRe + re, zIm + im);
      this.substitute(sources, from, end, 0);
      return [this.re.slice(), this.im.slice(), end];
    });
    for (const [part, mean] of [this.re, this.im, ends].entries()) {
      mean.set(mean.map((_, k) => solutions.reduce((sum, parts) => sum + parts[part][k], 0) / solutions.length));
    }
    this.tune(zRe, zIm);
  }

  /**
   * Eliminates from the top down. False if a pivot is small. With e_k = q_{k+1}/q_k the continued fraction is a
   * recurrence for q, so that no step has to wait for a division. q grows by about e^|z| at most.
   */
  private eliminate(zRe: number, zIm: number): boolean {
    const { pivotRe, pivotIm } = this;
    const squareRe = zRe * zRe - zIm * zIm;
    const squareIm = 2 * zRe * zIm;
    const size = Math.sqrt(zRe * zRe + zIm * zIm);
    let re = 1;
    let im = 0;
    let aboveRe = 1;
    let aboveIm = 0;
    let regular = true;
    if (!(size <= LARGE)) ({ re: aboveRe, im: aboveIm } = this.pivotFromBelow());
    for (let k = size <= LARGE ? (NODES + 1 + 1.2 * size) | 0 : NODES; k >= 0; k--) {
      const weight = ODD[k] * ODD[k + 1];
      const nextRe = re + weight * (squareRe * aboveRe - squareIm * aboveIm) + (k === 0 ? zRe * re - zIm * im : 0);
      const nextIm = im + weight * (squareRe * aboveIm + squareIm * aboveRe) + (k === 0 ? zRe * im + zIm * re : 0);
      const norm = nextRe * nextRe + nextIm * nextIm;
      // Row 0 is small far to the left because the solution is large, and that is no fault of the elimination.
      if (k > 0 && !(norm > SMALL_PIVOT * SMALL_PIVOT * (re * re + im * im))) regular = false;
      if (k <= NODES) {
        const inverse = 1 / norm;
        pivotRe[k] = (re * nextRe + im * nextIm) * inverse;
        pivotIm[k] = (im * nextRe - re * nextIm) * inverse;
      }
      aboveRe = re;
      aboveIm = im;
      re = nextRe;
      im = nextIm;
    }
    return regular;
  }

  private substitute(sources: Float64Array, from: number, ends: Float64Array, at: number): void {
    const { re, im, pivotRe, pivotIm, zRe, zIm } = this;
    let yRe = 0;
    let yIm = 0;
    for (let k = NODES; k >= 0; k--) {
      const sumRe = sources[from + k] + ODD[k + 1] * (zRe * yRe - zIm * yIm) + (k === 0 ? ends[at] : 0);
      const sumIm = ODD[k + 1] * (zRe * yIm + zIm * yRe) + (k === 0 ? ends[at + 1] : 0);
      yRe = pivotRe[k] * sumRe - pivotIm[k] * sumIm;
      yIm = pivotRe[k] * sumIm + pivotIm[k] * sumRe;
      re[k] = yRe;
      im[k] = yIm;
    }
    ends[at] += sources[from + NODES + 1] - 2 * (zRe * yRe - zIm * yIm);
    ends[at + 1] -= 2 * (zRe * yIm + zIm * yRe);
    for (let k = 1; k < NODES; k++) {
      const factorRe = ODD[k - 1] * (zRe * pivotRe[k] - zIm * pivotIm[k]);
      const factorIm = ODD[k - 1] * (zRe * pivotIm[k] + zIm * pivotRe[k]);
      const nextRe = re[k] - (factorRe * yRe - factorIm * yIm);
      yIm = im[k] - (factorRe * yIm + factorIm * yRe);
      yRe = nextRe;
      re[k] = yRe;
      im[k] = yIm;
    }
  }

  /** e_{NODES+1}, upwards from z²·e₁/3 = z·coth z − 1. */
  private pivotFromBelow(): { re: number; im: number } {
    const { of, add, subtract, multiply, divide, scale, exp } = complex;
    const one = of(1);
    const z = scale(of(this.zRe, this.zIm), this.zRe < 0 ? -1 : 1);
    const square = multiply(z, z);
    const decay = exp(scale(z, -2));
    const inverse = divide(one, square);
    let { re, im } = subtract(multiply(z, divide(add(one, decay), subtract(one, decay))), one);
    for (let k = 0; k <= NODES; k++) {
      // From 1/e_k − 1 to e_{k+1}, and on to 1/e_{k+1} − 1.
      const weight = (2 * k + 1) * (2 * k + 3);
      const pivotRe = weight * (re * inverse.re - im * inverse.im);
      const pivotIm = weight * (re * inverse.im + im * inverse.re);
      const norm = 1 / (pivotRe * pivotRe + pivotIm * pivotIm);
      re = k < NODES ? pivotRe * norm - 1 : pivotRe;
      im = k < NODES ? -pivotIm * norm : pivotIm;
    }
    return { re, im };
  }
}
