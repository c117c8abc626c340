import { attempt } from "@sizelab/numerics";
import { Metric, moved, type Solution, timesOf } from "../solver.ts";
import { peakOf, rescaled, type Species, speciesOf, staysAbsent, togetherOrAlone } from "../species.ts";

/** A species that has fallen to this part of its largest peak is tried at the next part of its present size. */
const FADED = 1e-3;
const LEAP = 1e-6;
/** Others that have fallen to this part may be going with it. */
const FADING = 0.03;
/** The parameter is close to linear in a fading species, so the leap moves it by less than this part of the range. */
const NEARBY = 1e-2;
const MAX_PASSES = 12;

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
