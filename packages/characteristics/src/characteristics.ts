import { GROWTH, MORTALITY, type Model } from "@sizelab/model";
import { InputError } from "@sizelab/numerics";
import { checkedTolerance, requireWithin, resolveEnvironment } from "./environment.ts";
import { type Course, type PathEnd, PathFollower } from "./pathFollower.ts";
import type { PrescribedEnvironment, SizeAtTime } from "./types.ts";

export interface CharacteristicsOptions {
  /** The relative error allowed in a step along a characteristic. @defaultValue 1e-12 */
  readonly tolerance?: number;
}

/** A value of X_S, T_S or F_S with its three partial derivatives, the paper's D₁, D₂ and D₃. */
export interface Derivatives {
  readonly value: number;
  /** D₁: in the time asked for, or for T_S in the size asked for. */
  readonly byTarget: number;
  /** D₂. */
  readonly byStartTime: number;
  /** D₃. */
  readonly byStartSize: number;
}

/** Without growth, the environment is looked at in at least this many steps over its span. */
const IDLE_STEPS = 100;

/** Growth and survival of individuals under a prescribed environment (section 2 of the paper), in either direction. */
export class Characteristics {
  readonly model: Model;
  /** With the defaults filled in, and the model's own breaks in time among the breaks. */
  readonly environment: Required<PrescribedEnvironment>;
  readonly tolerance: number;
  private readonly plain: PathFollower;
  private readonly linearised: PathFollower;
  private readonly conditions: Float64Array;
  private readonly rates: Float64Array;

  constructor(model: Model, environment: PrescribedEnvironment, options: CharacteristicsOptions = {}) {
    this.model = model;
    this.environment = resolveEnvironment(model, environment);
    this.tolerance = checkedTolerance(options.tolerance ?? 1e-12, 1e-15);
    const { conditions, from, until, breaks } = this.environment;
    const settings = { tolerance: this.tolerance, breaks, longestIdleStep: (until - from) / IDLE_STEPS };
    this.plain = new PathFollower(model, conditions, settings);
    this.linearised = new PathFollower(model, conditions, { ...settings, derivatives: true });
    this.conditions = new Float64Array(model.conditionCount);
    this.rates = new Float64Array(model.rateCount);
  }

  /**
   * X_S(t, s, ξ): the size at `time` of an individual that had `start.size` at `start.time`. Undefined if by then it
   * has left at x_max, or was not yet born.
   */
  sizeAt(time: number, start: SizeAtTime): number | undefined {
    const end = this.follow(start, time);
    return end.reason === "time" ? end.size : undefined;
  }

  /**
   * T_S(x, s, ξ): the time at which that individual has `size`. Undefined if it never has within the environment's
   * span, or if it stops growing at that size and so has it at many times.
   */
  timeAt(size: number, start: SizeAtTime): number | undefined {
    return this.reach(size, start, false)?.time;
  }

  /**
   * F_S(t, s, ξ): the chance to be still in the population at `time`, which is zero after leaving at x_max. For a time
   * before the start it is the reciprocal of the chance to get from then to the start, and undefined before birth.
   */
  survival(time: number, start: SizeAtTime): number | undefined {
    const { reason, hazard } = this.follow(start, time);
    if (reason === "birth") return undefined;
    return reason === "exit" ? 0 : Math.exp(-hazard);
  }

  /** {@link sizeAt} with its derivatives; at a break, those from above. Undefined where they do not all exist. */
  sizeDerivatives(time: number, start: SizeAtTime): Derivatives | undefined {
    const end = this.followLinearised(start, time);
    if (end.reason !== "time" || end.merged) return undefined;
    return this.derivatives(start, end.size, this.rateAt(GROWTH, end), Math.exp(end.logStretch));
  }

  /** {@link timeAt} with its derivatives. Undefined where they do not all exist. */
  timeDerivatives(size: number, start: SizeAtTime): Derivatives | undefined {
    const end = this.reach(size, start, true);
    if (!end || end.merged) return undefined;
    const bySize = -Math.exp(end.logStretch) / this.rateAt(GROWTH, end, end.piece);
    return this.derivatives(start, end.time, 1 / this.rateAt(GROWTH, end), bySize);
  }

  /** {@link survival} with its derivatives. Undefined where they do not all exist, and after leaving. */
  survivalDerivatives(time: number, start: SizeAtTime): Derivatives | undefined {
    const end = this.followLinearised(start, time);
    if (end.reason !== "time" || end.merged) return undefined;
    const value = Math.exp(-end.hazard);
    const spared = value * this.rateAt(MORTALITY, start);
    return this.derivatives(start, value, -value * this.rateAt(MORTALITY, end), -value * end.hazardSlope, spared);
  }

  /** One of the model's rates, by its index in `Model.rates`, at a point of the plane. */
  rateAt(rate: number, { time, size }: SizeAtTime, piece: number = this.model.pieceAt(size)): number {
    this.environment.conditions(time, this.conditions);
    this.model.rates(piece, size, time, this.conditions, this.rates);
    return this.rates[rate];
  }

  /** The characteristic through `start`, up to `time` or until it meets x_b or x_max. */
  follow(start: SizeAtTime, time: number, course?: Course): PathEnd {
    this.requireInPlane(start, time);
    return this.plain.follow(start, time, course);
  }

  /** {@link follow} with the derivatives in the starting size. */
  followLinearised(start: SizeAtTime, time: number, course?: Course): PathEnd {
    this.requireInPlane(start, time);
    return this.linearised.follow(start, time, course);
  }

  private reach(size: number, start: SizeAtTime, linearised: boolean): PathEnd | undefined {
    if (Number.isNaN(size)) throw new InputError("not-a-number", "The size asked for is not a number.");
    const limit = size < start.size ? this.environment.from : this.environment.until;
    const end = linearised ? this.followLinearised(start, limit, { size }) : this.follow(start, limit, { size });
    return end.reason === "size" && this.rateAt(GROWTH, end) > 0 ? end : undefined;
  }

  /** A later start on the same characteristic changes nothing but the `spared` deaths, which gives D₂ from D₃. */
  private derivatives(
    start: SizeAtTime,
    value: number,
    byTarget: number,
    byStartSize: number,
    spared = 0,
  ): Derivatives | undefined {
    const byStartTime = spared - this.rateAt(GROWTH, start) * byStartSize;
    return Number.isFinite(byTarget + byStartTime) ? { value, byTarget, byStartTime, byStartSize } : undefined;
  }

  private requireInPlane(start: SizeAtTime, time: number): void {
    const { edges } = this.model;
    const { from, until } = this.environment;
    requireWithin("size", start.size, edges[0], edges[edges.length - 1]);
    requireWithin("time", start.time, from, until);
    requireWithin("time", time, from, until);
  }
}
