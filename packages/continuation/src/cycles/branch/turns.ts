import { complex } from "@sizelab/numerics";
import type { Solution } from "../solver.ts";
import { BLURRED, isNearOne, isVisible, parameterSlope, type SpecialOrbit } from "./bifurcations.ts";

/** In a canard the error of the mesh moves the parameter to and fro by up to this many tolerances. Empirical. */
const JITTER = 10;

/**
 * Makes sure that a branch has a fold wherever it visibly turns. In a canard the parameter stands still over many steps,
 * so no single step shows the turn, and the multipliers may be unreliable just where they cross.
 */
export class TurnWatch {
  /** The sign of the last visible slope of the parameter, reversed at each fold since. Zero before there is one. */
  private heading = 0;
  /** The solution that has gone furthest since then. */
  private furthest: Solution;
  /** A branch point that has been found since then. */
  private branchPoint: SpecialOrbit | undefined = undefined;

  constructor(first: Solution) {
    this.furthest = first;
    // At the very tip of a pitchfork, the error of the mesh decides the slope.
    if (!isNearOne(first, BLURRED)) this.pass(first, []);
  }

  /**
   * Takes note of the next solution and the bifurcations before it. Gives a fold that has been missed, if one has. Where
   * the parameter stands still, the determinant may be noise, and the fold has then passed for a branch point.
   */
  pass(solution: Solution, found: readonly SpecialOrbit[]): SpecialOrbit | undefined {
    for (const fold of found.filter(({ type }) => type === "cycle-fold"))
      [this.heading, this.furthest] = [-this.heading, fold.solution];
    const { heading, furthest, branchPoint } = this;
    const slope = parameterSlope(solution);
    const isSeen = isVisible(slope, solution);
    if (isSeen || heading * (solution.orbit.parameter - furthest.orbit.parameter) > 0) this.furthest = solution;
    this.branchPoint = isSeen
      ? undefined
      : (branchPoint ?? found.find(({ type, isAtFold }) => type === "cycle-branch" && !isAtFold));
    if (!isSeen) return undefined;
    this.heading = Math.sign(slope);
    if (heading * slope >= 0) return undefined;
    if (branchPoint) return { ...branchPoint, type: "cycle-fold" };
    const place = { solution: furthest, orbit: furthest.orbit, heading: furthest.tangent };
    const located = !isVisible(parameterSlope(furthest), furthest);
    return { ...place, type: "cycle-fold", multiplier: complex.of(1), located, isEnd: false, isAtFold: true };
  }
}

/**
 * The bifurcations of a branch, without the turns that its jitter made. Those have no multiplier to show for them, and
 * cancel in pairs at one value of the parameter.
 */
export function withoutJitter(specials: readonly SpecialOrbit[]): SpecialOrbit[] {
  const dropped = new Set<Solution>();
  let open: Solution | undefined;
  for (const { type, solution, isAtFold } of specials) {
    const isShown = specials.some((other) => other.solution === solution && other.type === "period-doubling");
    if (type !== "cycle-fold" || !isAtFold || isShown) continue;
    const { tolerance, parameterUnit } = solution.solver.problem;
    if (open && Math.abs(solution.orbit.parameter - open.orbit.parameter) < JITTER * tolerance * parameterUnit) {
      dropped.add(open).add(solution);
      open = undefined;
    } else open = solution;
  }
  return specials.filter(({ solution, isAtFold }) => !(isAtFold && dropped.has(solution)));
}
