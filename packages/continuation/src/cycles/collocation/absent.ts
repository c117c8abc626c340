import { eigenvalues } from "@sizelab/numerics";
import { type Box, isAbsent } from "../scales.ts";
import { DEGREE, WEIGHTS } from "./radau.ts";
import type { Samples } from "./samples.ts";

/**
 * An absent species may gain and lose a hundred powers of ten in a period, and would magnify round-off as much. The Jacobian is
 * block triangular, with a block for the stages of each such species, so their effect on all else is dropped. And the swing of
 * their growth rate about its mean is taken out, which is a periodic change of their unit. Neither changes a step of
 * Newton's method or a multiplier.
 */
export function tameAbsent(samples: Samples, box: Box, times: readonly number[]): void {
  const n = box.low.length;
  const nodes = Array.from({ length: samples.length / (n * (n + 2)) }, (_, node) => node * n * (n + 2));
  const place = (i: number, j: number): number => i * (n + 2) + j;
  const absent = [...box.low.keys()].filter((i) => isAbsent(box, i));
  for (const stages of loopsAmong(absent, (i, j) => nodes.some((node) => samples[node + place(i, j)] !== 0))) {
    const others = [...box.low.keys()].filter((i) => !stages.includes(i));
    for (const i of others) for (const j of stages) for (const node of nodes) samples[node + place(i, j)] = 0;
    const block = stages.flatMap((i) => stages.map((j) => place(i, j)));
    const rates = nodes.map((node) =>
      block.length === 1
        ? samples[node + block[0]]
        : eigenvalues(
            Float64Array.from(block, (at) => samples[node + at]),
            stages.length,
          )[0].re,
    );
    const gain = rates.reduce((sum, rate, at) => {
      const k = Math.floor(at / DEGREE);
      return sum + (times[k + 1] - times[k]) * WEIGHTS[at % DEGREE] * rate;
    }, 0);
    const mean = gain / times[times.length - 1];
    for (const i of stages) for (const [at, node] of nodes.entries()) samples[node + place(i, i)] += mean - rates[at];
  }
}

/** The largest sets in which each component is fed by every other, directly or not. */
function loopsAmong(components: readonly number[], isFedBy: (i: number, j: number) => boolean): number[][] {
  const reach = components.map((i) => components.map((j) => i === j || isFedBy(i, j)));
  for (const k of reach.keys()) for (const row of reach) for (const j of row.keys()) row[j] ||= row[k] && reach[k][j];
  const loops = reach.map((row, i) => components.filter((_, j) => row[j] && reach[j][i]));
  return loops.filter((loop, i) => loop[0] === components[i]);
}
