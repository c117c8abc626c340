import { InputError, SolverError } from "../errors.ts";
import { type Allocation, allocate, BYTES } from "../linear/kernels.ts";
import { allFinite } from "../vectors.ts";
import {
  DENSE_WEIGHTS,
  END_STAGE,
  FIFTH_ORDER_ERROR,
  STAGE_TIMES,
  STAGE_WEIGHTS,
  THIRD_ORDER_ERROR,
} from "./tableau.ts";
import type { OdeStepper, OdeTolerances, RightHandSide } from "./types.ts";

export interface StepLimits {
  /** The longest step. @defaultValue Infinity */
  readonly maxStepSize?: number;
  /** How many steps may be tried after a restart, rejected ones included. @defaultValue 1,000,000 */
  readonly maxSteps?: number;
}

/** The rows of the tableau, one after the other: for the stages, the two error estimates and the dense output. */
const ROWS = [...STAGE_WEIGHTS, FIFTH_ORDER_ERROR, THIRD_ORDER_ERROR, ...DENSE_WEIGHTS];
const ROW_STARTS = ROWS.map((_, row) => ROWS.slice(0, row).flat().length);
const TABLEAU = Float64Array.from(ROWS.flat());
const STAGES = STAGE_WEIGHTS.length;
const FIFTH_ORDER_ROW = STAGES;
const THIRD_ORDER_ROW = STAGES + 1;
const FIRST_DENSE_ROW = STAGES + 2;

// The customary, empirical constants of step size control.
const SAFETY = 0.9;
const MOST_SHRINKING = 0.2;
const MOST_GROWTH = 10;
/** A step this close to the limit is stretched to reach it, which avoids a sliver of a last step. */
const STRETCH = 1.05;
/** The shortest first step, as a part of the span. A component that starts from zero would ask for none at all. */
const LEAST_FIRST_STEP = 1e-8;

/**
 * The explicit Runge–Kutta pair of order 8(5,3), for problems that are not stiff. Start it with {@link restart}.
 *
 * A step costs 12 evaluations. The first {@link interpolate} inside a step costs 3 more, so interpolate before changing
 * what the right-hand side computes. Stepping allocates nothing.
 */
export class DormandPrince implements OdeStepper {
  time = Number.NaN;
  previousTime = Number.NaN;
  evaluations = 0;
  /** The length proposed for the next step; zero until one is chosen. */
  stepSize = 0;
  readonly state: Float64Array;

  private readonly rightHandSide: RightHandSide;
  private readonly tolerances: OdeTolerances;
  private readonly maxStepSize: number;
  private readonly maxSteps: number;
  /** Stage j of component i is at `stages[j·dimension + i]`. `dense` holds the terms of the dense output likewise. */
  private readonly memory: Allocation<"tableau" | "previousState" | "trial" | "stages" | "errors" | "dense">;
  /** A view of each stage. */
  private readonly slopes: readonly Float64Array[];
  private denseIsCurrent = false;
  private tries = 0;

  /** The tolerances are read at every step, so their owner may change them in flight. */
  constructor(rightHandSide: RightHandSide, dimension: number, tolerances: OdeTolerances, limits: StepLimits = {}) {
    const absolute = typeof tolerances.absolute === "number" ? [tolerances.absolute] : tolerances.absolute;
    if (![tolerances.relative, ...absolute].every((value) => value >= 0 && value < Infinity)) {
      throw new InputError("bad-tolerance", "Tolerances must be finite and not negative.");
    }
    if (typeof tolerances.absolute !== "number" && absolute.length !== dimension) {
      throw new InputError("bad-tolerance", `There are ${absolute.length} tolerances for ${dimension} components.`);
    }
    this.rightHandSide = rightHandSide;
    this.tolerances = tolerances;
    this.maxStepSize = limits.maxStepSize ?? Infinity;
    this.maxSteps = limits.maxSteps ?? 1e6;
    this.state = new Float64Array(dimension);
    this.memory = allocate({
      tableau: TABLEAU.length,
      previousState: dimension,
      trial: dimension,
      stages: STAGES * dimension,
      errors: 2 * dimension,
      dense: DENSE_WEIGHTS.length * dimension,
    });
    this.memory.tableau.set(TABLEAU);
    this.slopes = STAGE_WEIGHTS.map((_, j) => this.memory.stages.subarray(j * dimension, (j + 1) * dimension));
  }

