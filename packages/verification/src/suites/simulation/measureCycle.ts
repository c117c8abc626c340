import { SolverError } from "@sizelab/numerics";

/** What a time series shows of a cycle that it has settled on. */
export interface MeasuredCycle {
  readonly period: number;
  readonly min: number;
  readonly max: number;
}

/**
 * The mean period and the extremes over the last `cycles` whole turns. A turn begins where the series rises through
 * the middle of its range. The samples have to be close enough for straight lines between them.
 */
export function measureCycle(times: readonly number[], values: readonly number[], cycles: number): MeasuredCycle {
  const extremes = (from: number, to?: number): { min: number; max: number } => {
    const part = values.slice(from, to);
    return { min: part.reduce((a, b) => Math.min(a, b)), max: part.reduce((a, b) => Math.max(a, b)) };
  };
  const late = extremes(Math.floor(values.length / 2));
  const level = (late.min + late.max) / 2;
  const rises = [...values.keys()].filter((i) => values[i] < level && values[i + 1] >= level).slice(-cycles - 1);
  if (rises.length <= cycles)
    throw new SolverError("no-cycle", `The series does not go through ${cycles} whole cycles.`);
  const crossing = (i: number): number =>
    times[i] + ((level - values[i]) / (values[i + 1] - values[i])) * (times[i + 1] - times[i]);
  return { period: (crossing(rises[cycles]) - crossing(rises[0])) / cycles, ...extremes(rises[0], rises[cycles]) };
}
