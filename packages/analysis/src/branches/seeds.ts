import type { Seed } from "@sizelab/continuation";
import { SizelabError } from "@sizelab/numerics";
import { findSteadyStates, SteadyState } from "@sizelab/renewal";
import { profileOf } from "../equilibria/exact.ts";
import type { ModelProblem } from "./steadySystem.ts";
import type { VariedParameter } from "./types.ts";

/** A range whose ends differ by more than this factor is also searched in even ratios. */
const WIDE = 20;
/** Inner values are shifted by this part of their spacing, off the round numbers at which models tend to be singular. */
const SHIFT = 0.0618;

export interface SeedSearch {
  /** At how many values inside the range to search. A closed branch that lies between two of them is missed. */
  readonly inner: number;
  /** Tries few starts at each value. */
  readonly rough: boolean;
}

export interface Seeds {
  readonly seeds: readonly Seed[];
  /** The values at which steady states form a continuum, from which no branch can start. */
  readonly continua: readonly number[];
  /** Where the search itself failed. */
  readonly failures: readonly { readonly parameter: number; readonly error: SizelabError }[];
}

/** Steady states of the exact equations across a range, in the unknowns of `problem`. `own` is the model's own value. */
export function seedsOf(problem: ModelProblem, window: VariedParameter, own: number, search: SeedSearch): Seeds {
  const found: (Seed & { readonly zeros: number })[] = [];
  const failures: { parameter: number; error: SizelabError }[] = [];
  const continua: number[] = [];
  for (const parameter of searchedValues(window, own, search.inner)) {
    try {
      const model = problem.modelAt([parameter]);
      const states = findSteadyStates(model, search);
      if (states.some(({ isolated }) => !isolated)) continua.push(parameter);
      for (const state of states.filter(({ isolated }) => isolated)) {
        const profile = profileOf(new SteadyState(model, state));
        const zeros = [profile.birthRate, ...profile.conditions].filter((value) => value === 0).length;
        found.push({ parameter, state: problem.systemAt([parameter]).stateFrom(profile), zeros });
      }
    } catch (error) {
      if (!(error instanceof SizelabError)) throw error;
      failures.push({ parameter, error });
    }
  }
  // A branch point is located best from its emptier branch, on which what is absent is exactly zero.
  return { seeds: found.sort((a, b) => b.zeros - a.zeros), failures, continua };
}

export function innerFractions(count: number): number[] {
  return Array.from({ length: count }, (_, i) => (i + 1 + SHIFT) / (count + 1));
}

/** Smallest first, because scales grow along a branch and do not shrink. */
function searchedValues({ from, to }: VariedParameter, own: number, inner: number): number[] {
  const fractions = innerFractions(inner);
  const ratio = to / from;
  const wide = ratio > 0 && ratio < Infinity && Math.abs(Math.log(ratio)) > Math.log(WIDE);
  const values = new Set([
    from,
    to,
    ...fractions.map((fraction) => from + fraction * (to - from)),
    ...(wide ? fractions.map((fraction) => from * ratio ** fraction) : []),
    ...((own - from) * (to - own) > 0 ? [own] : []),
  ]);
  return [...values].sort((a, b) => Math.abs(a) - Math.abs(b));
}
