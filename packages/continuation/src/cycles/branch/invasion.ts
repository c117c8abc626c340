import { attempt, intervalOf } from "@sizelab/numerics";
import { isAbsent, jacobianOf } from "../scales.ts";
import type { Solution } from "../solver.ts";
import { startAwayFrom } from "../start.ts";
import type { Loop } from "../types.ts";

/** A component that is absent from an orbit, and that, while it is rare, neither affects another absent one nor is affected. */
export interface RareSpecies {
  readonly component: number;
  /** The logarithm of its size at the times of the orbit, from zero. The last is that of its multiplier. */
  readonly gains: readonly number[];
}

export function rareSpeciesOn({ solver: { problem, dimension: n }, orbit, box, scale }: Solution): RareSpecies[] {
  const absent = [...scale.keys()].filter((i) => isAbsent(box, i));
  if (absent.length === 0) return [];
  const { times, parameter } = orbit;
  const field = problem.family(parameter);
  const [state, jacobian] = [new Float64Array(n), new Float64Array(n * n)];
  const ratesAt = (time: number): number[] => {
    orbit.stateAt(time, state);
    jacobianOf(field, state, scale, jacobian);
    const isAlone = (i: number): boolean =>
      absent.every((j) => j === i || !(jacobian[i * n + j] || jacobian[j * n + i]));
    return absent.map((i) => (isAlone(i) ? jacobian[i * n + i] : NaN));
  };
  const atTimes = times.map(ratesAt);
  const between = times.slice(1).map((time, k) => ratesAt((times[k] + time) / 2));
  return absent.flatMap((component, at) => {
    const gains = [0];
    for (const [k, middle] of between.entries())
      gains.push(gains[k] + ((times[k + 1] - times[k]) * (atTimes[k][at] + 4 * middle[at] + atTimes[k + 1][at])) / 6);
    return gains.some(Number.isNaN) ? [] : { component, gains };
  });
}

/**
 * The orbit on which a species has invaded up to a peak of `size`, in its unit. A null vector would lose its troughs, which
 * may lie many orders of magnitude deep and still decide.
 */
export function invadedBy({ component, gains }: RareSpecies, size: number, solution: Solution): Solution | undefined {
  const { solver, orbit, scale } = solution;
  const { times, period, parameter } = orbit;
  const logarithms = gains.map((gain, k) => gain - (gains[gains.length - 1] * times[k]) / period);
  const top = logarithms.reduce((a, b) => Math.max(a, b));
  const withPeak = (peak: number): Loop => ({
    period,
    times,
    stateAt(time, out) {
      orbit.stateAt(time, out);
      const k = intervalOf(times, time);
      const part = (time - times[k]) / (times[k + 1] - times[k]);
      out[component] = peak * scale[component] * Math.exp((1 - part) * logarithms[k] + part * logarithms[k + 1] - top);
    },
  });
  return attempt(() => startAwayFrom(solver.problem, withPeak(size), withPeak(size / 2), parameter));
}
