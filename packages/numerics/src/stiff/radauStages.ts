import { ComplexLuFactorization } from "../linear/complexLu.ts";
import { LuFactorization } from "../linear/lu.ts";
import type { RightHandSide } from "../ode/types.ts";
import type { ErrorNorm } from "./errorNorm.ts";

// The constants of Hairer and Wanner's RADAU5. T turns the inverse of the Butcher matrix into one real eigenvalue,
// GAMMA, and the pair ALPHA ± i·BETA.
const ROOT_SIX = Math.sqrt(6);
const NODES = [(4 - ROOT_SIX) / 10, (4 + ROOT_SIX) / 10, 1];
const ERROR_WEIGHTS = [-(13 + 7 * ROOT_SIX) / 3, (-13 + 7 * ROOT_SIX) / 3, -1 / 3];
const GAMMA = 3.637834252744496;
const ALPHA = 2.681082873627752;
const BETA = 3.050430199247411;
const T = [
  [0.09123239487089295, -0.1412552950209542, -0.030029194105147424],
  [0.241717932707107, 0.20412935229379994, 0.3829421127572619],
  [0.966048182615093, 1, 0],
];
const T_INVERSE = [
  [4.325579890063155, 0.33919925181580984, 0.5417705399358749],
  [-4.178718591551905, -0.32768282076106237, 0.47662355450055044],
  [-0.5028726349457868, 2.571926949855605, -0.5960392048282249],
];

/** The slope at the end of a step of unit length, from its divided differences. */
const END_SLOPE = [1, 1 - NODES[1], (1 - NODES[1]) * (1 - NODES[0])];

const MAX_ITERATIONS = 8;
/** Newton's method stops when what is left of its error is this part of the tolerance. */
const NEWTON_TOLERANCE = 0.01;

type Triple = readonly Float64Array[];

function combine(weights: readonly number[], [a, b, c]: Triple, out: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = weights[0] * a[i] + weights[1] * b[i] + weights[2] * c[i];
}

/** The implicit equations of one Radau step, solved by simplified Newton iteration, and the last step's polynomial. */
export class RadauStages {
  factorisations = 0;
  /** The factor by which the last Newton iteration shrank. */
  contraction = 0;
  private readonly rightHandSide: RightHandSide;
  private readonly norm: ErrorNorm;
  private readonly jacobian: Float64Array;
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;
  private readonly realLu: LuFactorization;
  private readonly complexLu: ComplexLuFactorization;
  /** Z: each stage less the state at the start. W is T⁻¹·Z. */
  private readonly z: Triple;
  private readonly w: Triple;
  private readonly slopes: Triple;
  private readonly corrections: Triple;
  /** Divided differences of the last accepted step, from its end backwards. */
  private readonly differences: Triple;
  private readonly point: Float64Array;
  /** The step for which the matrices are factored, and the last accepted one. Zero for none. */
  private factoredStep = 0;
  private acceptedStep = 0;

  constructor(rightHandSide: RightHandSide, n: number, norm: ErrorNorm) {
    const triple = (length: number): Triple => NODES.map(() => new Float64Array(length));
    this.rightHandSide = rightHandSide;
    this.norm = norm;
    [this.jacobian, this.real, this.imaginary] = triple(n * n);
    this.realLu = new LuFactorization(n);
    this.complexLu = new ComplexLuFactorization(n);
    this.z = triple(n);
    this.w = triple(n);
    this.slopes = triple(n);
    this.corrections = triple(n);
    this.differences = triple(n);
    this.point = new Float64Array(n);
  }

  forget(): void {
    this.acceptedStep = 0;
  }

  /** The matrix into which the caller writes a new Jacobian. */
  replaceJacobian(): Float64Array {
    this.factoredStep = 0;
    return this.jacobian;
  }

