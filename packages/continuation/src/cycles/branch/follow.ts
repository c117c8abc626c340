import { complex, orFailure, SizelabError } from "@sizelab/numerics";
import type { HopfPoint } from "../hopfStart.ts";
import { parameterOf, type Solution } from "../solver.ts";
import type { Species } from "../species.ts";
import type { CycleBranch, CycleBranchEnd, CycleBranchOptions, PeriodicOrbit } from "../types.ts";
import { bifurcationsBetween, type SpecialOrbit } from "./bifurcations.ts";
import { EndWatch } from "./ends.ts";
import { ExtinctionWatch } from "./extinction.ts";
import { RoundsWatch } from "./rounds.ts";
import { BranchStepper } from "./stepper.ts";
import { TurnWatch, withoutJitter } from "./turns.ts";

/** A branch, with what it takes to join it to others. */
export interface FollowedBranch {
  readonly branch: Omit<CycleBranch, "evaluations">;
  readonly specials: readonly SpecialOrbit[];
  /** The last solution that a step reached. */
  readonly last: Solution;
  /** Where it ends, if that is a Hopf point that could be refined. */
  readonly hopf: HopfPoint | undefined;
  /** The species that is gone at its end, if one is. */
  readonly extinct: Species | undefined;
}

/** Follows a branch from a first solution to its end, and locates the bifurcations on the way. It can close unless it starts at an end of its own. */
export function followBranch(first: Solution, options: CycleBranchOptions, canClose = false): FollowedBranch {
  const { range, maxOrbits = 500, locateBifurcations = true } = options;
  const { problem } = first.solver;
  const stepper = new BranchStepper(first, options);
  const [ends, extinctions, turns] = [new EndWatch(first, canClose), new ExtinctionWatch(first), new TurnWatch(first)];
  const rounds = new RoundsWatch();
  const orbits: PeriodicOrbit[] = [];
  const specials: SpecialOrbit[] = [];
  let last = first;
  let extinct: Species | undefined;

  const record = (found: PeriodicOrbit): PeriodicOrbit => {
    const before = orbits.at(-1);
    // A bifurcation may lie at the very end of a step.
    if (before?.stateAt === found.stateAt) return before;
    const orbit = found.reliable || !before ? found : { ...found, unstable: before.unstable };
    orbits.push(orbit);
    options.onOrbit?.(orbit);
    return orbit;
  };
  const recordSpecial = (special: SpecialOrbit): void => {
    specials.push({ ...special, orbit: record(special.orbit) });
  };
  const endAt = (solution: Solution, type: "cycle-branch" | "period-doubling", located = true): CycleBranchEnd => {
    const place = { solution, orbit: solution.orbit, heading: solution.tangent, located };
    recordSpecial({ ...place, type, multiplier: complex.of(1), isEnd: true });
    return "branch-point";
  };
  const advanceToEnd = (): CycleBranchEnd => {
    while (orbits.length < maxOrbits) {
      const { orbit, tangent } = stepper.current;
      if (parameterOf(tangent) < 0 ? orbit.parameter <= range[0] : orbit.parameter >= range[1]) return "range";
      const step = stepper.advance();
      const { from, to } = step;
      const seesTurns = locateBifurcations && !ends.standsStill(from);
      const found = locateBifurcations
        ? bifurcationsBetween(from, to).filter(({ isAtFold }) => seesTurns || !isAtFold)
        : [];
      const { isSingle, hasJumped } = rounds.pass(step);
      // Both are signs that the step has left the branch. Short steps towards a branch point would only turn onto the other.
      const isDoubtful =
        found.some(({ located, type }) => !located && type !== "cycle-branch") || (found.length === 0 && hasJumped);
      if (isDoubtful && stepper.takeBack(step)) continue;
      const single = rounds.singleAmong(found, step);
      for (const special of found) {
        if (special === single) return endAt(special.solution, "period-doubling");
        recordSpecial(special);
        if (special.isEnd) return "branch-point";
      }
      // The error of the mesh may lead the branch round the corner, onto the single orbits.
      if (isSingle) return endAt(to, "period-doubling", false);
      last = stepper.current;
      // Solving again on other segments moves the parameter by its error, which must not take it off the edge.
      record(range.includes(to.orbit.parameter) ? { ...last.orbit, parameter: to.orbit.parameter } : last.orbit);
      const fold = turns.pass({ ...last, orbit: orbits[orbits.length - 1] }, found);
      const mistaken = specials.findIndex(
        ({ solution, type }) => type === "cycle-branch" && solution === fold?.solution,
      );
      if (fold && mistaken >= 0) specials[mistaken] = { ...specials[mistaken], type: "cycle-fold" };
      else if (fold && seesTurns) specials.push(fold);
      if (range.includes(to.orbit.parameter)) return "range";
      const end = ends.pass(last);
      if (end) return end;
      const extinction = extinctions.pass(last);
      extinct = extinction?.species;
      if (extinction) return endAt(extinction.solution, "cycle-branch");
    }
    return "orbit-limit";
  };
  const ending = (outcome: CycleBranchEnd | SizelabError): Pick<CycleBranch, "end" | "failure"> => {
    if (!(outcome instanceof SizelabError || outcome === "orbit-limit")) return { end: outcome };
    if (problem.work.isExhausted) return { end: "orbit-limit" };
    if (ends.isNearlyHomoclinic(last)) return { end: "long-period" };
    return outcome === "orbit-limit" ? { end: outcome } : { end: "failed", failure: outcome.message };
  };

  record(first.orbit);
  const end = ending(orFailure(advanceToEnd));
  const kept = withoutJitter(specials);
  const branch = {
    orbits: orbits.filter(({ parameter }) => problem.isInRange(parameter)),
    bifurcations: kept.map(({ type, orbit, multiplier, located }) => ({ type, orbit, multiplier, located })),
    ...end,
  };
  return { branch, specials: kept, last, hopf: ends.hopf, extinct };
}
