import { type Complex, complex, Differences, SolverError } from "@sizelab/numerics";
import { stateScales } from "../equilibria/scales.ts";
import type { ParameterRange } from "../equilibria/types.ts";
import { type Curve, inward, type Limit, limitOf, parameterScale } from "../path/curve.ts";
import type { SteadyProblem } from "../problem.ts";
import { BorderedTest } from "./borderedTest.ts";
import type { CriticalStart } from "./types.ts";

/** A Hopf curve stops at this part of its first frequency. The parameters are then within ω² of their limit. */
const LEAST_FREQUENCY = 1e-5;

/**
 * F = 0 and g = 0, where g is zero if iω is a root. A point is the state, two parameters and, for a Hopf curve, ω.
 * The second Hopf equation is Im g/ω = 0, which the fold curve, at ω = 0, does not satisfy.
 *
 * Branch points last under a change of a second parameter because some unknowns can stay zero, as an absent species
 * does. Their equations are replaced by "it is zero"; what is left has a regular solution. Their own block of the
 * Jacobian gives g, since the rest may be singular too: two consumers of one resource coexist along a line of states.
 */
export class CriticalEquations implements Curve {
  readonly size: number;
  readonly dimension: number;
  readonly limits: readonly Limit[];
  readonly jumps = true;
  /** The start, as a point, and the scale of each unknown there. */
  readonly start: Float64Array;
  readonly startScale: Float64Array;
  private readonly problem: SteadyProblem;
  private readonly oscillates: boolean;
  private readonly absent: readonly number[];
  /** Undefined where g is the problem's own characteristic function. */
  private readonly bordered: BorderedTest | undefined;
  private readonly current: Float64Array;
  private readonly state: Float64Array;
  private readonly parameters: Float64Array;
  private readonly value: Float64Array;
  private readonly testValue = new Float64Array(2);
  private readonly stateJacobian: Float64Array;
  private readonly gradient: readonly [Float64Array, Float64Array];
  private readonly differences: Differences;
  private readonly testDifferences: Differences;

  constructor(problem: SteadyProblem, start: CriticalStart, ranges: readonly ParameterRange[]) {
    const n = problem.dimension;
    this.problem = problem;
    this.oscillates = start.type === "hopf";
    this.dimension = n;
    const frequency = this.oscillates ? [start.frequency] : [];
    this.start = Float64Array.of(...start.state, start.parameters[0], start.parameters[1], ...frequency);
    this.size = this.start.length;
    this.limits = [
      ...ranges.map(({ from, to }, k) => limitOf(n + k, from, to)),
      ...frequency.map((first) => limitOf(n + 2, LEAST_FREQUENCY * first, Infinity)),
    ];
    this.absent = start.type === "branch" ? [...start.state.keys()].filter((j) => start.state[j] === 0) : [];
    if (start.type === "branch" && this.absent.length === 0) {
      throw new SolverError("isolated-branch-point", "No unknown is zero at this branch point, so it need not last.");
    }
    const among = start.type === "branch" ? this.absent : [...start.state.keys()];
    this.bordered = this.oscillates && problem.characteristic ? undefined : new BorderedTest(problem, this.size, among);
    this.current = new Float64Array(this.size);
    this.state = this.current.subarray(0, n);
    this.parameters = this.current.subarray(n, n + 2);
    this.value = new Float64Array(n);
    this.stateJacobian = new Float64Array(n * n);
    this.gradient = [new Float64Array(this.size), new Float64Array(this.size)];
    this.differences = new Differences(this.size, n, (point, out) => this.evaluate(point, out));
    this.testDifferences = new Differences(this.size, 2, (point, out) => this.evaluateTest(point, out));
    this.startScale = this.scaleAt(this.start);
  }

  anchor(point: Float64Array, scale: Float64Array): void {
    this.bordered?.anchor(point, scale);
  }

  residual(point: Float64Array, out: Float64Array): void {
    const { dimension: n, value, testValue } = this;
    this.evaluate(point, value);
    out.set(value);
    if (this.absent.some((j) => value[j] !== 0)) {
      throw new SolverError("isolated-branch-point", "What is zero at this branch point does not stay zero.");
    }
    this.evaluateTest(point, testValue);
    out[n] = testValue[0];
    if (this.oscillates) out[n + 1] = testValue[1];
  }

