import { type Complex, complex } from "@sizelab/numerics";
import type { PeriodicOrbit } from "../types.ts";

/** A step aims this many times as far as a multiplier seems to have left to the unit circle. Empirical. */
const OVERSHOOT = 1.1;

/**
 * How many times as long as the step between two orbits the next should be. A multiplier that crosses the unit circle and
 * comes back within one step leaves no sign. So a step goes little further than where its last move would take it across.
 */
export function stepAllowedByMultipliers(from: PeriodicOrbit, to: PeriodicOrbit): number {
  if (!from.reliable || !to.reliable) return Infinity;
  const besideCircle = [to.unstable - 1, to.unstable].filter((rank) => to.nontrivial[rank]);
  return OVERSHOOT * Math.min(...besideCircle.map((rank) => movesToCircle(from.nontrivial[rank], to.nontrivial[rank])));
}

/** After how many more such moves a multiplier meets the circle. One outside it is inverted, since it may be vast. */
function movesToCircle(before: Complex, now: Complex): number {
  const [from, to] = complex.abs(now) > 1 ? [before, now].map((z) => complex.divide(complex.of(1), z)) : [before, now];
  if (!(complex.abs(from) < 1)) return Infinity;
  const [re, im] = [to.re - from.re, to.im - from.im];
  const [square, along] = [re * re + im * im, re * to.re + im * to.im];
  return (Math.sqrt(along * along + square * (1 - complex.abs(to) ** 2)) - along) / square || Infinity;
}
