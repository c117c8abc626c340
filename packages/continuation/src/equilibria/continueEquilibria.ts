import { InputError, SizelabError, SolverError } from "@sizelab/numerics";
import { RESOLVED, type SteadyProblem } from "../problem.ts";
import { Explorer } from "./explorer.ts";
import type { Continuation, ContinuationOptions, ParameterRange, Seed } from "./types.ts";

const MAX_POINTS = 1e6;

/**
 * Every branch of steady states through the seeds, and every branch that can be reached from those, within a range of
 * one parameter. Throws a `SolverError` if no seed gives a branch.
 */
export function continueEquilibria(problem: SteadyProblem, options: ContinuationOptions): Continuation {
  assertValidSteps([options], options.maxStep);
  const { points = 2, seeds, from, to } = options;
  if (!Number.isInteger(points) || points < 2 || points > MAX_POINTS) {
    throw new InputError("bad-step", `The number of points has to be whole, from 2 to ${MAX_POINTS}, not ${points}.`);
  }
  const explorer = new Explorer(problem, options);
  const failedSeeds: (Seed & { cause: string })[] = [];
  for (const seed of seeds) {
    try {
      explorer.startFrom(seed);
    } catch (error) {
      if (!(error instanceof SizelabError) || error.code === "too-many-branches") throw error;
      failedSeeds.push({ ...seed, cause: error.message });
    }
  }
  if (seeds.length > 0 && failedSeeds.length === seeds.length) {
    throw new SolverError("no-branch", `No branch could be started. ${failedSeeds[0].cause}`);
  }
  explorer.joinLooseEnds();
  const { branches, unswitched, curve } = explorer;
  const met = new Set(branches.flatMap((branch) => branch.points.flatMap(({ special }) => special ?? [])));
  const specialPoints = [...met].sort((a, b) => (a.parameter - b.parameter) * Math.sign(to - from));
  for (const special of specialPoints) {
    const error = problem.discretizationError?.(special, options) ?? 0;
    // Near zero, eight digits of the range will do.
    const isResolved = error <= RESOLVED * Math.max(Math.abs(special.parameter), RESOLVED * Math.abs(to - from));
    Object.assign(special, { precision: special.precision + error }, isResolved ? {} : { status: "unresolved" });
  }
  return { branches, specialPoints, unswitched, failedSeeds, evaluations: curve.evaluations };
}

export function assertValidSteps(ranges: readonly ParameterRange[], maxStep: number | undefined): void {
  for (const { from, to } of ranges) {
    if (!Number.isFinite(to - from) || from === to) {
      throw new InputError("bad-range", `A range needs two different finite ends, not ${from} and ${to}.`);
    }
  }
  if (maxStep !== undefined && !(maxStep >= 1 / MAX_POINTS && maxStep <= 1)) {
    throw new InputError("bad-step", `The longest step has to be from ${1 / MAX_POINTS} to 1, not ${maxStep}.`);
  }
}
