import { FERTILITY, GROWTH, MORTALITY, type Model } from "@sizelab/model";
import type { ConditionsAt } from "./types.ts";

// The state along a characteristic. The last two are there only if derivatives are wanted.
export const SIZE = 0;
/** ∫ μ dt, so that F_S = exp(−hazard). */
export const HAZARD = 1;
/** log ∂X_S/∂ξ. The derivative itself overflows where growth draws all sizes together. */
export const LOG_STRETCH = 2;
/** ∂hazard/∂ξ. */
export const HAZARD_SLOPE = 3;

/** Rates are not held to their signs within this part of a piece from its ends, where round-off may flip them. */
const EDGE_MARGIN = 1e-9;

/** The ODE for size and survival, on one piece of the size range and one span of time without jumps. */
export class PathEquations {
  readonly dimension: number;
  piece = 0;
  /** The individual waits at an edge for growth to begin there. */
  resting = false;
  /** At the point last evaluated. */
  growth = 0;
  mortality = 0;

  private readonly model: Model;
  private readonly conditionsAt: ConditionsAt;
  private readonly conditions: Float64Array;
  private readonly rates: Float64Array;
  /** The entries of `rates` for each rate: its value, then any derivatives. */
  private readonly width: number;
  private earliest = -Infinity;
  private latest = Infinity;

  constructor(model: Model, conditionsAt: ConditionsAt, withDerivatives: boolean) {
    this.model = model;
    this.conditionsAt = conditionsAt;
    this.dimension = withDerivatives ? 4 : 2;
    this.width = withDerivatives ? 2 + model.conditionCount : 1;
    this.conditions = new Float64Array(model.conditionCount);
    this.rates = new Float64Array(model.rateCount * this.width);
  }

  /** Keeps evaluations strictly inside a span of time, so that it sees its own side of a jump at either end. */
  confineTo(from: number, to: number): void {
    const margin = Math.min(8 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to)), Math.abs(to - from) / 2);
    this.earliest = Math.min(from, to) + margin;
    this.latest = Math.max(from, to) - margin;
  }

  rightHandSide(time: number, state: Float64Array, out: Float64Array): void {
    this.evaluate(time, state[SIZE]);
    out[SIZE] = this.resting ? 0 : this.growth;
    out[HAZARD] = this.mortality;
    if (this.width === 1) return;
    const mortalitySlope = this.rates[MORTALITY * this.width + 1];
    out[LOG_STRETCH] = this.rates[GROWTH * this.width + 1];
    out[HAZARD_SLOPE] = mortalitySlope === 0 ? 0 : mortalitySlope * Math.exp(state[LOG_STRETCH]);
  }

  /** Sets {@link growth} and {@link mortality}. Throws an `InputError` if a rate is negative or not finite. */
  evaluate(time: number, size: number): void {
    const { model, piece } = this;
    const confined = this.readConditions(time);
    this.readRates(confined, size);
    const { growth, mortality } = this;
    if (growth >= 0 && mortality >= 0 && growth + mortality < Infinity && this.rates[FERTILITY * this.width] >= 0)
      return;
    const low = model.edges[piece];
    const high = model.edges[piece + 1];
    if (Math.min(size - low, high - size) > EDGE_MARGIN * (high - low)) {
      model.assertValidRates(piece, size, confined, this.conditions);
    } else if (!Number.isFinite(growth + mortality)) {
      // A step may reach past the end of the piece, where a formula need not make sense.
      this.readRates(confined, Math.min(Math.max(size, low), high));
    }
  }

  /** Writes `Model.switches`. */
  switches(time: number, size: number, out: Float64Array): void {
    this.model.switches(this.piece, size, this.readConditions(time), this.conditions, out);
  }

  /**
   * Moves on to a neighbouring piece. Size and hazard are continuous. Their derivatives jump, because the time of
   * crossing depends on the starting size ξ, with derivative −(∂X_S/∂ξ)/g.
   */
  cross(piece: number, time: number, state: Float64Array): void {
    const { growth, mortality } = this;
    this.piece = piece;
    if (this.width === 1) return;
    this.evaluate(time, state[SIZE]);
    state[HAZARD_SLOPE] += ((this.mortality - mortality) * Math.exp(state[LOG_STRETCH])) / growth;
    // Where growth stops at the break the ratio is zero. The floor keeps its logarithm finite.
    state[LOG_STRETCH] += Math.log(Math.max(this.growth / growth, Number.MIN_VALUE));
  }

  private readConditions(time: number): number {
    const confined = Math.min(Math.max(time, this.earliest), this.latest);
    this.conditionsAt(confined, this.conditions);
    return confined;
  }

  private readRates(time: number, size: number): void {
    const { model, piece, conditions, rates, width } = this;
    if (width === 1) model.rates(piece, size, time, conditions, rates);
    else model.rateGradients(piece, size, time, conditions, rates);
    this.growth = rates[GROWTH * width];
    this.mortality = rates[MORTALITY * width];
  }
}
