import { type Box, isAbsent } from "../scales.ts";
import { DEGREE, WEIGHTS } from "./radau.ts";
import type { Samples } from "./samples.ts";

/**
 * An absent species may gain and lose a hundred powers of ten in a period, and would magnify round-off as much. So its
 * effect on those present is dropped from the Jacobian, which is block triangular. If it is on its own, its growth rate is
 * replaced by the mean, which is a periodic change of its unit. Neither changes a step of Newton's method or a multiplier.
 */
export function tameAbsent(samples: Samples, box: Box, times: readonly number[]): void {
  const n = box.low.length;
  const absent = [...box.low.keys()].filter((i) => isAbsent(box, i));
  const placesOf = (i: number, j: number): number[] =>
    Array.from({ length: samples.length / (n * (n + 2)) }, (_, node) => (node * n + i) * (n + 2) + j);
  const isZero = (i: number, j: number): boolean => placesOf(i, j).every((at) => samples[at] === 0);
  for (const j of absent) {
    for (let i = 0; i < n; i++) if (!absent.includes(i)) for (const at of placesOf(i, j)) samples[at] = 0;
    if (!absent.every((i) => i === j || (isZero(i, j) && isZero(j, i)))) continue;
    const places = placesOf(j, j);
    const gain = places.reduce((sum, at, node) => {
      const k = Math.floor(node / DEGREE);
      return sum + (times[k + 1] - times[k]) * WEIGHTS[node % DEGREE] * samples[at];
    }, 0);
    for (const at of places) samples[at] = gain / times[times.length - 1];
  }
}
