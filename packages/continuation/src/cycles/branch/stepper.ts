import { attempt, findRoot, orFailure, SizelabError, SolverError } from "@sizelab/numerics";
import { DOUBTFUL } from "../floquet.ts";
import { Shooting, strainsShooting } from "../shooting/shooting.ts";
import { fixedParameter, type Guess, type Metric, moved, parameterOf, type Solution } from "../solver.ts";
import { handOver } from "../start.ts";
import type { CycleBranchOptions } from "../types.ts";
import { stepAllowedByMultipliers } from "./approach.ts";
import { isVisible, parameterSlope } from "./bifurcations.ts";
import { turnsNegative } from "./extinction.ts";
import { Predictor } from "./predictor.ts";

/** Lengths are in the units of `Metric`. All of it is empirical. */
const TUNING = {
  longestStep: 0.25,
  shortestStep: 1e-6,
  /** A solution further from its prediction than this part of the step may be on another branch. */
  jump: 0.3,
  /** The cosine of the largest turn in one step. A step shorter than `corner` may turn by a right angle. */
  leastCosine: 0.9,
  corner: 1e-3,
  /** The error in the predicted parameter, as a part of how far it could move. For a parabola that is 1 at most. */
  swing: { aimed: 0.6, most: 1.2 },
  /** Bounds on {@link skewOf}. In a chaotic system other branches may lie much closer than the error of a prediction. */
  skew: { aimed: 1e-3, most: 3e-3 },
  maxPasses: 9,
  /** A step is taken back if segments are this many times too long at its end, since bifurcations are located on them. */
  overlong: 3,
  /** After this many failures in a row the segments are refined. After twice as many the other solver takes over. */
  failuresBeforeRefining: 4,
  /** So it does after this many orbits whose trivial multiplier is off, as when collocation meets a kink. */
  unreliableInRow: 5,
  mostHandOvers: 4,
  mostTakenBack: 30,
} as const;

/** One step along a branch. */
export interface Step {
  readonly from: Solution;
  /** On the same segments. */
  readonly to: Solution;
}

/** Pseudo-arclength steps from a first solution, in the direction of its tangent. */
export class BranchStepper {
  current: Solution;
  private readonly options: CycleBranchOptions;
  /** The solution before, if it is on the same segments. */
  private previous: Solution | undefined = undefined;
  private length = TUNING.longestStep / 8;
  private lastLength = 0;
  private takenBack = 0;
  private handOvers = 0;
  private unreliable = 0;

  constructor(first: Solution, options: CycleBranchOptions) {
    this.current = first;
    this.options = options;
  }

  /** Moves `current` on, to segments that suit it. Throws a `SizelabError` if no step is short enough. */
  advance(): Step {
    const { solver, orbit } = this.current;
    this.unreliable = orbit.trivialError > DOUBTFUL ? this.unreliable + 1 : 0;
    if (this.unreliable === TUNING.unreliableInRow) this.changeSolver(true);
    else if (solver instanceof Shooting && strainsShooting(orbit)) this.changeSolver();
    for (let failures = 0; ; failures++) {
      if (failures === 2 * TUNING.failuresBeforeRefining) this.changeSolver();
      else if (failures > 0 && failures % TUNING.failuresBeforeRefining === 0) {
        this.replaceCurrent(attempt(() => this.current.solver.adapt(this.current, true)));
      }
      const predictor = Predictor.beyond(failures > 1 ? undefined : this.previous, this.current);
      this.length = Math.min(this.length, this.longestStep(predictor.metric));
      const step = orFailure(() => this.tryStep(predictor));
      if (!(step instanceof SizelabError)) return step;
      this.length /= 2;
      if (step.code === "work-limit") throw step;
      if (this.length >= TUNING.shortestStep) continue;
      if (!this.changeSolver()) throw step;
      this.length = TUNING.corner;
    }
  }

  /** Goes back to before a step, to take a shorter one. False if that has been done often enough. */
  takeBack({ from }: Step): boolean {
    if (this.takenBack++ >= TUNING.mostTakenBack) return false;
    [this.previous, this.current] = [undefined, from];
    this.length = this.lastLength / 3;
    return true;
  }

  /** False if the other solver does not find the present orbit, or no reliable multipliers where those are needed. */
  private changeSolver(needsMultipliers = this.current.orbit.reliable): boolean {
    const other = this.handOvers++ < TUNING.mostHandOvers ? handOver(this.current) : undefined;
    if (!other || (needsMultipliers && !other.orbit.reliable)) return false;
    this.replaceCurrent(other);
    return true;
  }

  private replaceCurrent(solution: Solution | undefined): void {
    if (!solution || solution === this.current) return;
    this.current = solution;
    this.previous = undefined;
  }

