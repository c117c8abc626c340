import {
  type Complex,
  ComplexLuFactorization,
  complex,
  differenceStep,
  dot,
  maxAbs,
  SolverError,
} from "@sizelab/numerics";
import { scaledDistance } from "../path/scaled.ts";
import type { SteadyProblem } from "../problem.ts";

/** Null vectors found within this distance, in scaled unknowns, are good enough as borders. */
const NEARBY = 0.3;

/** Real and imaginary parts. */
type Pair = readonly [Float64Array, Float64Array];
const pairOf = (size: number): Pair => [new Float64Array(size), new Float64Array(size)];

/**
 * A function g that is zero exactly where iω is an eigenvalue of the Jacobian J, at the cost of one LU:
 *
 *     ⎡J − iω  b⎤ ⎡v⎤   ⎡0⎤
 *     ⎣  cᵀ    0⎦ ⎣g⎦ = ⎣1⎦ ,   dg = −wᵀ·d(J − iω)·v,
 *
 * where w solves the transposed system (a minimally augmented system: Govaerts, Numerical Methods for Bifurcations of
 * Dynamical Equilibria). The borders b and c are real, so that g(−ω) is the conjugate of g(ω).
 * A point is the state, two parameters and, if it is longer than that, ω. J may be confined to a diagonal block.
 */
export class BorderedTest {
  private readonly problem: SteadyProblem;
  /** The unknowns of the block. */
  private readonly among: readonly number[];
  private readonly lu: ComplexLuFactorization;
  private readonly matrix: Pair;
  /** c and b, and v and w, all in the units of `scale`. */
  private readonly borders: Pair;
  private readonly right: Pair;
  private readonly left: Pair;
  private readonly scale: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly movedJacobian: Float64Array;
  private readonly moved: Float64Array;
  private readonly state: Float64Array;
  private readonly parameters: Float64Array;
  /** wᵀ times a derivative of J. */
  private readonly response: Pair;
  /** Where `left` and `right` were last found together. */
  private readonly solvedAt: Float64Array;

  constructor(problem: SteadyProblem, size: number, among: readonly number[]) {
    const n = problem.dimension;
    this.problem = problem;
    this.among = among;
    this.lu = new ComplexLuFactorization(n + 1);
    this.matrix = pairOf((n + 1) ** 2);
    this.borders = pairOf(n + 1);
    this.right = pairOf(n + 1);
    this.left = pairOf(n + 1);
    this.response = pairOf(n + 1);
    this.scale = new Float64Array(size);
    [this.jacobian, this.movedJacobian] = pairOf(n * n);
    this.moved = new Float64Array(size);
    this.state = this.moved.subarray(0, n);
    this.parameters = this.moved.subarray(n, n + 2);
    this.solvedAt = new Float64Array(size).fill(Number.NaN);
  }

  /** Takes the null vectors as the new borders, which keeps the bordered matrix far from singular. */
  anchor(point: Float64Array, scale: Float64Array): void {
    this.scale.set(scale);
    if (!(scaledDistance(point, this.solvedAt, scale) < NEARBY)) {
      // Any borders will do for a start that no symmetry makes special.
      for (const border of this.borders) for (const j of this.among) border[j] = 2 + Math.sin(j + 1);
      this.prepareGradient(point);
    }
    writeMajorAxis(this.right, this.borders[0]);
    writeMajorAxis(this.left, this.borders[1]);
  }

  value(point: Float64Array): Complex {
    const n = this.problem.dimension;
    this.moved.set(point);
    this.problem.jacobian(this.state, this.parameters, this.jacobian);
    this.solve(point, n + 1, 1, this.right);
    return complex.of(this.right[0][n], this.right[1][n]);
  }

  /** g, and all that the three kinds of derivative below need. */
  prepareGradient(point: Float64Array): Complex {
    const value = this.value(point);
    this.solve(point, 1, this.problem.dimension + 1, this.left);
    this.solvedAt.set(point);
    return value;
  }

  /** ∂g/∂ω = i·wᵀv. */
  frequencySlope(): Complex {
    const { re, im } = this.timesRight(this.left);
    return complex.of(-im, re);
  }

