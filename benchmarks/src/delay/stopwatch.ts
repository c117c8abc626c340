import { fullSpectrum, type SteadyProblem } from "@sizelab/continuation";
import type { Setup } from "./daphnia.ts";

export const PARTS = ["residuals", "jacobians", "spectra"] as const;
export type Part = (typeof PARTS)[number];

/** Milliseconds spent in each part of one continuation. */
export type Laps = Record<Part, number>;

/** Hands the driver a problem that adds the time of every call to `laps`. */
export function withStopwatch(problem: SteadyProblem, laps: Laps): ReturnType<Setup> {
  const clocked =
    <Arguments extends unknown[], Result>(part: Part, work: (...values: Arguments) => Result) =>
    (...values: Arguments): Result => {
      const start = performance.now();
      const result = work(...values);
      laps[part] += performance.now() - start;
      return result;
    };
  return {
    problem: {
      dimension: problem.dimension,
      residual: clocked("residuals", problem.residual),
      jacobian: clocked("jacobians", problem.jacobian),
      spectrum: problem.spectrum && clocked("spectra", problem.spectrum),
    },
    spectrum: clocked("spectra", fullSpectrum),
  };
}
