import { attempt, dot, InputError, maxAbs, orFailure, SolverError } from "@sizelab/numerics";
import { extremesAlong } from "../extremes.ts";
import { type HopfPoint, refineHopf } from "../hopfStart.ts";
import { judgeHopf, problemOver } from "../orbits.ts";
import { type OrbitProblem, WORK_EXHAUSTED, type Work } from "../problem.ts";
import { centreOf, rmsDistance, unitsFor } from "../scales.ts";
import type { Solution } from "../solver.ts";
import { startFromGuess, startFromHopf } from "../start.ts";
import type { CycleBifurcation, CycleBranchOptions, FieldFamily, HopfBranch, HopfGuess } from "../types.ts";
import type { SpecialOrbit } from "./bifurcations.ts";
import { turnsNegative } from "./extinction.ts";
import { type FollowedBranch, followBranch } from "./follow.ts";
import { type Exit, exitAt } from "./switching.ts";

/** Relative misfits below which two things are one: refined Hopf points, located bifurcations and their extremes, and what is only roughly known. */
const SAME = { refined: 1e-5, located: 2e-3, extremes: 1e-2, rough: 0.05 };

export interface OrbitDiagramOptions extends CycleBranchOptions {
  /** How many switches in a row may lead to a branch. A cascade of period doublings has no end. */
  readonly switches: number;
  readonly work: Work;
}

interface Origin {
  readonly branch: number;
  readonly bifurcation: CycleBifurcation;
}

export interface DiagramCycleBranch extends HopfBranch {
  /** The bifurcation at which it leaves another branch, whose `hopf` it shares. */
  readonly from?: Origin;
  /** Those of its bifurcations that no earlier branch has. */
  readonly own: readonly CycleBifurcation[];
}

export interface OrbitDiagram {
  readonly branches: readonly DiagramCycleBranch[];
  /** Hopf points and bifurcations from which no branch could be started. */
  readonly failures: readonly { readonly parameter: number; readonly cause: string }[];
  /** Bifurcations whose branches lie beyond the allowed number of switches, or that cannot be told from a fold. */
  readonly unswitched: readonly CycleBifurcation[];
}

/** Each branch of orbits once: those born at the Hopf points, and those that leave them in turn. */
export function followOrbitDiagram(
  family: FieldFamily,
  guesses: readonly HopfGuess[],
  options: OrbitDiagramOptions,
): OrbitDiagram {
  if (!(Number.isInteger(options.switches) && options.switches >= 0)) {
    throw new InputError(
      "bad-switches",
      `The number of switches must be whole and not negative, not ${options.switches}.`,
    );
  }
  const builder = new DiagramBuilder(
    problemOver(
      family,
      guesses.map(({ parameter }) => parameter),
      options,
      options.work,
    ),
    options,
  );
  builder.followHopfPoints(guesses);
  builder.switchBranches();
  return builder;
}

class DiagramBuilder implements OrbitDiagram {
  readonly branches: DiagramCycleBranch[] = [];
  readonly failures: { parameter: number; cause: string }[] = [];
  readonly unswitched: CycleBifurcation[] = [];
  private readonly problem: OrbitProblem;
  private readonly options: OrbitDiagramOptions;
  /** In the order of `branches`, each with the number of switches that led to it. */
  private readonly followed: (FollowedBranch & { readonly switches: number })[] = [];
  /** Hopf points at which no branch has started or ended yet. */
  private readonly waiting: HopfPoint[] = [];
  private counted = 0;

  constructor(problem: OrbitProblem, options: OrbitDiagramOptions) {
    this.problem = problem;
    this.options = options;
  }

  followHopfPoints(guesses: readonly HopfGuess[]): void {
    const { problem, waiting } = this;
    for (const guess of guesses) {
      const hopf = this.orNote(guess.parameter, () => refineHopf(problem.family, guess, this.options.range));
      // A crossing at a jump of the Jacobian is no Hopf point, and its refinement may land on another one.
      if (hopf && waiting.every((other) => this.misfit(hopf, other) > SAME.refined)) waiting.push(hopf);
    }
    for (let hopf = waiting.shift(); hopf; hopf = waiting.shift()) {
      const start = hopf;
      const first = this.orNote(start.parameter, () => startFromHopf(problem, start));
      if (first) this.follow(first, 0, { start });
    }
  }

  /** The list of branches grows meanwhile. */
  switchBranches(): void {
    const visited: SpecialOrbit[] = [];
    for (const [index, { specials, switches }] of this.followed.entries()) {
      for (const [k, special] of specials.entries()) {
        const leads = special.type === "cycle-branch" || (special.type === "period-doubling" && !special.isEnd);
        if (!leads || visited.some((other) => this.isSame(special, other))) continue;
        // The arms of a pitchfork are dealt with from the branch that passes through it, if there is one.
        const others = this.followed
          .flatMap((other) => other.specials)
          .filter((other) => other !== special && this.isSame(special, other));
        if (special.isEnd && others.some(({ isEnd }) => !isEnd)) continue;
        visited.push(special);
        if (others.some(({ isEnd }) => !isEnd)) continue;
        const from = { branch: index, bifurcation: this.branches[index].bifurcations[k] };
        if (switches < this.options.switches && !special.isAtFold) this.followArms(special, from);
        else if (others.length === 0) this.unswitched.push(from.bifurcation);
      }
    }
  }