  /** False if Newton's method does not converge. It starts from the last step's polynomial. */
  solve(time: number, state: Float64Array, step: number): boolean {
    if (step !== this.factoredStep && !this.factor(step)) return false;
    const { z, w } = this;
    for (let s = 0; s < 3; s++) this.addChange(NODES[s] * step, z[s].fill(0));
    for (let s = 0; s < 3; s++) combine(T_INVERSE[s], z, w[s]);
    let before = Number.NaN;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const size = this.iterate(time, state, step);
      this.contraction = iteration === 0 ? 0 : size / before;
      if (size <= NEWTON_TOLERANCE) return true;
      if (!(this.contraction < 0.9)) return false;
      if (iteration > 0 && size * this.contraction <= NEWTON_TOLERANCE * (1 - this.contraction)) return true;
      before = size;
    }
    return false;
  }

  /**
   * The embedded error estimate, filtered so that stiff components do not inflate it. The filter also hides how badly
   * they are interpolated, so the kink between the last step's polynomial and this one's has to be small as well.
   */
  error(state: Float64Array, slope: Float64Array): number {
    const { factoredStep: step, acceptedStep } = this;
    const [defect, estimate, kink] = this.corrections;
    combine(ERROR_WEIGHTS, this.z, defect);
    for (let i = 0; i < state.length; i++) estimate[i] = slope[i] + defect[i] / step;
    this.realLu.solve(estimate);
    const error = this.norm.of(estimate, state, this.z[2]);
    if (acceptedStep === 0) return error;
    combine(END_SLOPE, this.differences, kink);
    for (let i = 0; i < state.length; i++) kink[i] = ((kink[i] * step) / acceptedStep + defect[i]) / GAMMA;
    return Math.max(error, this.norm.of(kink, state, this.z[2]));
  }

  /** Moves `state` to the end of the step that was last solved. */
  accept(state: Float64Array): void {
    const { z, differences } = this;
    const [first, second] = NODES;
    for (let i = 0; i < state.length; i++) {
      const middle = (z[0][i] - z[1][i]) / (first - second);
      differences[0][i] = (z[1][i] - z[2][i]) / (second - 1);
      differences[1][i] = (middle - differences[0][i]) / (first - 1);
      differences[2][i] = differences[1][i] - (middle - z[0][i] / first) / second;
      state[i] += z[2][i];
    }
    this.acceptedStep = this.factoredStep;
  }

  /** Adds what the last accepted step's polynomial gains between its end and `offset` later. */
  addChange(offset: number, out: Float64Array): void {
    if (this.acceptedStep === 0) return;
    const s = offset / this.acceptedStep;
    const [a, b, c] = this.differences;
    for (let i = 0; i < out.length; i++) out[i] += s * (a[i] + (s + 1 - NODES[1]) * (b[i] + (s + 1 - NODES[0]) * c[i]));
  }

  private factor(step: number): boolean {
    const { jacobian, real, imaginary } = this;
    const n = this.point.length;
    const setDiagonal = (value: number): void => {
      for (let i = 0; i < real.length; i += n + 1) real[i] = value / step - jacobian[i];
    };
    this.factorisations++;
    for (let i = 0; i < real.length; i++) real[i] = -jacobian[i];
    for (let i = 0; i < real.length; i += n + 1) imaginary[i] = BETA / step;
    setDiagonal(GAMMA);
    const regular = this.realLu.factor(real);
    setDiagonal(ALPHA);
    this.factoredStep = regular && this.complexLu.factor(real, imaginary) ? step : 0;
    return this.factoredStep !== 0;
  }

  private evaluate(time: number, state: Float64Array, change: Float64Array, out: Float64Array): void {
    const { point } = this;
    for (let i = 0; i < point.length; i++) point[i] = state[i] + change[i];
    this.rightHandSide(time, point, out);
  }

  /** One Newton step. Returns the norm of its correction. */
  private iterate(time: number, state: Float64Array, step: number): number {
    const { z, w, slopes, corrections } = this;
    for (let s = 0; s < 3; s++) this.evaluate(time + NODES[s] * step, state, z[s], slopes[s]);
    for (let s = 0; s < 3; s++) combine(T_INVERSE[s], slopes, corrections[s]);
    for (let i = 0; i < state.length; i++) {
      corrections[0][i] -= (GAMMA * w[0][i]) / step;
      corrections[1][i] -= (ALPHA * w[1][i] - BETA * w[2][i]) / step;
      corrections[2][i] -= (BETA * w[1][i] + ALPHA * w[2][i]) / step;
    }
    this.realLu.solve(corrections[0]);
    this.complexLu.solve(corrections[1], corrections[2]);
    for (let s = 0; s < 3; s++) for (let i = 0; i < state.length; i++) w[s][i] += corrections[s][i];
    for (let s = 0; s < 3; s++) combine(T[s], w, z[s]);
    let size = 0;
    for (const correction of corrections) size = Math.max(size, this.norm.of(correction, state, z[2]));
    return size;
  }
}