  /** The derivative in one state or parameter, for one more Jacobian. The step has the sign of `scale`. */
  slope(index: number, scale: number): Complex {
    const { moved, solvedAt } = this;
    moved.set(solvedAt);
    moved[index] += differenceStep(solvedAt[index], scale);
    this.respond(moved[index] - solvedAt[index]);
    return complex.scale(this.timesRight(this.response), -1);
  }

  /** The derivatives in all states for two more Jacobians: second derivatives commute, so J is moved along v. */
  stateGradient([re, im]: Pair): void {
    const { moved, solvedAt, response, scale } = this;
    const n = this.problem.dimension;
    re.fill(0);
    im.fill(0);
    this.right.forEach((direction, part) => {
      const size = maxAbs(direction.subarray(0, n));
      if (size === 0) return;
      const step = differenceStep(0, 1) / size;
      moved.set(solvedAt);
      for (let j = 0; j < n; j++) moved[j] += step * direction[j] * scale[j];
      this.respond(step);
      for (let j = 0; j < n; j++) {
        re[j] -= (part === 0 ? response[0][j] : -response[1][j]) / scale[j];
        im[j] -= (part === 0 ? response[1][j] : response[0][j]) / scale[j];
      }
    });
  }

  /** wᵀ·(J(moved) − J)/step, in the units of `scale`. */
  private respond(step: number): void {
    const { jacobian, movedJacobian, left, scale } = this;
    const n = this.problem.dimension;
    const [re, im] = this.response;
    this.problem.jacobian(this.state, this.parameters, movedJacobian);
    re.fill(0);
    im.fill(0);
    for (let i = 0; i < n; i++) {
      const weightRe = left[0][i] / (scale[i] * step);
      const weightIm = left[1][i] / (scale[i] * step);
      for (let j = 0, at = i * n; j < n; j++, at++) {
        const change = (movedJacobian[at] - jacobian[at]) * scale[j];
        re[j] += weightRe * change;
        im[j] += weightIm * change;
      }
    }
  }

  /** The product with v, over the states alone. */
  private timesRight(row: Pair): Complex {
    const n = this.problem.dimension;
    const [re, im] = row.map((part) => part.subarray(0, n));
    const [vRe, vIm] = this.right;
    return complex.of(dot(re, vRe) - dot(im, vIm), dot(re, vIm) + dot(im, vRe));
  }

  /** Entry (i, j) is stored at i·down + j·across, so that one routine serves the system and its transpose. */
  private solve(point: Float64Array, down: number, across: number, out: Pair): void {
    const { jacobian, scale, borders, among } = this;
    const n = this.problem.dimension;
    const [re, im] = this.matrix;
    for (let i = 0; i < n; i++) re[i * (n + 2)] = 1;
    for (const i of among) {
      const inverse = 1 / scale[i];
      for (const j of among) re[i * down + j * across] = jacobian[i * n + j] * scale[j] * inverse;
      re[n * down + i * across] = borders[0][i];
      re[i * down + n * across] = borders[1][i];
      im[i * (n + 2)] = point.length > n + 2 ? -point[n + 2] : 0;
    }
    if (!this.lu.factor(re, im)) {
      throw new SolverError("multiple-root", "The root on the imaginary axis is not simple, or J is not finite.");
    }
    out[0].fill(0)[n] = 1;
    this.lu.solve(out[0], out[1].fill(0));
  }
}

/** The longest real part that a null vector has at any phase, at unit size. The last entry, g, is left out. */
function writeMajorAxis([re, im]: Pair, out: Float64Array): void {
  const n = out.length - 1;
  let [cross, excess] = [0, 0];
  for (let j = 0; j < n; j++) {
    cross += 2 * re[j] * im[j];
    excess += re[j] ** 2 - im[j] ** 2;
  }
  const phase = Math.atan2(cross, excess) / 2;
  const [cosine, sine] = [Math.cos(phase), Math.sin(phase)];
  for (let j = 0; j < n; j++) out[j] = cosine * re[j] + sine * im[j];
  out[n] = 0;
  const size = maxAbs(out);
  for (let j = 0; j < n; j++) out[j] /= size;
}
