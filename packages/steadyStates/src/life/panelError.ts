import type { Model } from "@sizelab/model";
import { END, isConstant, NODES, POINTS, panelRule } from "./legendre.ts";
import type { Panel } from "./panel.ts";

/** Round-off in a rate, as a share of its largest value, after extrapolation has magnified it. Empirical. */
const NOISE = 2e-14;
/** Numbers this small are about to lose their digits to underflow. */
const UNDERFLOW = 1e-300;
/** 1/G only enters the linearisation, and there under an integral, so it is held to a looser tolerance. */
const STRETCH_WEIGHT = 1e-2;

const ONES = new Float64Array(POINTS).fill(1);
const shrinkage = new Float64Array(POINTS);

/**
 * The rows of `Model.rateGradients` that a panel has to resolve. A plain function's derivatives are finite
 * differences, too noisy to be among them.
 */
export function controlledRows(model: Model): number[] {
  const width = 2 + model.conditionCount;
  const exact = model.structure.switchCount > 0 || model.formulas !== undefined;
  return model.structure.reads.flatMap((read, rate) => [
    rate * width,
    ...(exact && model.structure.variesWithSize[rate] ? read.map((c) => rate * width + 2 + c) : []),
  ]);
}

/**
 * By how much the polynomial through the nodes misses a function at the two ends, relative to its largest value. The
 * function is `factors` times the values from `values[from]` on.
 */
function misfit(values: Float64Array, from: number, factors: Float64Array, noise: number): number {
  const { extrapolation } = panelRule();
  let atStart = -values[from] * factors[0];
  let atEnd = -values[from + END] * factors[END];
  let largest = 0;
  for (let j = 0; j < NODES; j++) {
    const value = values[from + j + 1] * factors[j + 1];
    atStart += extrapolation[NODES - 1 - j] * value;
    atEnd += extrapolation[j] * value;
    largest = Math.max(largest, Math.abs(value));
  }
  if (!(largest < Infinity)) return Infinity;
  // A rate may be singular at an end and still have an integral. Such a panel counts as unresolved, not as wrong.
  const miss = Math.max(Math.abs(atStart), Math.abs(atEnd)) - noise;
  return miss <= 0 ? 0 : Math.min(1, miss / largest || 1);
}

/** The largest relative error with which a panel interpolates what is integrated over it. Infinite if a rate is.
 * Round-off in each row is measured against its entry of `magnitudes`. */
export function panelError(panel: Panel, rows: readonly number[], magnitudes: Float64Array): number {
  const { table, survival, stretch, sizes, width } = panel;
  for (let i = 0; i < POINTS; i++) shrinkage[i] = 1 / stretch[i];
  let error = Math.max(misfit(survival, 0, ONES, 0), STRETCH_WEIGHT * misfit(shrinkage, 0, ONES, 0));
  for (const row of rows) {
    const from = row * POINTS;
    if (table[from] === 0 && isConstant(table, from)) continue;
    const fromSize = row % width === 0 ? Math.abs(sizes[1] * table[from + POINTS + 1]) : 0;
    const missed = misfit(table, from, survival, NOISE * (magnitudes[row] + fromSize) * survival[0] + UNDERFLOW);
    // A derivative that does not exist spoils the linearisation, which says so, but not the life.
    if (missed < Infinity || row % width === 0) error = Math.max(error, missed);
  }
  return error;
}
