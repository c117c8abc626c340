import { attempt } from "@sizelab/numerics";
import { type HopfPoint, refineHopf } from "../hopfStart.ts";
import { centreOf, radiusOf, rmsDistance, statesOf, unitsFor, velocityAt } from "../scales.ts";
import { parameterOf, type Solution } from "../solver.ts";
import type { CycleBranchEnd, FieldFamily, PeriodicOrbit } from "../types.ts";
import { isNearOne } from "./bifurcations.ts";

/** All of it is empirical. */
const TUNING = {
  /** An orbit that has shrunk to this part of the widest is at a Hopf point if one with its frequency lies inside it. */
  shrunk: 0.01,
  sameFrequency: 0.01,
  /** At this part it is taken to be at one if a multiplier is as close to 1, since a Hopf point where the Jacobian jumps cannot be refined. */
  vanished: 1e-3,
  /** A period that grows without bound is followed to this many times the shortest, or to the second if that is of no use. */
  longPeriod: 20,
  longEnough: 3,
  /** While it grew by its last factor, the parameter moved by less than this part of the range, and the box by the next. */
  settledParameter: 1e-3,
  settledBox: 0.05,
  /** In place of `settledParameter`, for a branch that could go on. */
  convergedParameter: 1e-5,
  /** The parameter's error there, in tolerances. */
  jitter: 3,
  /** The least speed times the period rose by less than this factor meanwhile, or is round-off. */
  slowing: 1.15,
  atRest: 1e-4,
  /** Period and radius match this closely when a branch passes its first orbit again. */
  sameOrbit: 1e-2,
} as const;

/** What is remembered of each solution. */
type Milestone = Pick<Solution, "orbit" | "box" | "scale">;

/** Watches a branch, to tell when it has come to one of its natural ends. */
export class EndWatch {
  /** Where the branch has ended, if that is a Hopf point that could be refined. */
  hopf: HopfPoint | undefined = undefined;
  private readonly canClose: boolean;
  private readonly first: Solution;
  private readonly passed: Milestone[] = [];
  private readonly widest: Float64Array;
  private shortest = Infinity;

  constructor(first: Solution, canClose: boolean) {
    this.canClose = canClose;
    this.first = first;
    this.widest = new Float64Array(first.scale.length);
    this.pass(first);
  }

  /** Takes note of the next solution, and says whether the branch ends there. */
  pass(solution: Solution): CycleBranchEnd | undefined {
    const { orbit, box, scale } = solution;
    this.passed.push({ orbit, box, scale });
    this.shortest = Math.min(this.shortest, orbit.period);
    for (const [i, high] of box.high.entries()) this.widest[i] = Math.max(this.widest[i], high - box.low[i]);
    if (this.hasShrunk(solution)) return "hopf";
    if (this.canClose && this.hasClosed()) return "closed";
    const isLong =
      orbit.period > TUNING.longPeriod * this.shortest && this.periodDiverges(solution, 2, TUNING.settledParameter);
    // Once the orbit is at rest to round-off, longer ones tell nothing more.
    const isAtRest =
      !orbit.reliable && leastPace(solution.solver.problem.family, orbit, unitsFor(box, scale)) < TUNING.atRest;
    return isLong || (isAtRest && this.isNearlyHomoclinic(solution, TUNING.convergedParameter))
      ? "long-period"
      : undefined;
  }

  /** For a branch that can be followed no further: whether its end was in sight anyway. */
  isNearlyHomoclinic(last: Solution, settled: number = TUNING.settledParameter): boolean {
    return last.orbit.period > TUNING.longEnough * this.shortest && this.periodDiverges(last, Math.SQRT2, settled);
  }

  /** Whether the parameter has stayed within its error while the period grew by half. Its slope is then noise. */
  standsStill({ orbit, solver: { problem } }: Solution): boolean {
    const since = this.passed.findLastIndex((milestone) => 1.5 * milestone.orbit.period <= orbit.period);
    const isNear = (milestone: Milestone): boolean =>
      Math.abs(milestone.orbit.parameter - orbit.parameter) < TUNING.jitter * problem.tolerance * problem.parameterUnit;
    return since >= 0 && this.passed.slice(since).every(isNear);
  }

