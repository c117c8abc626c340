import { attempt } from "@sizelab/numerics";
import { type Box, velocityAt } from "../scales.ts";
import { Metric, moved, type Solution, timesOf } from "../solver.ts";
import type { Loop, PeriodicOrbit, VectorField } from "../types.ts";

/** A species that has fallen to this part of its largest peak is tried at the next part of its present size. */
const FADED = 1e-3;
const LEAP = 1e-6;
/** Others that have fallen to this part may be going with it. */
const FADING = 0.03;
/** The parameter is close to linear in a fading species, so the leap moves it by less than this part of the range. */
const NEARBY = 1e-2;
const MAX_PASSES = 12;

/** The components that together stand for one quantity. */
export type Species = readonly number[];

export function speciesOf({ dimension, groups = [] }: VectorField): Species[] {
  const grouped = new Set(groups.flat());
  const others = Array.from({ length: dimension }, (_, i) => i).filter((i) => !grouped.has(i));
  return [...groups, ...others.map((i) => [i])];
}

const peakOf = (species: Species, { high }: Box): number => species.reduce((sum, i) => sum + high[i], 0);

/** The loop with a species multiplied by `factor`. */
function rescaled({ period, times, stateAt }: Loop, species: Species, factor: number): Loop {
  return {
    period,
    times,
    stateAt(time, out) {
      stateAt(time, out);
      for (const i of species) out[i] *= factor;
    },
  };
}

/** Whether a species that is absent stays so. It can then never change sign, and it is no number of anything below zero. */
function staysAbsent(field: VectorField, orbit: PeriodicOrbit, species: Species): boolean {
  const state = new Float64Array(field.dimension);
  const without = rescaled(orbit, species, 0);
  return [0.1, 0.45, 0.7].every((part) => {
    without.stateAt(part * orbit.period, state);
    const velocity = velocityAt(field, state);
    return species.every((i) => velocity[i] === 0);
  });
}

/** The stages of one species stay absent only together. */
function togetherOrAlone(species: readonly Species[]): Species[] {
  return species.length > 1 ? [species.flat(), ...species] : [...species];
}

/** Whether a species that was present, or absent, is negative in the next solution. */
export function turnsNegative(from: Solution, { solver, orbit, box }: Solution): boolean {
  const turns = (species: Species): boolean => peakOf(species, box) < 0 && peakOf(species, from.box) >= 0;
  if (!box.high.some((high) => high < 0)) return false;
  const field = solver.problem.family(orbit.parameter);
  return togetherOrAlone(speciesOf(field).filter(turns)).some((species) => staysAbsent(field, orbit, species));
}

/** Watches for a species that dies out along a branch, which then ends on the orbits without it. */
export class ExtinctionWatch {
  private readonly species: readonly Species[];
  private largest: number[];

  constructor({ solver, orbit, box }: Solution) {
    this.species = speciesOf(solver.problem.family(orbit.parameter));
    this.largest = this.species.map((species) => peakOf(species, box));
  }

  /** Takes note of the next solution. If a species is about to vanish, gives the orbit on which it has. */
  pass(solution: Solution): { species: Species; solution: Solution } | undefined {
    const { solver, orbit, box } = solution;
    const { problem } = solver;
    const peaks = this.species.map((species) => peakOf(species, box));
    this.largest = this.largest.map((largest, k) => Math.max(largest, peaks[k]));
    const below = (part: number): number[] =>
      [...peaks.keys()].filter((k) => peaks[k] > 0 && peaks[k] < part * this.largest[k]);
    if (below(FADED).length === 0) return undefined;
    const fading = below(FADING);
    // The next try comes when they have fallen by another factor of ten.
    for (const k of below(FADED)) this.largest[k] /= 10;
    for (const species of togetherOrAlone(fading.map((k) => this.species[k]))) {
      if (!staysAbsent(problem.family(orbit.parameter), orbit, species)) continue;
      const times = timesOf(solver, solution.unknowns);
      const [guess, smaller] = [LEAP, LEAP / 2].map((factor) =>
        solver.cut(rescaled(orbit, species, factor), times, orbit.parameter),
      );
      const normal = new Metric(solver, guess).normal(moved(smaller.unknowns, guess.unknowns, -1));
      const last = attempt(() => solver.solve({ ...guess, normal }, MAX_PASSES));
      if (!last || !problem.isInRange(last.orbit.parameter)) continue;
      if (Math.abs(last.orbit.parameter - orbit.parameter) < NEARBY * problem.parameterUnit)
        return { species, solution: { ...last, orbit: { ...last.orbit, ...rescaled(last.orbit, species, 0) } } };
    }
    return undefined;
  }
}
