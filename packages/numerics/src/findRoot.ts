import { SolverError } from "./errors.ts";

export interface RootOptions {
  /** Absolute accuracy in x, on top of round-off. @defaultValue 0 */
  readonly tolerance?: number;
  /** f at the two ends, where the caller has them already. */
  readonly values?: readonly [number, number];
}

/** Bisection alone crosses the whole exponent range in about 2,100 steps. */
const MAX_STEPS = 5000;

/**
 * A point between `from` and `to` at which f changes sign, by Brent's method. If f jumps over zero, this is the place
 * of the jump. Throws a `SolverError` if the ends have the same sign or f is NaN.
 */
export function findRoot(f: (x: number) => number, from: number, to: number, options: RootOptions = {}): number {
  let [previousValue, value] = options.values ?? [f(from), f(to)];
  if (!(Math.sign(previousValue) * Math.sign(value) <= 0)) {
    throw new SolverError("root-not-bracketed", `The function does not change sign between ${from} and ${to}.`);
  }
  // `best` is the best estimate, `previous` the one before it, and the root lies between `best` and `other`.
  let previous = from;
  let best = to;
  let other = from;
  let otherValue = previousValue;
  let step = to - from;
  let stepBefore = step;
  for (let count = 0; count < MAX_STEPS && !Number.isNaN(value); count++) {
    if (Math.abs(otherValue) < Math.abs(value)) {
      previous = best;
      previousValue = value;
      best = other;
      value = otherValue;
      other = previous;
      otherValue = previousValue;
    }
    const accuracy = Number.EPSILON * Math.abs(best) + (options.tolerance ?? 0) / 2 + Number.MIN_VALUE;
    const half = (other - best) / 2;
    if (value === 0 || Math.abs(half) <= accuracy) return best;

    // The secant step, corrected to inverse quadratic interpolation when three distinct points are known.
    const slope = (previous - best) / (previousValue - value);
    const bend = ((other - previous) / (otherValue - previousValue) - slope) / (otherValue - value);
    const guess = -value * (previous === other ? slope : slope - previousValue * bend);
    const shrinks = Math.abs(stepBefore) >= accuracy && Math.abs(guess) < Math.abs(stepBefore) / 2;
    const trusted = shrinks && guess / half > 0 && guess / half < 1.5;
    stepBefore = trusted ? step : half;
    step = trusted ? guess : half;

    previous = best;
    previousValue = value;
    best += Math.abs(step) > accuracy ? step : Math.sign(half) * accuracy;
    value = f(best);
    if (value > 0 === otherValue > 0) {
      other = previous;
      otherValue = previousValue;
      step = best - previous;
      stepBefore = step;
    }
  }
  throw new SolverError("root-not-found", `No root was found between ${from} and ${to}: f(${best}) is ${value}.`);
}