  private followArms(special: SpecialOrbit, from: Origin): void {
    const { extinct, switches } = this.followed[from.branch];
    const { orbit, solution, isEnd, type } = special;
    const without: Exit = {
      sides: [1, -1],
      leave: (sign) => attempt(() => startFromGuess(this.problem, orbit, orbit.parameter, sign)),
    };
    const { sides, leave } = isEnd && extinct ? without : exitAt(special);
    for (const sign of sides) {
      const arrivals = this.followed.filter(({ specials }) => {
        const end = specials.at(-1);
        return !isEnd && end?.isEnd && this.isSame(special, end);
      });
      if (arrivals.some((arrival) => type === "period-doubling" || arrival.extinct)) return;
      const first = leave(sign);
      if (!first) {
        const cause = this.problem.work.isExhausted ? WORK_EXHAUSTED : "Newton's method did not find the other branch.";
        this.failures.push({ parameter: orbit.parameter, cause });
        return;
      }
      const isKnown = arrivals.some(({ last }) => dot(offset(first, solution), offset(last, solution)) > 0);
      if (isKnown || turnsNegative(solution, first)) continue;
      this.follow(first, switches + 1, { from });
      if (this.branches.at(-1)?.end === "closed") return;
    }
  }

  private follow(first: Solution, switches: number, origin: { start: HopfPoint } | { from: Origin }): void {
    const followed = followBranch(
      first,
      this.options,
      "from" in origin && origin.from.bifurcation.type === "cycle-branch",
    );
    const { branch, specials, last, hopf } = followed;
    const known = this.followed.flatMap((other) => other.specials);
    const own = branch.bifurcations.filter(
      (_, k) =>
        !known.some(
          (other) =>
            other.type === specials[k].type &&
            (other.isEnd || specials[k].isEnd || other.type === "cycle-branch") &&
            this.isSame(specials[k], other),
        ),
    );
    const start =
      "from" in origin
        ? { ...origin, hopf: this.branches[origin.from.branch].hopf }
        : { hopf: judgeHopf(origin.start, branch.orbits, this.problem.tolerance) };
    this.branches.push({ ...branch, ...start, own, evaluations: this.problem.evaluations - this.counted });
    this.followed.push({ ...followed, switches });
    this.counted = this.problem.evaluations;
    if (branch.end !== "hopf") return;
    const { parameter, period } = last.orbit;
    const reached = hopf ?? { state: centreOf(last.box), parameter, root: { re: 0, im: (2 * Math.PI) / period } };
    const misfits = this.waiting.map((other) => this.misfit(other, reached));
    const least = Math.min(...misfits);
    if (least < (hopf ? SAME.located : SAME.rough)) this.waiting.splice(misfits.indexOf(least), 1);
  }

  private orNote<Result>(parameter: number, action: () => Result): Result | undefined {
    const result = orFailure(action);
    if (!(result instanceof Error)) return result as Result;
    if (!(result instanceof SolverError)) throw result;
    this.failures.push({ parameter, cause: result.message });
    return undefined;
  }

  /** Twin Hopf points differ in their state alone. */
  private misfit(a: HopfPoint, b: Pick<HopfPoint, "state" | "parameter" | "root">): number {
    const parameter = Math.abs(a.parameter - b.parameter) / this.problem.parameterUnit;
    const scale = a.scale.map((unit, i) => Math.max(unit, Math.abs(b.state[i])));
    return Math.max(parameter, Math.abs(a.root.im / b.root.im - 1), rmsDistance(a.state, b.state, scale));
  }

  /** Where a doubled orbit meets the single one, their periods differ by a factor 2. */
  private isSame(a: SpecialOrbit, b: SpecialOrbit): boolean {
    const rounds = ({ type, isEnd }: SpecialOrbit): number => (type === "period-doubling" && isEnd ? 2 : 1);
    const ratio = a.orbit.period / rounds(a) / (b.orbit.period / rounds(b));
    const parameter = Math.abs(a.orbit.parameter - b.orbit.parameter) / this.problem.parameterUnit;
    const isNear = a.type === b.type && Math.max(parameter, Math.abs(ratio - 1)) < SAME.located;
    return isNear && maxAbs(offset(a.solution, b.solution)) < (a.located && b.located ? SAME.extremes : SAME.rough);
  }
}

/** How the extremes of one orbit differ from those of another, relatively. */
function offset(solution: Solution, other: Solution): Float64Array {
  const units = unitsFor(other.box, other.scale);
  const [own, others] = [solution, other].map(({ orbit }) => extremesAlong(orbit, units.length, (state) => state));
  return Float64Array.from(
    own.flatMap(({ min, max }, i) => [(min - others[i].min) / units[i], (max - others[i].max) / units[i]]),
  );
}
