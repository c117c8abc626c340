import { ScaledLu, SizelabError } from "@sizelab/numerics";
import { copyOf } from "./copy.ts";
import type { Curve, Node } from "./curve.ts";
import { dropRoundOff, scaledSize } from "./scaled.ts";

const MAX_ITERATIONS = 14;
/** The matrix is renewed when a correction is more than this part of the one before. Empirical. */
const SLOW_CONTRACTION = 0.2;
/** One ratio of corrections can flatter the next, so no better contraction than this is counted on. */
const BEST_CONTRACTION = 0.1;
/** Corrections this small are the residual's noise if even a new matrix does not shrink them. */
const NOISE = 1e-8;
const ROUND_OFF = 1e-13;

/** The error allowed in an ordinary point, and in one that serves to locate a special point, in scaled unknowns. */
export const ORDINARY = 1e-10;
export const TIGHT = 1e-14;

/** Newton's method onto a curve within a hyperplane. It keeps its last factorisation for as long as that serves. */
export class Corrector {
  readonly curve: Curve;
  readonly lu: ScaledLu;
  /** The error that the problem threw during the last correction or linearisation, if any. */
  failure: SizelabError | undefined = undefined;
  private readonly matrix: Float64Array;
  private readonly step: Float64Array;
  /** The null vector of the Jacobian last factored. */
  private readonly kernel: Float64Array;
  /** Unknowns that are zero and whose equations read no others, as for an absent species. They stay exactly zero. */
  private absent: readonly number[] = [];
  private factored = false;

  constructor(curve: Curve) {
    this.curve = curve;
    this.lu = new ScaledLu(curve.size);
    this.matrix = new Float64Array(curve.size ** 2);
    this.step = new Float64Array(curve.size);
    this.kernel = new Float64Array(curve.size);
  }

  /** Factors the Jacobian at `point`, bordered by a `direction` that is not at right angles to the curve. */
  linearise(point: Float64Array, scale: Float64Array, direction: Float64Array, precise = false): boolean {
    const { matrix, kernel } = this;
    const last = this.curve.size - 1;
    this.factored = false;
    try {
      this.curve.jacobian(point, scale, matrix, precise);
    } catch (error) {
      return this.fail(error);
    }
    for (let j = 0; j <= last; j++) matrix[last * (last + 1) + j] = direction[j] / scale[j] / scale[j];
    if (!this.lu.factor(matrix, scale)) return false;
    kernel.fill(0)[last] = 1;
    this.absent = closedZeros(matrix, point, this.curve.dimension);
    this.solve(kernel);
    this.factored = true;
    return true;
  }

  /** The node at a solution, heading along `direction`. It takes over `point` and `scale`. */
  nodeAt(point: Float64Array, scale: Float64Array, direction: Float64Array, precise = false): Node | undefined {
    if (!this.linearise(point, scale, direction, precise)) return undefined;
    const tangent = copyOf(this.kernel);
    const size = scaledSize(tangent, scale);
    for (let j = 0; j < tangent.length; j++) tangent[j] /= size;
    const logVolume = this.lu.logAbsDeterminant() + Math.log(size);
    const invaders = this.absent.filter((j) => growsAlone(this.matrix, j, point.length));
    return { point, tangent, scale, orientation: this.lu.determinantSign(), logVolume, invaders };
  }

  /** Makes the next correction start with a new Jacobian. */
  forget(): void {
    this.factored = false;
  }

