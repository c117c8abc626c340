import { DenseTrajectory, DormandPrince, findRoot } from "@sizelab/numerics";
import { localScale } from "./scales.ts";
import type { VectorField } from "./types.ts";

/** Tries allowed for one arc. An explicit method that needs more faces a problem too stiff for it. */
const MAX_STEPS = 100_000;
/** Kinks are located to this part of the step that holds them. */
const KINK_ACCURACY = 1e-7;

/** How accurately to integrate: the error of a step stays below `tolerance` times the {@link localScale}. */
export interface Accuracy {
  readonly tolerance: number;
  readonly scale: Float64Array;
}

/** A piece of trajectory that starts at time zero. */
export interface Arc {
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly trajectory: DenseTrajectory;
  /** Zero, then the end of each step. */
  readonly times: readonly number[];
  /** The times at which a switch changes sign, ascending. */
  readonly kinks: readonly number[];
  readonly evaluations: number;
}

/** Time stepping whose error is relative to the local scale. */
export class ScaledStepper extends DormandPrince {
  private readonly field: VectorField;
  private readonly accuracy: Accuracy;
  private readonly allowed: Float64Array;

  constructor(field: VectorField, accuracy: Accuracy, maxStepSize = Infinity) {
    const absolute = new Float64Array(field.dimension);
    const tolerances = { relative: accuracy.tolerance, absolute };
    super(field.rightHandSide, field.dimension, tolerances, { maxStepSize, maxSteps: MAX_STEPS });
    this.field = field;
    this.accuracy = accuracy;
    this.allowed = absolute;
  }

  override step(limit: number): void {
    const { allowed, accuracy } = this;
    localScale(this.field, this.state, accuracy.scale, allowed);
    for (let i = 0; i < allowed.length; i++) allowed[i] *= accuracy.tolerance;
    super.step(limit);
  }
}

/** Whatever the error estimate allows, an arc has this many steps: a small orbit has to be resolved too. */
const LEAST_STEPS = 12;

/**
 * Integrates from `start`. Steps end at the `stops`, which are the kinks of a trajectory close by: Newton's method
 * then brings the stops onto the kinks as it closes the orbit, and no step is spent on finding them.
 */
export function integrateArc(
  field: VectorField,
  start: Float64Array,
  duration: number,
  accuracy: Accuracy,
  stops: readonly number[] = [],
): Arc {
  const stepper = new ScaledStepper(field, accuracy, duration / LEAST_STEPS);
  const trajectory = new DenseTrajectory(field.dimension);
  stepper.restart(0, start);
  for (const stop of [...stops.filter((time) => time < duration), duration]) {
    while (stepper.time < stop) {
      stepper.step(stop);
      trajectory.append(stepper);
    }
  }
  const { times } = trajectory;
  const kinks = findKinks(field, trajectory, times);
  return { start, end: stepper.state, trajectory, times, kinks, evaluations: stepper.evaluations };
}

function findKinks({ switches, dimension }: VectorField, trajectory: DenseTrajectory, times: number[]): number[] {
  if (!switches?.count) return [];
  const state = new Float64Array(dimension);
  const evaluate = (time: number, out: Float64Array): Float64Array => {
    trajectory.stateAt(time, state);
    switches.evaluate(state, out);
    return out;
  };
  const [before, after, between] = [0, 1, 2].map(() => new Float64Array(switches.count));
  const kinks: number[] = [];
  evaluate(0, after);
  for (let k = 1; k < times.length; k++) {
    before.set(after);
    evaluate(times[k], after);
    const tolerance = KINK_ACCURACY * (times[k] - times[k - 1]);
    for (let s = 0; s < switches.count; s++) {
      // A switch that does not depend on size repeats itself from one place to the next.
      if (!(before[s] * after[s] < 0) || before.indexOf(before[s]) < s) continue;
      const values = [before[s], after[s]] as const;
      kinks.push(findRoot((time) => evaluate(time, between)[s], times[k - 1], times[k], { tolerance, values }));
    }
  }
  return kinks.sort((a, b) => a - b);
}