  /** Without a `stepSize` to try first, one is estimated, and the run does not depend on any earlier run. */
  restart(time: number, state: ArrayLike<number>, stepSize = 0): void {
    this.time = time;
    this.previousTime = time;
    this.state.set(state);
    this.stepSize = stepSize;
    this.tries = 0;
  }

  step(limit: number): void {
    const { time, state, slopes } = this;
    const span = limit - time;
    if (span === 0) return;
    if (Number.isNaN(span)) throw new SolverError("ode-no-span", `Cannot step from t = ${time} to t = ${limit}.`);
    this.memory.previousState.set(state);
    if (this.previousTime === time) this.begin(span);
    else slopes[0].set(slopes[END_STAGE]);

    const shortest = 4 * Number.EPSILON * Math.abs(time) + Number.MIN_VALUE;
    for (let growth = MOST_GROWTH; ; growth = 1) {
      const length = Math.min(Math.max(this.stepSize, shortest), this.maxStepSize);
      const arrives = Math.abs(span) <= Math.min(STRETCH * length, this.maxStepSize);
      const end = arrives ? limit : time + Math.sign(span) * length;
      const error = this.attempt(end);
      const factor = Number.isNaN(error) ? 0 : SAFETY / Math.sqrt(Math.sqrt(Math.sqrt(error)));
      this.stepSize = Math.abs(end - time) * Math.max(MOST_SHRINKING, Math.min(growth, factor));
      if (error <= 1) {
        // A step cut short by the limit says nothing against the longer one proposed before.
        if (arrives && factor > 1) this.stepSize = Math.max(this.stepSize, length);
        this.accept(end);
        return;
      }
      if (this.stepSize < shortest) {
        throw new SolverError(
          "ode-step-too-small",
          `The step size fell to round-off at t = ${time}. The solution may blow up there, or a rate may not be finite.`,
        );
      }
    }
  }

  interpolate(time: number, out: Float64Array): void {
    const { state } = this;
    const { previousState, stages, dense } = this.memory;
    const n = state.length;
    const h = this.time - this.previousTime;
    if (time === this.time || h === 0) {
      out.set(state);
      return;
    }
    if (!this.denseIsCurrent) this.prepareDenseOutput(h);
    const s = (time - this.previousTime) / h;
    const r = 1 - s;
    for (let i = 0; i < n; i++) {
      const change = state[i] - previousState[i];
      const bend = h * stages[i] - change;
      const twist = change - h * stages[END_STAGE * n + i] - bend;
      const rest = dense[i] + s * (dense[n + i] + r * (dense[2 * n + i] + s * dense[3 * n + i]));
      out[i] = previousState[i] + s * (change + r * (bend + s * (twist + r * rest)));
    }
  }

  /** A function that makes the last step the last one again, so that its dense output can wait until it is needed. */
  protected bookmark(): () => void {
    const { time, previousTime, denseIsCurrent, state } = this;
    const { previousState, stages, dense } = this.memory;
    const n = state.length;
    const kept = new Float64Array((2 + STAGES) * n);
    kept.set(state);
    kept.set(previousState, n);
    kept.set(stages, 2 * n);
    const keptDense = denseIsCurrent ? dense.slice() : [];
    return () => {
      this.time = time;
      this.previousTime = previousTime;
      this.denseIsCurrent = denseIsCurrent;
      state.set(kept.subarray(0, n));
      previousState.set(kept.subarray(n, 2 * n));
      stages.set(kept.subarray(2 * n));
      dense.set(keptDense);
    };
  }

