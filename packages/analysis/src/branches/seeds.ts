import type { Seed } from "@sizelab/continuation";
import { SizelabError } from "@sizelab/numerics";
import { startingStates } from "../equilibria/starts.ts";
import { short } from "../naming.ts";
import type { ModelProblem } from "./modelProblem.ts";
import type { DiagramRequest, SeedSearch, VariedParameter } from "./types.ts";

/** A range whose ends differ by more than this factor is also searched in even ratios. */
const WIDE = 20;
/** Inner values are shifted by this part of their spacing, off the round numbers at which models tend to be singular. */
const SHIFT = 0.0618;

/**
 * At how many values inside a range steady states are sought. A closed branch that lies between two of them is missed.
 * Those searches are rough. A thorough one adds full searches at the ends and at the model's own value.
 */
const SEARCHES: Readonly<Record<Effort, number>> = {
  thorough: 13,
  quick: 3,
  minimal: 1,
  ends: 1,
};

/** "ends" is a minimal search with full ones at the ends, which find a branch that touches no other. */
export type Effort = SeedSearch | "ends";

export interface Seeds {
  readonly seeds: readonly Seed[];
  /** Where steady states form a continuum, from which no branch can start. */
  readonly continua: readonly { readonly parameter: number; readonly populated: boolean }[];
  /** Where the search says that a state is missing. */
  readonly missed: readonly { readonly parameter: number; readonly cause: string }[];
  /** Where the search itself failed. */
  readonly failures: readonly { readonly parameter: number; readonly error: SizelabError }[];
}

/** Steady states of the exact equations across a range, in the unknowns of `problem`. `own` is the model's own value. */
export function seedsOf(
  problem: ModelProblem,
  window: Omit<DiagramRequest, "search">,
  own: number,
  search: Effort,
): Seeds {
  const found: (Seed & { readonly zeros: number })[] = [];
  const failures: { parameter: number; error: SizelabError }[] = [];
  const continua: { parameter: number; populated: boolean }[] = [];
  const missed: { parameter: number; cause: string }[] = [];
  for (const [parameter, rough] of searchedValues(window, own, search)) {
    try {
      const model = problem.modelAt([parameter]);
      const progress =
        window.progress && ((message: string) => window.progress?.(`${window.name} = ${short(parameter)}: ${message}`));
      const { states, missed: errors } = startingStates(model, { totals: problem.totals, rough, progress });
      missed.push(...errors.map(({ message }) => ({ parameter, cause: message })));
      const loose = states.filter(({ isolated }) => !isolated).map(({ profile }) => profile.birthRate > 0);
      for (const populated of new Set(loose)) continua.push({ parameter, populated });
      // Round-off can make one state of a continuum look isolated.
      for (const { profile } of states.filter(({ profile }) => !loose.includes(profile.birthRate > 0))) {
        const zeros = [profile.birthRate, ...profile.conditions].filter((value) => value === 0).length;
        found.push({ parameter, state: problem.systemAt([parameter]).stateFrom(profile), zeros });
      }
    } catch (error) {
      if (!(error instanceof SizelabError)) throw error;
      failures.push({ parameter, error });
    }
  }
  // At a single value a continuum is a singular point, such as a bifurcation or a rate that is zero.
  const spread = continua.some(({ parameter }) => parameter !== continua[0].parameter);
  // A branch point is located best from its emptier branch, on which what is absent is exactly zero.
  return { seeds: found.sort((a, b) => b.zeros - a.zeros), failures, missed, continua: spread ? continua : [] };
}

export function innerFractions(count: number): number[] {
  return Array.from({ length: count }, (_, i) => (i + 1 + SHIFT) / (count + 1));
}

/** Each value with whether its search is rough. Smallest first, because scales grow along a branch and do not shrink. */
function searchedValues({ from, to }: VariedParameter, own: number, search: Effort): [number, boolean][] {
  const fractions = innerFractions(SEARCHES[search]);
  const evenly = fractions.map((fraction) => from + fraction * (to - from));
  const ratio = to / from;
  const wide = ratio > 0 && ratio < Infinity && Math.abs(Math.log(ratio)) > Math.log(WIDE);
  // Even ratios serve the part of the range below the least of the even values.
  const least = Math.min(...evenly.map(Math.abs));
  const inRatios = wide
    ? fractions.map((fraction) => from * ratio ** fraction).filter((value) => Math.abs(value) < least)
    : [];
  const main = [from, to, ...((own - from) * (to - own) > 0 ? [own] : [])];
  const full = search === "thorough" ? main : search === "ends" ? [from, to] : [];
  return [...new Set([...main, ...evenly, ...inRatios])]
    .sort((a, b) => Math.abs(a) - Math.abs(b))
    .map((value) => [value, !full.includes(value)]);
}