  private hasShrunk(solution: Solution): boolean {
    const { orbit, box, scale } = solution;
    const { problem } = solution.solver;
    const radius = radiusOf(box, scale);
    const part = radius / radiusOf({ low: new Float64Array(scale.length), high: this.widest }, scale);
    if (!(part < TUNING.shrunk)) return false;
    const guess = { state: centreOf(box), parameter: orbit.parameter, frequency: (2 * Math.PI) / orbit.period };
    const hopf = attempt(() => refineHopf(problem.family, guess, problem.range ?? [0, 1]));
    const isInside = hopf && rmsDistance(hopf.state, guess.state, scale) < radius;
    if (isInside && Math.abs(hopf.root.im / guess.frequency - 1) < TUNING.sameFrequency) this.hopf = hopf;
    const isHarmonic = isNearOne(solution, TUNING.sameFrequency);
    return this.hopf !== undefined || (part < TUNING.vanished && isHarmonic);
  }

  /** Whether the last step passed the first orbit again. The phase drifts, so it is known by parameter, period and box. */
  private hasClosed(): boolean {
    const { first, passed } = this;
    if (passed.length < 4) return false;
    const [from, to] = passed.slice(-2);
    const step = to.orbit.parameter - from.orbit.parameter;
    const part = (first.orbit.parameter - from.orbit.parameter) / step;
    if (!(step * parameterOf(first.tangent) > 0 && part > 0 && part <= 1)) return false;
    const widths = first.box.high.map((high, i) => high - first.box.low[i]);
    const radius = radiusOf(first.box, first.scale);
    const misfit = (of: (milestone: Milestone) => number): number => of(from) + part * (of(to) - of(from)) - of(first);
    const misfits = [
      misfit(({ orbit }) => orbit.period / first.orbit.period),
      misfit(({ box }) => radiusOf(box, first.scale) / radius),
      ...widths.map((_, i) => misfit(({ box }) => (box.low[i] + box.high[i]) / (10 * radius * first.scale[i]))),
    ];
    return misfits.every((value) => Math.abs(value) < TUNING.sameOrbit);
  }

  /**
   * Near a homoclinic or heteroclinic loop the orbit keeps its shape, and the parameter converges to a value inside the
   * range, faster with each `factor` in the period. Its slowest point slows down as fast as the period grows, which that of
   * a canard does not. A relaxation oscillation that only takes longer moves the parameter.
   */
  private periodDiverges(
    { solver: { problem }, orbit, box, scale }: Solution,
    factor: number,
    settled: number,
  ): boolean {
    const before = ({ period }: Milestone["orbit"]): Milestone | undefined =>
      this.passed.findLast((milestone) => milestone.orbit.period * factor <= period);
    const earlier = before(orbit);
    const earliest = earlier && before(earlier.orbit);
    if (!earlier || !earliest || !problem.range) return false;
    const move = orbit.parameter - earlier.orbit.parameter;
    const ratio = Math.abs(move / (earlier.orbit.parameter - earliest.orbit.parameter));
    const remainder =
      Math.abs(move) < problem.tolerance * problem.parameterUnit ? 0 : (move * ratio) / Math.max(0, 1 - ratio);
    const limit = orbit.parameter + 0.9 * remainder;
    const units = unitsFor(box, scale);
    const reshaped = Math.max(
      rmsDistance(box.low, earlier.box.low, units),
      rmsDistance(box.high, earlier.box.high, units),
    );
    return (
      Math.abs(move) < settled * problem.parameterUnit &&
      limit >= problem.range[0] &&
      limit <= problem.range[1] &&
      reshaped < TUNING.settledBox * radiusOf(box, units) &&
      leastPace(problem.family, orbit, units) <
        TUNING.slowing * leastPace(problem.family, earlier.orbit, units) + TUNING.atRest
    );
  }
}

/** The least speed along an orbit, in `units` for each period. */
function leastPace(family: FieldFamily, orbit: PeriodicOrbit, units: Float64Array): number {
  const field = family(orbit.parameter);
  const rest = new Float64Array(units.length);
  const speeds = statesOf(orbit, units.length).map((state) => rmsDistance(velocityAt(field, state), rest, units));
  return orbit.period * speeds.reduce((a, b) => Math.min(a, b));
}
