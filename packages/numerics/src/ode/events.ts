import { findRoot } from "../findRoot.ts";
import type { OdeStepper } from "./types.ts";

/** Writes functions whose changes of sign are the events. */
export type EventFunctions = (time: number, state: Float64Array, out: Float64Array) => void;

export interface EventOptions {
  /**
   * At how many evenly spaced points of a step the signs are looked at, its end included. Two crossings between
   * neighbouring points go unseen. More than one point needs the dense output of every step. @defaultValue 1
   */
  readonly samples?: number;
}

/** What {@link EventLocator.locate} returns when nothing happened. */
export const NO_EVENT = -1;

/**
 * Finds the first change of sign within a stepper's last step. Call {@link reset} after each restart of the stepper and
 * {@link locate} after each step. A function that starts at zero has no event until it has taken a sign and lost it.
 */
export class EventLocator {
  /** The time of the event found: the first at which its function is zero or has its new sign, to round-off. */
  time = Number.NaN;
  /** The state at {@link time}. Restarting from it does not find the same event again. */
  readonly state: Float64Array;

  private readonly stepper: OdeStepper;
  private readonly functions: EventFunctions;
  private readonly samples: number;
  private readonly before: Float64Array;
  private readonly values: Float64Array;

  constructor(stepper: OdeStepper, functions: EventFunctions, count: number, options: EventOptions = {}) {
    this.stepper = stepper;
    this.functions = functions;
    this.samples = options.samples ?? 1;
    this.state = new Float64Array(stepper.state.length);
    this.before = new Float64Array(count);
    this.values = new Float64Array(count);
  }

  /** Takes the signs at the stepper's present point as the ones to watch. */
  reset(): void {
    this.functions(this.stepper.time, this.stepper.state, this.before);
  }

  /** The index of the function that changed sign first in the last step, or {@link NO_EVENT}. */
  locate(): number {
    const { previousTime, time } = this.stepper;
    let from = previousTime;
    for (let sample = 1; sample <= this.samples; sample++) {
      const to = sample === this.samples ? time : previousTime + ((time - previousTime) * sample) / this.samples;
      this.moveTo(to);
      let first = NO_EVENT;
      // Each event found moves the end of the search back to itself, so the last one found is the earliest.
      for (let index = 0; index < this.values.length; index++) {
        if (!this.hasCrossed(index)) continue;
        this.moveToCrossing(index, from);
        first = index;
      }
      if (first !== NO_EVENT) return first;
      this.before.set(this.values);
      from = to;
    }
    return NO_EVENT;
  }

  private hasCrossed(index: number): boolean {
    return this.before[index] !== 0 && Math.sign(this.before[index]) * this.values[index] <= 0;
  }

  private moveTo(time: number): void {
    this.time = time;
    if (time === this.stepper.time) this.state.set(this.stepper.state);
    else this.stepper.interpolate(time, this.state);
    this.functions(time, this.state, this.values);
  }

  private moveToCrossing(index: number, from: number): void {
    // The root finder closes in from both sides; the nearest point it tries on the far side is the event.
    let beyond = this.time;
    const valueAt = (time: number): number => {
      this.moveTo(time);
      if (this.hasCrossed(index) && Math.abs(time - from) <= Math.abs(beyond - from)) beyond = time;
      return this.values[index];
    };
    const tolerance = Number.EPSILON * Math.abs(beyond - from);
    findRoot(valueAt, from, beyond, { tolerance, values: [this.before[index], this.values[index]] });
    if (this.time !== beyond) this.moveTo(beyond);
  }
}
