import type { Method } from "@sizelab/analysis";
import { fitLine } from "../../order/fitLine.ts";

/** The accuracies at which methods are ranked and advised. */
export const ACCURACIES: readonly number[] = [1e-3, 1e-6, 1e-9];

/** A point of a work-precision diagram. The work may be a count or a time. */
export interface WorkPoint {
  readonly resolution: number;
  readonly error: number;
  readonly work: number;
}

/** What it takes to reach an accuracy. */
export interface Requirement {
  readonly resolution: number;
  readonly work: number;
  /** No run reached the accuracy: the numbers continue the trend of the last few. */
  readonly extrapolated: boolean;
}

const REFINEMENT = 1.5;
/** How far past its declared resolutions a method is taken. Dense linear algebra, which no count sees, sets the first. */
const MOST_REFINEMENT = { geometric: 2.5, algebraic: 40 };
const TREND_POINTS = 4;
/** Errors that fall more slowly than this give no trend worth continuing. */
const SLOWEST_TREND = 0.5;

/** A method's declared resolutions, continued in equal ratios. */
export function extendedResolutions({ resolutions, order }: Method): number[] {
  const last = resolutions[resolutions.length - 1];
  const most = MOST_REFINEMENT[order === "geometric" ? "geometric" : "algebraic"];
  const further = Array.from({ length: Math.floor(Math.log(most) / Math.log(REFINEMENT)) }, (_, k) => k + 1);
  return [...new Set([...resolutions, ...further.map((k) => Math.round(last * REFINEMENT ** k))])];
}

/** Resolution and work at an error, on the power laws through some points. */
function along(points: readonly WorkPoint[], error: number): { resolution: number; work: number; order: number } {
  const logs = (key: keyof WorkPoint): number[] => points.map((point) => Math.log(Math.max(point[key], 1e-300)));
  const errors = fitLine(logs("resolution"), logs("error"));
  const work = fitLine(logs("resolution"), logs("work"));
  const logResolution = (Math.log(error) - errors.intercept) / errors.slope;
  return {
    resolution: Math.exp(logResolution),
    work: Math.exp(work.intercept + work.slope * logResolution),
    order: -errors.slope,
  };
}

/**
 * The first resolution from which on all errors are within `accuracy`, so that a lucky one does not count. The work is
 * interpolated between that run and the one before, so that it does not depend on where the resolutions happen to lie.
 * Undefined if no run is accurate enough and the errors show no trend.
 */
export function requirementFor(points: readonly WorkPoint[], accuracy: number): Requirement | undefined {
  const first = points.findLastIndex(({ error }) => !(error <= accuracy)) + 1;
  if (first < points.length) {
    const { work } = first === 0 ? points[0] : along(points.slice(first - 1, first + 1), accuracy);
    return { resolution: points[first].resolution, work, extrapolated: false };
  }
  if (points.length < 2) return undefined;
  const last = points[points.length - 1];
  const { resolution, work, order } = along(points.slice(-TREND_POINTS), accuracy);
  if (!(order >= SLOWEST_TREND)) return undefined;
  return {
    resolution: Math.max(last.resolution + 1, Number(Math.ceil(resolution).toPrecision(2))),
    work: Math.max(last.work, work),
    extrapolated: true,
  };
}