  /** A step that moves the orbit by half its radius cannot pass through a Hopf point unseen. */
  private longestStep(metric: Metric): number {
    const { radius, tangent } = this.current;
    const { range, steps = 30 } = this.options;
    const acrossRange = (range[1] - range[0]) / Math.abs(parameterOf(metric.unit(tangent)));
    return Math.min(TUNING.longestStep, radius / 2 / metric.shareOfStates(tangent), acrossRange / steps);
  }

  private tryStep(predictor: Predictor): Step {
    const { metric } = predictor;
    const { current: from, length } = this;
    const { solver } = from;
    const { guess, to } = this.solveAhead(predictor);
    const error = metric.distance(to.unknowns, guess.unknowns);
    const cosine = metric.product(metric.unit(to.tangent), metric.unit(from.tangent));
    // Where the right-hand side has kinks the branch may have corners, which no short step makes smooth.
    const isSharp = cosine < (length > TUNING.corner ? TUNING.leastCosine : 0);
    // Near a homoclinic loop the parameter may swing to and fro by less than the error that is allowed in all.
    const slope = Math.max(...[from, to].map((solution) => Math.abs(parameterSlope(solution))));
    const missed = Math.abs(parameterOf(to.unknowns) - parameterOf(guess.unknowns)) / solver.problem.parameterUnit;
    const swing = isVisible(missed / length, to) && length > TUNING.corner ? missed / (slope * length) : 0;
    const skew = to.derivatives.durations.length > 1 ? skewOf(metric, from, to) : 0;
    if (
      skew > TUNING.skew.most ||
      swing > TUNING.swing.most ||
      error > TUNING.jump * length + 100 * solver.problem.tolerance ||
      isSharp ||
      turnsNegative(from, to)
    ) {
      throw new SolverError("cycle-step", "The branch of orbits turns too sharply to be followed.");
    }
    const isCoarse = length > TUNING.corner && to.demand.some((parts) => parts > TUNING.overlong);
    const adapted = isCoarse ? undefined : solver.adapt(to);
    // A bifurcation must not slip in between two sets of segments.
    const known = to.orbit.reliable || length <= TUNING.corner ? to.orbit : from.orbit;
    if (!adapted || (adapted.orbit.reliable && known.reliable && adapted.orbit.unstable !== known.unstable)) {
      throw new SolverError("cycle-step", "The orbit changes too fast for its mesh in time.");
    }
    this.lastLength = length;
    this.length *= Math.max(
      0.5,
      Math.min(
        2,
        (solver.aimedError / error) ** (1 / 3),
        TUNING.swing.aimed / swing,
        stepAllowedByMultipliers(from.orbit, to.orbit),
        (TUNING.skew.aimed / skew) ** (1 / 3),
      ),
    );
    [this.previous, this.current] = [adapted === to ? from : undefined, adapted];
    return { from, to };
  }

  /** The solution one step ahead, or at the edge of the range if that comes first. */
  private solveAhead(predictor: Predictor): { guess: Guess; to: Solution } {
    const { solver } = this.current;
    const ahead = predictor.at(this.length);
    let edge = this.edgeBefore(ahead.unknowns);
    if (edge === undefined) {
      const to = solver.solve(ahead, TUNING.maxPasses);
      edge = this.edgeBefore(to.unknowns);
      if (edge === undefined) return { guess: ahead, to };
    }
    const guess = this.guessAtEdge(predictor, edge);
    return { guess, to: solver.solve(guess, TUNING.maxPasses) };
  }

  private edgeBefore(unknowns: Float64Array): number | undefined {
    const [low, high] = this.options.range;
    const parameter = parameterOf(unknowns);
    // A first orbit may lie just outside the range, and head into it.
    const from = this.current.orbit.parameter;
    if (parameter < low && from >= low) return low;
    return parameter > high && from <= high ? high : undefined;
  }

  private guessAtEdge(predictor: Predictor, edge: number): Guess {
    const beyond = (distance: number): number => parameterOf(predictor.at(distance).unknowns) - edge;
    const reaches = beyond(0) * beyond(this.length) <= 0;
    const guess = predictor.at(reaches ? findRoot(beyond, 0, this.length) : this.length);
    guess.unknowns[guess.unknowns.length - 1] = edge;
    return { ...guess, normal: fixedParameter(guess.unknowns.length, edge === this.options.range[0] ? -1 : 1) };
  }
}

/** How far the chord of a step is off the mean of the two tangents. That is of third order, unless the step has jumped. */
function skewOf(metric: Metric, from: Solution, to: Solution): number {
  const chord = moved(to.unknowns, from.unknowns, -1);
  const mean = metric.unit(moved(metric.unit(from.tangent), metric.unit(to.tangent), 1));
  return metric.distance(moved(from.unknowns, mean, metric.product(chord, mean)), to.unknowns);
}
