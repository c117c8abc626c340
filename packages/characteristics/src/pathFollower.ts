import type { Model } from "@sizelab/model";
import { DenseTrajectory, DormandPrince, EventLocator, intervalOf, NO_EVENT, SolverError } from "@sizelab/numerics";
import { HAZARD, HAZARD_SLOPE, LOG_STRETCH, PathEquations, SIZE } from "./pathEquations.ts";
import type { ConditionsAt, SizeAtTime } from "./types.ts";

export interface FollowerOptions {
  /** The relative error allowed in a step. */
  readonly tolerance: number;
  /** Whether to carry the derivatives in the starting size. @defaultValue false */
  readonly derivatives?: boolean;
  /** Ascending times at which rates or conditions jump or bend. */
  readonly breaks?: readonly number[];
  /** The longest step without growth. Nothing else would keep a step from passing over a spell of it. */
  readonly longestIdleStep?: number;
}

/** How a path is to be followed, beyond its start and its last time. */
export interface Course {
  /** The piece to start in. By default the one that holds the starting size. */
  readonly piece?: number;
  /** Stop on reaching this size. */
  readonly size?: number;
  /** Keep the path in {@link PathFollower.trajectory} and {@link PathFollower.segments}. */
  readonly record?: boolean;
  /** The first step to try, such as {@link PathFollower.stepSize} after a similar path. By default it is estimated. */
  readonly stepSize?: number;
}

/** Where a path ended. */
export interface PathEnd extends SizeAtTime {
  /** It ran out of time, reached the size asked for, was traced back to its birth, or left at x_max. */
  readonly reason: "time" | "size" | "birth" | "exit";
  readonly piece: number;
  /** ∫ μ dt from the start; negative on a path followed backwards. */
  readonly hazard: number;
  /** log ∂X_S/∂ξ and ∂hazard/∂ξ at the final time. Zero unless derivatives were asked for. */
  readonly logStretch: number;
  readonly hazardSlope: number;
  /** Followed backwards, it passed an edge at which it had waited for growth: it is one of many paths that met there. */
  readonly merged: boolean;
}

/** A part of a path along which every rate is smooth. */
export interface Segment {
  readonly piece: number;
  readonly from: number;
  readonly to: number;
}

/** Sizes below this part of the first piece's width are held to an absolute accuracy. Empirical. */
const SMALL_SIZE = 1e-3;
/** Points of a step at which the model's switches are looked at. */
const SWITCH_SAMPLES = 4;
const MAX_EVENTS = 100_000;

/** Follows one individual forwards or backwards in time, across breaks and through spells without growth. */
export class PathFollower {
  /** The last recorded path: size, then hazard. */
  readonly trajectory: DenseTrajectory;
  readonly segments: Segment[] = [];

  private readonly model: Model;
  private readonly equations: PathEquations;
  private readonly stepper: DormandPrince;
  private readonly locator: EventLocator;
  private readonly breaks: readonly number[];
  private readonly longestIdleStep: number;
  private readonly state: Float64Array;
  private readonly scales: readonly number[];
  private readonly tolerances: { relative: number; readonly absolute: Float64Array };
  private time = 0;
  private direction = 1;
  /** The size ahead at which something happens: an edge, or the size asked for. */
  private barrier = 0;

  constructor(model: Model, conditions: ConditionsAt, options: FollowerOptions) {
    const { tolerance, derivatives = false } = options;
    const { edges, structure } = model;
    const equations = new PathEquations(model, conditions, derivatives);
    const scales = [SMALL_SIZE * (edges[1] - edges[0]), 1, 1, 1 / (edges[edges.length - 1] - edges[0])];
    this.scales = scales.slice(0, equations.dimension);
    this.tolerances = { relative: 0, absolute: new Float64Array(equations.dimension) };
    this.setTolerance(tolerance);
    this.model = model;
    this.equations = equations;
    this.breaks = [-Infinity, ...(options.breaks ?? []), Infinity];
    this.longestIdleStep = options.longestIdleStep ?? Infinity;
    this.state = new Float64Array(equations.dimension);
    this.trajectory = new DenseTrajectory(equations.dimension);
    this.stepper = new DormandPrince(
      (t, y, out) => equations.rightHandSide(t, y, out),
      equations.dimension,
      this.tolerances,
    );
    this.locator = new EventLocator(this.stepper, (t, y, out) => this.events(t, y, out), structure.switchCount + 1, {
      samples: structure.switchCount > 0 ? SWITCH_SAMPLES : 1,
    });
  }