  /** Moves `point` onto the curve at right angles to `direction`. False if that does not converge. */
  correct(point: Float64Array, scale: Float64Array, direction: Float64Array, tolerance: number): boolean {
    const { step } = this;
    this.failure = undefined;
    let before = Infinity;
    let renewals = 0;
    let lastRenewal = Number.NaN;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const renewed = !this.factored;
      if (renewed && !this.linearise(point, scale, direction)) return false;
      const size = this.findStep(point, scale, direction);
      if (Number.isNaN(size)) return false;
      const contraction = size / before;
      const stuck = contraction > SLOW_CONTRACTION && size < (lastRenewal === iteration - 1 ? NOISE : ROUND_OFF);
      if (renewed) lastRenewal = iteration;
      if (!stuck && renewed && ++renewals > 2 && contraction >= 1 && size > NOISE) return false;
      if (contraction < 1 || renewed) {
        for (let j = 0; j < point.length; j++) point[j] -= step[j];
        before = size;
      }
      const left = iteration === 0 || contraction > SLOW_CONTRACTION ? 1 : Math.max(contraction, BEST_CONTRACTION);
      if (stuck || size * left < tolerance) {
        dropRoundOff(point, scale, this.curve.dimension);
        return !stuck || size < ORDINARY || this.isWithinNoise(point, scale, direction);
      }
      if (contraction > SLOW_CONTRACTION && !(renewed && size < NOISE)) this.forget();
    }
    return false;
  }

  /** Beside an infinite slope, corrections are as small as noise too, and the last may have jumped off the curve. */
  private isWithinNoise(point: Float64Array, scale: Float64Array, direction: Float64Array): boolean {
    return this.linearise(point, scale, direction) && this.findStep(point, scale, direction) < NOISE;
  }

  /** The Newton step and its size. A multiple of the null vector puts it in the hyperplane, whatever the border was. */
  private findStep(point: Float64Array, scale: Float64Array, direction: Float64Array): number {
    const { step, kernel } = this;
    try {
      this.curve.residual(point, step);
    } catch (error) {
      this.fail(error);
      return Number.NaN;
    }
    step[step.length - 1] = 0;
    this.solve(step);
    const size = projectAlong(kernel, step, direction, scale);
    return size < Infinity ? size : Number.NaN;
  }

  /** Pivoting would leak round-off into the absent unknowns, and give an empty population a sign. */
  private solve(vector: Float64Array): void {
    const { absent } = this;
    const undisturbed = absent.length > 0 && absent.every((j) => vector[j] === 0);
    this.lu.solve(vector);
    if (undisturbed) for (const j of absent) vector[j] = 0;
  }

  private fail(error: unknown): false {
    if (!(error instanceof SizelabError)) throw error;
    this.failure = error;
    return false;
  }
}

/** Subtracts the multiple of `along` that puts `vector` at right angles to `normal`, and returns the size left. */
function projectAlong(along: Float64Array, vector: Float64Array, normal: Float64Array, scale: Float64Array): number {
  let excess = 0;
  let unit = 0;
  for (let j = 0; j < vector.length; j++) {
    const weight = normal[j] / scale[j] / scale[j];
    excess += weight * vector[j];
    unit += weight * along[j];
  }
  const multiple = excess / unit;
  for (let j = 0; j < vector.length; j++) vector[j] -= multiple * along[j];
  return scaledSize(vector, scale);
}

/** Whether a row of the matrix has a positive entry on the diagonal, and no other. */
function growsAlone(matrix: Float64Array, row: number, size: number): boolean {
  const entries = matrix.subarray(row * size, (row + 1) * size);
  return entries[row] > 0 && entries.every((entry, j) => entry === 0 || j === row);
}

/** The largest set of zero states whose rows of the matrix have entries in their own columns alone. */
function closedZeros(matrix: Float64Array, point: Float64Array, dimension: number): readonly number[] {
  if (!point.includes(0)) return [];
  const size = point.length;
  const zeros: number[] = [];
  const others: number[] = [];
  for (let j = 0; j < size; j++) (j < dimension && point[j] === 0 ? zeros : others).push(j);
  // The list grows while it is walked.
  for (const column of others) {
    for (let k = zeros.length - 1; k >= 0; k--) {
      if (matrix[zeros[k] * size + column] !== 0) others.push(...zeros.splice(k, 1));
    }
  }
  return zeros;
}