  /** The first slope after a restart, and a first step over which no component changes by much. */
  private begin(span: number): void {
    const { state, time } = this;
    const [slope] = this.slopes;
    this.evaluate(0, time, state);
    if (!allFinite(slope) || !allFinite(state)) {
      throw new SolverError("ode-not-finite", `The state or its rate of change is not finite at t = ${time}.`);
    }
    if (this.stepSize > 0) return;
    const reach = Number.isFinite(span) ? Math.abs(span) : 1;
    let size = 0;
    let speed = 0;
    for (let i = 0; i < state.length; i++) {
      if (state[i] === 0) continue;
      const allowed = this.allowedError(i, state[i]);
      size = Math.max(size, Math.abs(state[i]) / allowed);
      speed = Math.max(speed, Math.abs(slope[i]) / allowed);
    }
    // On the time scale size/speed, a step of order 8 meets the tolerance 1/size at this length.
    const estimate = size > 1 && speed > 0 ? size ** (7 / 8) / speed : reach / 100;
    this.stepSize = Math.max(Math.min(estimate, reach), LEAST_FIRST_STEP * reach);
  }

  /** Leaves the state at `end` in `trial`, and returns its error in units of the tolerance. */
  private attempt(end: number): number {
    const { time, state } = this;
    const { trial, errors, at } = this.memory;
    if (++this.tries > this.maxSteps) {
      throw new SolverError(
        "ode-too-many-steps",
        `${this.maxSteps} steps reached only t = ${time}. The problem may be stiff, or the tolerance too tight.`,
      );
    }
    const h = end - time;
    for (let stage = 1; stage < END_STAGE; stage++) {
      this.combine(stage, h);
      this.evaluate(stage, stage === END_STAGE - 1 ? end : time + STAGE_TIMES[stage] * h, trial);
    }
    this.combine(END_STAGE, h);
    this.weigh(FIFTH_ORDER_ROW, h, 0, at.errors);
    this.weigh(THIRD_ORDER_ROW, h, 0, at.errors + BYTES * trial.length);
    let fifth = 0;
    let third = 0;
    for (let i = 0; i < trial.length; i++) {
      if (!Number.isFinite(trial[i])) return Number.NaN;
      const allowed = this.allowedError(i, Math.max(Math.abs(state[i]), Math.abs(trial[i])));
      fifth += (errors[i] / allowed) ** 2;
      third += (errors[trial.length + i] / allowed) ** 2;
    }
    // The two estimates together behave like one of order 8.
    return fifth === 0 ? 0 : fifth / Math.sqrt(trial.length * (fifth + 0.01 * third));
  }

  private accept(end: number): void {
    this.state.set(this.memory.trial);
    this.previousTime = this.time;
    this.time = end;
    this.evaluate(END_STAGE, end, this.state);
    this.denseIsCurrent = false;
  }

  private prepareDenseOutput(h: number): void {
    const { trial, at } = this.memory;
    for (let stage = END_STAGE + 1; stage < STAGES; stage++) {
      this.combine(stage, h);
      this.evaluate(stage, this.previousTime + STAGE_TIMES[stage] * h, trial);
    }
    for (let term = 0; term < DENSE_WEIGHTS.length; term++) {
      this.weigh(FIRST_DENSE_ROW + term, h, 0, at.dense + BYTES * term * trial.length);
    }
    this.denseIsCurrent = true;
  }

  private allowedError(component: number, value: number): number {
    const { absolute, relative } = this.tolerances;
    const floor = typeof absolute === "number" ? absolute : absolute[component];
    return floor + relative * Math.abs(value) + Number.MIN_VALUE;
  }

  /** The argument of a stage, into `trial`. */
  private combine(stage: number, h: number): void {
    this.weigh(stage, h, this.memory.at.previousState, this.memory.at.trial);
  }

  /** h times the stages weighed by a row of the tableau, plus the vector at address `base` unless that is zero. */
  private weigh(row: number, h: number, base: number, out: number): void {
    const { kernels, at } = this.memory;
    const weights = at.tableau + BYTES * ROW_STARTS[row];
    kernels.combineRows(at.stages, this.state.length, weights, ROWS[row].length, h, base, out);
  }

  private evaluate(stage: number, time: number, state: Float64Array): void {
    this.evaluations++;
    this.rightHandSide(time, state, this.slopes[stage]);
  }
}
