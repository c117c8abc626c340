import { type ConditionsAt, HAZARD, type PathFollower, SIZE } from "@sizelab/characteristics";
import type { Model } from "@sizelab/model";
import { BASIS, NODE_COUNT, NODES, placeOf, tabulate, WEIGHTS, within } from "./nodes.ts";
import { Weights } from "./weights.ts";

/** A span of time over which everything is one polynomial. */
export interface Window {
  readonly from: number;
  readonly to: number;
}

/**
 * What individuals add to the population's sums during a window: a row for each weight, and a last one for the outflux.
 *
 * One individual's part jumps when it is born, crosses a break or leaves, so it is not sampled but projected on the
 * polynomials: node i gets ∫ ℓ_i·f dt / ∫ ℓ_i dt. That is smooth in the individual's label, and sums by Gauss' rule.
 */
export class Projection {
  window: Window = { from: 0, to: 0 };
  private readonly follower: PathFollower;
  private readonly conditionsAt: ConditionsAt;
  private readonly weights: Weights;
  private readonly basis = new Float64Array(NODE_COUNT);
  private readonly state = new Float64Array(2);
  private readonly conditions: Float64Array;
  private readonly atNodes: Float64Array[];

  constructor(model: Model, follower: PathFollower, conditionsAt: ConditionsAt) {
    this.follower = follower;
    this.conditionsAt = conditionsAt;
    this.weights = new Weights(model);
    this.conditions = new Float64Array(model.conditionCount);
    this.atNodes = Array.from(NODES, () => new Float64Array(model.conditionCount));
  }

  /** Call it again whenever the conditions have changed. */
  begin(window: Window): void {
    this.window = window;
    for (const [j, out] of this.atNodes.entries()) this.conditionsAt(within(window.from, window.to, NODES[j]), out);
  }

  emptyRows(): number[][] {
    return Array.from({ length: this.weights.values.length + 1 }, () => tabulate(() => 0));
  }

  /** Adds `number` individuals that took the path which the follower has just recorded. */
  addLife(number: number, rows: number[][]): void {
    const { from, to } = this.window;
    for (const segment of this.follower.segments) {
      const whole = segment.from === from && segment.to === to;
      for (let q = 0; q < NODE_COUNT && segment.to > segment.from; q++) {
        const time = within(segment.from, segment.to, NODES[q]);
        if (!whole) this.conditionsAt(time, this.conditions);
        this.follower.trajectory.stateAt(Math.min(time, segment.to), this.state);
        const conditions = whole ? this.atNodes[q] : this.conditions;
        const weights = this.weights.checkedAt(segment.piece, this.state[SIZE], time, conditions);
        const alive = number * Math.exp(-this.state[HAZARD]);
        if (whole) {
          for (let k = 0; k < weights.length; k++) rows[k][q] += alive * weights[k];
          continue;
        }
        this.spread(time, (alive * WEIGHTS[q] * (segment.to - segment.from)) / 2);
        for (let k = 0; k < weights.length; k++) this.deposit(weights[k], rows[k]);
      }
    }
  }

  addExit(time: number, number: number, rows: number[][]): void {
    this.spread(time, number);
    this.deposit(1, rows[rows.length - 1]);
  }

  /** The projection of an impulse at a time, into `basis`. */
  private spread(time: number, amount: number): void {
    const { from, to } = this.window;
    BASIS.valuesAt(placeOf(from, to, time), this.basis);
    for (let i = 0; i < NODE_COUNT; i++) this.basis[i] *= (2 * amount) / (WEIGHTS[i] * (to - from));
  }

  private deposit(weight: number, row: number[]): void {
    for (let i = 0; i < NODE_COUNT; i++) row[i] += weight * this.basis[i];
  }
}
