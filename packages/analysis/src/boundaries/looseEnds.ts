import {
  type CriticalCurve,
  type CriticalCurves,
  type CriticalPoint,
  type CriticalStart,
  junctionsOn,
  type SteadyProblem,
} from "@sizelab/continuation";
import type { Box, Corner } from "./types.ts";

/** A point within this part of the box from a stretch of a curve lies on it. */
const BESIDE = 3e-3;

/** The places where a curve should end on one of these, and none does. */
export function looseJunctions(problem: SteadyProblem, curves: readonly CriticalCurve[], box: Box): Corner[] {
  const ends = curves.flatMap(({ points }) => [points[0], points[points.length - 1]]);
  return curves
    .flatMap((curve) => junctionsOn(problem, curve))
    .filter(([from, to]) => !ends.some((end) => isBetween(end, from, to, box)))
    .map(([{ parameters: a }, { parameters: b }]) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]);
}

/** The starts that gave no curve. From a branch point that is no invasion, Newton's method may find another curve. */
export function looseStarts(
  starts: readonly CriticalStart[],
  { curves, failedStarts }: CriticalCurves,
  box: Box,
): CriticalCurves["failedStarts"] {
  const strays = starts
    .filter((start) => start.type === "branch" && !curves.some((curve) => passes(curve, start, box)))
    .filter((start) => !failedStarts.some(({ state }) => state === start.state))
    .map((start) => ({ ...start, cause: "No absent species invades there." }));
  return [...failedStarts, ...strays];
}

function passes({ type, points }: CriticalCurve, start: CriticalStart, box: Box): boolean {
  return type === start.type && points.some((point, k) => isBetween(start, point, points[k + 1] ?? point, box));
}

function isBetween({ parameters }: CriticalPoint, a: CriticalPoint, b: CriticalPoint, box: Box): boolean {
  return box.every(({ from, to }, axis) => {
    const [first, last] = [a.parameters[axis], b.parameters[axis]];
    return Math.abs(2 * parameters[axis] - first - last) <= Math.abs(last - first) + 2 * BESIDE * Math.abs(to - from);
  });
}
