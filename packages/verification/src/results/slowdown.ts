/** Empirical: shared CI machines move a ratio of times by up to a fifth with no change in the code. */
export const LARGE_SLOWDOWN = 1.3;

/** The standard normal quantile for a one-sided level of 1%. Five timings on each side are the fewest that reach it. */
const SIGNIFICANT_SCORE = 2.326;

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * The Mann–Whitney statistic in standard deviations, with the correction for continuity. It counts the pairs in which
 * the later timing is the slower, so one pause of the machine, however long, weighs no more than any other timing.
 */
function rankScore(before: readonly number[], after: readonly number[]): number {
  let slower = 0;
  for (const old of before) for (const recent of after) slower += (1 + Math.sign(recent - old)) / 2;
  const pairs = before.length * after.length;
  return (slower - pairs / 2 - 0.5) / Math.sqrt((pairs * (before.length + after.length + 1)) / 12);
}

/** The factor by which the median has grown, if the growth is both large and significant. */
export function slowdown(before: readonly number[], after: readonly number[]): number | undefined {
  const factor = median(after) / median(before);
  return factor > LARGE_SLOWDOWN && rankScore(before, after) > SIGNIFICANT_SCORE ? factor : undefined;
}
