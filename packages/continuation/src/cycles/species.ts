import { type Box, velocityAt } from "./scales.ts";
import type { Loop, VectorField } from "./types.ts";

/** The components that together stand for one quantity. */
export type Species = readonly number[];

export function speciesOf({ dimension, groups = [] }: VectorField): Species[] {
  const grouped = new Set(groups.flat());
  const others = Array.from({ length: dimension }, (_, i) => i).filter((i) => !grouped.has(i));
  return [...groups, ...others.map((i) => [i])];
}

export const peakOf = (species: Species, { high }: Box): number => species.reduce((sum, i) => sum + high[i], 0);

/** The loop with a species multiplied by `factor`. */
export function rescaled({ period, times, stateAt }: Loop, species: Species, factor: number): Loop {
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
export function staysAbsent(field: VectorField, orbit: Loop, species: Species): boolean {
  const state = new Float64Array(field.dimension);
  const without = rescaled(orbit, species, 0);
  return [0.1, 0.45, 0.7].every((part) => {
    without.stateAt(part * orbit.period, state);
    const velocity = velocityAt(field, state);
    return species.every((i) => velocity[i] === 0);
  });
}

/** The stages of one species stay absent only together. */
export function togetherOrAlone(species: readonly Species[]): Species[] {
  return species.length > 1 ? [species.flat(), ...species] : [...species];
}
