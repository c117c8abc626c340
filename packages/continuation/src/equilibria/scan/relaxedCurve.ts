import { allFinite, dot, maxAbs, norm, orFailure, ScaledLu, SizelabError } from "@sizelab/numerics";
import { scaledDot, scaledSize } from "../../path/scaled.ts";
import { Chart, ROUND_OFF, termSizes, widthOf } from "./chart.ts";
import { SCAN } from "./tuning.ts";
import type { ScanOptions, SquareSystem } from "./types.ts";

/** Newton steps onto the curve from a prediction, and from a start that may be far from it. */
const MAX_ITERATIONS = { near: 7, far: 60 };
/** No Newton step changes an unknown by more than this multiple of its size. */
const LONGEST_CORRECTION = 2;
/** A width grows by at most this factor in a step, since a slope that passes through zero promises an infinite one. */
const WIDENING = 30;

/** An unknown at its peak is on its way to infinity if it grows at this share of the fastest relative change. */
const ESCAPING = 0.1;

/** A start is at next to zero if the unknown that moves fastest there is below this. */
const NEXT_TO_ZERO = 1e-25;
/** The relative change by which equations are tried for round-off. They pass once they have seven digits. */
const PROBE = 1e-6;

/** A point of the curve. */
export interface ScanNode {
  readonly state: Float64Array;
  /** The value of the omitted equation, and the size below which that has no sign. */
  readonly misfit: number;
  readonly noise: number;
  /** The tangent in the unknowns' own units, of any length, and the misfit's derivative along it. */
  readonly velocity: Float64Array;
  readonly rate: number;
  /** The sign of the Jacobian bordered by the tangent. It stays the same round a corner. */
  readonly orientation: number;
  /** The chart for a step from here. */
  readonly chart: Chart;
  /** The largest size that each unknown has had on the way here. */
  readonly peaks: Float64Array;
}

export function turnedRound(node: ScanNode): ScanNode {
  const { state, misfit, noise, velocity, rate, orientation, peaks, chart } = node;
  return {
    state,
    misfit,
    noise,
    velocity: velocity.map((entry) => -entry),
    rate: -rate,
    orientation: -orientation,
    peaks,
    chart,
  };
}

/** A node's unit tangent in a chart, and the misfit's slope along it. */
export function headingOf(node: ScanNode, chart: Chart): { tangent: Float64Array; slope: number } {
  const tangent = chart.sizesAt(node.state);
  for (let j = 0; j < tangent.length; j++) tangent[j] = node.velocity[j] / tangent[j];
  const length = norm(tangent);
  for (let j = 0; j < tangent.length; j++) tangent[j] /= length;
  return { tangent, slope: node.rate / length };
}

/** The solutions of all equations but one. */
export class RelaxedCurve {
  readonly system: SquareSystem;
  readonly positive: readonly boolean[];
  /** What the system threw during the last correction, if anything. */
  failure: SizelabError | undefined = undefined;
  private readonly omitted: number;
  private readonly residual: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly matrix: Float64Array;
  private readonly lu: ScaledLu;
  private readonly terms: Float64Array;
  /** Of the last Newton step: the step, the curve's tangent, and the misfit's gradient. */
  private readonly step: Float64Array;
  private readonly velocity: Float64Array;
  private readonly gradient: Float64Array;

  constructor(system: SquareSystem, { omitted, positive = [] }: ScanOptions) {
    const n = system.dimension;
    this.system = system;
    this.omitted = omitted;
    this.positive = Array.from({ length: n }, (_, j) => positive.includes(j));
    this.residual = new Float64Array(n);
    this.terms = new Float64Array(n);
    this.step = new Float64Array(n);
    this.velocity = new Float64Array(n);
    this.gradient = new Float64Array(n);
    this.jacobian = new Float64Array(n * n);
    this.matrix = new Float64Array(n * n);
    this.lu = new ScaledLu(n);
  }

  /**
   * Newton's method onto the curve. Each step is the shortest that solves the linearised equations (Moore–Penrose),
   * or with `held` it is at right angles to `direction`. The node heads along `direction`, which is in the chart of
   * `from`. Without `from`, the guess may be far off. With `converged` infinite, the guess stays where it is.
   */
  correct(
    guess: Float64Array,
    direction: Float64Array,
    from: ScanNode | undefined,
    { held = false, converged = SCAN.converged as number } = {},
  ): ScanNode | undefined {
    const { step, gradient } = this;
    const state = guess.slice();
    for (let left = from ? MAX_ITERATIONS.near : MAX_ITERATIONS.far; left > 0; left--) {
      if (!this.evaluate(state)) return undefined;
      const chart = from?.chart ?? this.chartAt(state, state.map(Math.abs));
      const sizes = chart.sizesAt(state);
      if (!this.findStep(state, sizes, direction, held)) return undefined;
      const size = scaledSize(step, sizes);
      const value = this.divided(this.residual, state);
      const change = dot(gradient, step);
      const noise = SCAN.noise * this.divided(this.terms, state);
      if (converged < Infinity) this.applyStep(state, step, Math.min(1, LONGEST_CORRECTION / size));
      chart.dropRoundOff(state);
      // Where the misfit is steep, even a short step changes it by more than its slope can tell.
      const foreseen = Math.abs(change) < SCAN.straightBend * Math.abs(value) || size < SCAN.noise;
      if (size < converged && (foreseen || converged === Infinity)) {
        return this.nodeAt(state, value + change, noise, sizes, chart, from);
      }
    }
    return undefined;
  }