  jacobian(point: Float64Array, scale: Float64Array, out: Float64Array): void {
    const { dimension: n, size, stateJacobian, gradient } = this;
    out.fill(0);
    this.evaluate(point, this.value);
    this.problem.jacobian(this.state, this.parameters, stateJacobian);
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) out[i * size + j] = stateJacobian[i * n + j];
    for (let j = n; j < n + 2; j++) {
      const slope = this.differences.oneSided(point, j, this.signedScale(point, scale, j), this.value);
      for (let i = 0; i < n; i++) out[i * size + j] = slope[i];
    }
    if (this.bordered) this.borderedGradient(this.bordered, point, scale);
    else this.differenceGradient(point, scale);
    out.set(gradient[0], n * size);
    if (this.oscillates) out.set(gradient[1], (n + 1) * size);
    for (const j of this.absent) {
      for (let k = 0; k < size; k++) out[j * size + k] = out[k * size + j] = 0;
      out[j * size + j] = 1;
    }
  }

  private evaluate(point: Float64Array, out: Float64Array): void {
    this.current.set(point);
    this.problem.residual(this.state, this.parameters, out);
  }

  private evaluateTest(point: Float64Array, out: Float64Array): void {
    const frequency = this.oscillates ? point[this.dimension + 2] : 1;
    this.current.set(point);
    const value =
      this.bordered?.value(point) ??
      this.problem.characteristic?.(this.state, this.parameters, complex.of(0, frequency));
    out[0] = value?.re ?? Number.NaN;
    out[1] = (value?.im ?? Number.NaN) / frequency;
  }

  private differenceGradient(point: Float64Array, scale: Float64Array): void {
    const { testValue, gradient } = this;
    this.evaluateTest(point, testValue);
    // ω comes first, while whatever the problem remembers of this state is still of use.
    for (let j = this.size - 1; j >= 0; j--) {
      const slope = this.testDifferences.oneSided(point, j, this.signedScale(point, scale, j), testValue);
      gradient[0][j] = slope[0];
      gradient[1][j] = slope[1];
    }
  }

  private borderedGradient(test: BorderedTest, point: Float64Array, scale: Float64Array): void {
    const { dimension: n, gradient, absent } = this;
    const value = test.prepareGradient(point);
    const put = (j: number, slope: Complex): void => {
      gradient[0][j] = slope.re;
      gradient[1][j] = slope.im;
    };
    // At a branch point the null vector leads to the absent unknowns, whose scale is a guess.
    if (absent.length === 0) test.stateGradient(gradient);
    for (let j = absent.length === 0 ? n : 0; j < n + 2; j++) {
      if (!absent.includes(j)) put(j, test.slope(j, this.signedScale(point, scale, j)));
    }
    if (!this.oscillates) return;
    const frequency = point[n + 2];
    put(n + 2, complex.subtract(test.frequencySlope(), complex.of(0, value.im / frequency)));
    for (let j = 0; j < this.size; j++) gradient[1][j] /= frequency;
  }

  private signedScale(point: Float64Array, scale: Float64Array, index: number): number {
    const limit = this.limits[index - this.dimension];
    return limit ? scale[index] * inward(limit, point[index]) : scale[index];
  }

  private scaleAt(point: Float64Array): Float64Array {
    const { dimension: n, value } = this;
    const scale = point.slice();
    const forcing = new Float64Array(n);
    this.evaluate(point, value);
    for (let j = n; j < n + 2; j++) {
      scale[j] = parameterScale(this.limits[j - n], point[j]);
      const slope = this.differences.oneSided(point, j, this.signedScale(point, scale, j), value);
      for (let i = 0; i < n; i++) forcing[i] += Math.abs(slope[i]) * scale[j];
    }
    scale.set(stateScales(this.problem, point.slice(0, n), point.slice(n, n + 2), forcing));
    return scale;
  }
}