  /** Evaluations of the model's rates so far, in steps. */
  get evaluations(): number {
    return this.stepper.evaluations;
  }

  /** The step that the last path would have taken next. */
  get stepSize(): number {
    return this.stepper.stepSize;
  }

  setTolerance(tolerance: number): void {
    this.tolerances.relative = tolerance;
    this.tolerances.absolute.set(this.scales.map((scale) => scale * tolerance));
  }

  follow(start: SizeAtTime, until: number, course: Course = {}): PathEnd {
    const { model, equations, state } = this;
    this.time = start.time;
    this.direction = until < start.time ? -1 : 1;
    state.fill(0)[SIZE] = start.size;
    equations.piece = course.piece ?? model.pieceAt(start.size);
    if (course.record) {
      this.trajectory.clear();
      this.segments.length = 0;
    }
    let merged = false;
    equations.resting = false;
    let stepSize = course.stepSize ?? 0;
    for (let turn = 0; turn < MAX_EVENTS + this.breaks.length; turn++) {
      if (state[SIZE] === course.size) return this.end("size", merged);
      if (this.time === until) return this.end("time", merged);
      const limit = this.nextBreak(until);
      const edge = model.edges[this.direction > 0 ? equations.piece + 1 : equations.piece];
      this.barrier = course.size !== undefined && this.direction * (edge - course.size) > 0 ? course.size : edge;
      equations.confineTo(this.time, limit);
      // An edge is passed only by growing. One that is approached for ever is reached by round-off, but not passed.
      const atEdge = state[SIZE] === edge;
      const waited = equations.resting;
      equations.resting = atEdge && !this.grows(this.time);
      if (atEdge && !equations.resting) {
        merged ||= waited && this.direction < 0;
        const next = equations.piece + this.direction;
        if (next < 0 || next === model.edges.length - 1) return this.end(next < 0 ? "birth" : "exit", merged);
        equations.cross(next, this.time, state);
      } else {
        stepSize = this.advance(limit, stepSize, course.record === true);
      }
    }
    throw new SolverError(
      "too-many-switches",
      `A rate switched ${MAX_EVENTS} times along one life, by t = ${this.time}. Smooth the switch, for instance with tanh.`,
    );
  }

  /** Runs to `limit` or to the first event. Returns the step size to go on with, or zero for a fresh estimate. */
  private advance(limit: number, stepSize: number, record: boolean): number {
    const { stepper, locator, equations, state, direction } = this;
    const from = this.time;
    stepper.restart(from, state, stepSize);
    locator.reset();
    let idle = this.longestIdleStep < Infinity && !this.grows(from);
    let event = NO_EVENT;
    while (event === NO_EVENT && stepper.time !== limit) {
      const far = idle && Math.abs(limit - stepper.time) > this.longestIdleStep;
      stepper.step(far ? stepper.time + direction * this.longestIdleStep : limit);
      idle = !(equations.growth > 0);
      event = locator.locate();
      if (record) this.trajectory.append(stepper, locator.time);
    }
    this.time = locator.time;
    state.set(locator.state);
    if (direction * (state[SIZE] - this.barrier) > 0) state[SIZE] = this.barrier;
    if (record) this.segments.push({ piece: equations.piece, from, to: this.time });
    return event === NO_EVENT ? stepper.stepSize : 0;
  }

  /** The model's switches, then the distance to the barrier or, while resting on it, whether growth is still zero. */
  private events(time: number, state: Float64Array, out: Float64Array): void {
    const last = out.length - 1;
    if (last > 0) this.equations.switches(time, state[SIZE], out);
    if (this.equations.resting) out[last] = this.grows(time) ? -1 : 1;
    else out[last] = state[SIZE] - this.barrier;
  }

  private grows(time: number): boolean {
    this.equations.evaluate(time, this.state[SIZE]);
    return this.equations.growth > 0;
  }

  private nextBreak(until: number): number {
    const { breaks, time } = this;
    const below = intervalOf(breaks, time);
    if (this.direction > 0) return Math.min(until, breaks[below + 1]);
    return Math.max(until, breaks[breaks[below] === time ? below - 1 : below]);
  }

  private end(reason: PathEnd["reason"], merged: boolean): PathEnd {
    const { state, time } = this;
    const derivatives = state.length > LOG_STRETCH;
    return {
      reason,
      time,
      size: state[SIZE],
      piece: this.equations.piece,
      hazard: state[HAZARD],
      logStretch: derivatives ? state[LOG_STRETCH] : 0,
      hazardSlope: derivatives ? state[HAZARD_SLOPE] : 0,
      merged,
    };
  }
}