  /** Straight after the last Newton step, which measured the unknowns by `sizes` in `chart`. */
  private nodeAt(
    state: Float64Array,
    misfit: number,
    noise: number,
    sizes: Float64Array,
    chart: Chart,
    from: ScanNode | undefined,
  ): ScanNode {
    const velocity = this.velocity.slice();
    const peaks = new Float64Array(state.length);
    const speed = scaledSize(velocity, sizes);
    let escapes = false;
    for (let j = 0; j < state.length; j++) {
      peaks[j] = Math.max(Math.abs(state[j]), from ? from.peaks[j] : 0);
      escapes ||=
        Math.abs(state[j]) === peaks[j] && (velocity[j] * state[j]) / (sizes[j] * sizes[j]) > ESCAPING * speed;
    }
    const kept = escapes ? peaks.map((peak, j) => (chart.isLinearIn(j) ? peak : 0)) : peaks;
    const rate = dot(this.gradient, velocity);
    const orientation = this.lu.determinantSign();
    return {
      state,
      misfit,
      noise,
      velocity,
      rate,
      orientation,
      peaks,
      chart: this.chartAt(state, kept, from && sizes),
    };
  }

  /**
   * A start at next to zero, moved out along its tangent until the equations are more than round-off there: until a small
   * change of the state changes them as the Jacobian says.
   */
  pastRoundOff(node: ScanNode): ScanNode {
    const { tangent } = headingOf(node, node.chart);
    const sizes = node.chart.sizesAt(node.state);
    const leading = tangent.findIndex((entry) => Math.abs(entry) === maxAbs(tangent));
    const along = (factor: number): Float64Array =>
      node.state.map((value, j) => value + factor * tangent[j] * sizes[j]);
    for (let factor = 1; sizes[leading] < NEXT_TO_ZERO && factor * sizes[leading] < 1 / NEXT_TO_ZERO; factor *= 1e3) {
      if (!this.isSmoothBetween(along(factor), along(factor * (1 + PROBE)))) continue;
      const direction = tangent.map((entry, j) => (j === leading ? Math.sign(entry) : 0));
      return (factor > 1 && this.correct(along(factor), direction, undefined, { held: true })) || node;
    }
    return node;
  }

  private isSmoothBetween(from: Float64Array, to: Float64Array): boolean {
    const n = from.length;
    if (!this.evaluate(to)) return false;
    const after = this.residual.slice();
    if (!this.evaluate(from)) return false;
    return after.every((value, i) => {
      const changes = to.map((entry, j) => this.jacobian[i * n + j] * (entry - from[j]));
      const miss = value - changes.reduce((sum, change) => sum + change, this.residual[i]);
      return Math.abs(miss) <= SCAN.straightBend * maxAbs(changes) + SCAN.noise * this.terms[i];
    });
  }

  private evaluate(state: Float64Array): boolean {
    const { system, residual, jacobian } = this;
    const outcome = orFailure(() => {
      system.residual(state, residual);
      system.jacobian(state, jacobian);
    });
    this.failure = outcome instanceof SizelabError ? outcome : undefined;
    if (this.failure) return false;
    termSizes(state, residual, jacobian, this.terms);
    if (!allFinite(this.terms)) this.failure = new SizelabError("steady-not-finite", "The equations are not finite.");
    return !this.failure;
  }

  /** The omitted equation's entry of `values`, over its unknown if that is positive. */
  private divided(values: Float64Array, state: Float64Array): number {
    return values[this.omitted] / (this.positive[this.omitted] ? state[this.omitted] : 1);
  }

  private findStep(state: Float64Array, sizes: Float64Array, direction: Float64Array, held: boolean): boolean {
    const { matrix, residual, omitted, positive, lu, step, velocity, gradient } = this;
    const n = state.length;
    matrix.set(this.jacobian);
    // The derivative of F_i/u_i, times u_i.
    for (let i = 0; i < n; i++) if (positive[i]) matrix[i * n + i] -= residual[i] / state[i];
    for (let j = 0; j < n; j++) {
      gradient[j] = matrix[omitted * n + j] / (positive[omitted] ? state[omitted] : 1);
      matrix[omitted * n + j] = direction[j] / sizes[j];
      velocity[j] = j === omitted ? 1 : 0;
      step[j] = j === omitted ? 0 : -residual[j];
    }
    if (!lu.factor(matrix, sizes)) return false;
    lu.solve(velocity);
    lu.solve(step);
    if (!held) {
      const along = scaledDot(step, velocity, sizes) / scaledDot(velocity, velocity, sizes);
      for (let j = 0; j < n; j++) step[j] -= along * velocity[j];
    }
    return allFinite(step) && allFinite(velocity);
  }

  private applyStep(state: Float64Array, step: Float64Array, share: number): void {
    for (let j = 0; j < state.length; j++) {
      if (this.positive[j]) state[j] *= Math.exp((share * step[j]) / state[j]);
      else if (Math.abs(state[j] + share * step[j]) < ROUND_OFF * Math.abs(state[j])) state[j] = 0;
      else state[j] += share * step[j];
    }
  }

  /**
   * Unknowns that tend to zero together keep rivalling each other, so a least width from their `peaks` lets them pass
   * through it. One that falls because another grows without bound is given no peak: it never reaches zero.
   */
  private chartAt(state: Float64Array, peaks: Float64Array, before?: Float64Array): Chart {
    const widths = new Float64Array(state.length);
    for (let j = 0; j < state.length; j++) {
      if (this.positive[j]) continue;
      const least = SCAN.vanished * peaks[j] || (state[j] === 0 ? 1 / SCAN.huge : 0);
      const most = before && state[j] !== 0 ? WIDENING * before[j] : Infinity;
      widths[j] = widthOf(j, state[j], this.jacobian, this.terms, least, most);
    }
    return new Chart(widths);
  }
}
