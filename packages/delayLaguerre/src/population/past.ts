import { GROWTH, MORTALITY, type Model } from "@sizelab/model";
import { Histories } from "../history/histories.ts";
import type { HistoryKind, Mesh } from "../history/mesh.ts";

/** The birth rate is the first variable. */
export const BIRTHS = 0;

/**
 * The variables of a model's delay equations, and the conditions they imply at a moment in the past.
 *
 * A condition is *remembered* if growth or mortality reads it, for then its past shapes the present population. A
 * remembered environment variable follows a delay differential equation, and a remembered integral or outflux a renewal
 * equation. The other environment variables need no history, and the other integrals are no variables at all.
 */
export class Past {
  readonly histories: Histories;
  /** The remembered conditions. */
  readonly remembered: readonly number[];
  /** The condition behind each variable after the birth rate. The environment comes last. */
  readonly conditionOf: readonly number[];
  /** The variable behind each condition, or −1. */
  readonly variableOf: readonly number[];
  /** The remembered conditions at the lag last given to {@link recall}, and the time then. */
  readonly conditions: Float64Array;
  time = 0;
  model: Model;
  now = 0;
  /**
   * Zero for a condition that cannot be negative, and otherwise −∞. It keeps the errors of the distant past from making
   * such a condition negative, where a rate like S/(1 + S) has its pole.
   */
  readonly floors: Float64Array;

  constructor(model: Model, mesh: Mesh) {
    const { reads } = model.structure;
    const count = model.environment.length;
    this.model = model;
    this.remembered = [...new Set([...reads[GROWTH], ...reads[MORTALITY]])];
    this.conditionOf = [...this.remembered.filter((c) => c >= count), ...model.environment.keys()];
    const kindOf = (c: number): HistoryKind =>
      c >= count ? "renewal" : this.remembered.includes(c) ? "differential" : "memoryless";
    this.histories = new Histories(mesh, ["renewal", ...this.conditionOf.map(kindOf)], 1);
    this.conditions = new Float64Array(model.conditionCount);
    this.floors = new Float64Array(model.conditionCount).fill(-Infinity);
    this.variableOf = Array.from(this.conditions, (_, c) => this.conditionOf.indexOf(c) + 1 || -1);
  }

  /** The state in which the birth rate and the conditions have always been the same. */
  constantState(birthRate: number, conditions: ArrayLike<number>): Float64Array {
    return this.histories.constantState([birthRate, ...this.conditionOf.map((c) => conditions[c])]);
  }

  /** Loads a state, and sets {@link conditions} to the levels of its histories. */
  load(time: number, state: Float64Array): void {
    this.now = time;
    this.histories.load(state);
    for (const c of this.remembered) this.conditions[c] = this.histories.level(this.variableOf[c]);
  }

  /** Before time zero, rates that read the time stay as they are at zero. */
  recall(lag: number): void {
    const { histories, remembered, conditions, floors, variableOf } = this;
    this.time = Math.max(0, this.now - lag);
    if (remembered.length > 0) histories.lookAt(lag);
    for (let k = 0; k < remembered.length; k++) {
      const c = remembered[k];
      conditions[c] = Math.max(floors[c], histories.read(variableOf[c]));
    }
  }

  /** Whether the last {@link recall} raised a condition to its floor, so that it does not move with the history. */
  isFloored(c: number): boolean {
    return this.conditions[c] === this.floors[c] && this.histories.read(this.variableOf[c]) < this.floors[c];
  }

  birthRate(lag: number): number {
    this.histories.lookAt(lag);
    return this.histories.read(BIRTHS);
  }
}
