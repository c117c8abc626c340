import { attempt, intervalOf, maxAbs } from "@sizelab/numerics";
import { diagonalMatrix, multiply } from "../matrices.ts";
import { isAbsent, jacobianOf } from "../scales.ts";
import type { Solution } from "../solver.ts";
import { startAwayFrom } from "../start.ts";
import type { Loop } from "../types.ts";

/** Each step between the times of an orbit is cut into this many, over which the rates are taken as constant. */
const PARTS = 8;
/** The periods over which the stages of a species settle in their proportions. */
const ROUNDS = 6;
/** A population has too many components for this, and its null vector serves. */
const MOST_COMPONENTS = 8;

/** Components that are absent from an orbit and would feed each other, such as the stages of one species. */
export interface RareSpecies {
  readonly components: readonly number[];
  /** At each time of the orbit, the logarithm of each, if they were there but too rare to matter. */
  readonly logarithms: readonly (readonly number[])[];
  /** The logarithm of their multiplier. */
  readonly gain: number;
}

export function rareSpeciesOn({ solver: { problem, dimension: n }, orbit, box, scale }: Solution): RareSpecies[] {
  const absent = [...scale.keys()].filter((i) => isAbsent(box, i));
  if (absent.length === 0 || absent.length > MOST_COMPONENTS) return [];
  const { times, parameter } = orbit;
  const field = problem.family(parameter);
  const state = new Float64Array(n);
  // The Jacobian in the middle of each part, times its duration.
  const parts = Array.from({ length: (times.length - 1) * PARTS }, (_, at) => {
    const k = Math.floor(at / PARTS);
    const [duration, jacobian] = [(times[k + 1] - times[k]) / PARTS, new Float64Array(n * n)];
    orbit.stateAt(times[k] + ((at % PARTS) + 0.5) * duration, state);
    jacobianOf(field, state, scale, jacobian);
    return jacobian.map((entry) => entry * duration);
  });
  const isLinked = (i: number, j: number): boolean => parts.some((part) => part[i * n + j] || part[j * n + i]);
  let sets: number[][] = [];
  for (const i of absent) {
    const linked = sets.filter((set) => set.some((j) => isLinked(i, j)));
    sets = [...sets.filter((set) => !linked.includes(set)), [...linked.flat(), i]];
  }
  return sets.flatMap((components) => {
    const blocks = parts.map((part) =>
      Float64Array.from(components.flatMap((i) => components.map((j) => part[i * n + j]))),
    );
    const feeds = (entry: number, at: number): boolean => entry >= 0 || at % (components.length + 1) === 0;
    return blocks.every((block) => block.every(feeds)) ? courseOf(components, blocks) : [];
  });
}

/** The solution of y′ = A(t)·y that grows fastest, from the integrals of A over the parts of a period. */
function courseOf(components: readonly number[], blocks: readonly Float64Array[]): RareSpecies {
  const size = components.length;
  const steps = blocks.map((block) => exponentialOf(block, size));
  let [shares, gain] = [components.map(() => 1), 0];
  let logarithms: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) {
    [gain, logarithms] = [0, [shares.map(Math.log)]];
    for (const [at, { matrix, logFactor }] of steps.entries()) {
      const next = shares.map((_, i) => shares.reduce((sum, share, j) => sum + matrix[i * size + j] * share, 0));
      const largest = maxAbs(next);
      shares = next.map((value) => value / largest);
      gain += logFactor + Math.log(largest);
      if ((at + 1) % PARTS === 0) logarithms.push(shares.map((share) => gain + Math.log(share)));
    }
  }
  return { components, logarithms, gain };
}

/** Of a matrix with no negative entry off the diagonal, by scaling and squaring. It has none at all, and no cancellation. */
function exponentialOf(block: Float64Array, size: number): { matrix: Float64Array; logFactor: number } {
  const diagonal = Array.from({ length: size }, (_, i) => block[i * (size + 1)]);
  const logFactor = Math.max(...diagonal);
  const identity = diagonalMatrix(new Float64Array(size).fill(1));
  const shifted = block.map((entry, at) => entry - logFactor * identity[at]);
  const squarings = Math.max(0, Math.ceil(Math.log2(maxAbs(shifted))) + 16);
  let matrix: Float64Array = shifted.map((entry, at) => identity[at] + entry / 2 ** squarings);
  for (let count = 0; count < squarings; count++) matrix = multiply(matrix, matrix, size);
  return { matrix, logFactor };
}

/**
 * The orbit on which a species has invaded up to a peak of `size`, in its units. A null vector would lose its troughs, which
 * may lie many orders of magnitude deep and still decide.
 */
export function invadedBy(
  species: RareSpecies,
  size: number,
  { solver, orbit, scale }: Solution,
): Solution | undefined {
  const { components, logarithms, gain } = species;
  const { times, period, parameter } = orbit;
  const courses = components.map((_, j) => logarithms.map((values, k) => values[j] - (gain * times[k]) / period));
  const top = Math.max(...courses.map((course, j) => Math.max(...course) - Math.log(scale[components[j]])));
  const withPeak = (peak: number): Loop => ({
    period,
    times,
    stateAt(time, out) {
      orbit.stateAt(time, out);
      const k = intervalOf(times, time);
      const part = (time - times[k]) / (times[k + 1] - times[k]);
      for (const [j, course] of courses.entries())
        out[components[j]] = peak * Math.exp((1 - part) * course[k] + part * course[k + 1] - top);
    },
  });
  return attempt(() => startAwayFrom(solver.problem, withPeak(size), withPeak(size / 2), parameter));
}
