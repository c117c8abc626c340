/**
 * The sum of a matrix's `count` rows, each times its entry of `weights` from `first` on, into `out` from `start` on.
 * This is the scheme's inner loop. It takes four columns at a time, which then share the loads of the weights.
 */
export function weightedRows(
  matrix: Float64Array,
  width: number,
  count: number,
  weights: Float64Array,
  first: number,
  out: Float64Array,
  start: number,
): void {
  for (let next = 0; next < width; next += 4) {
    // The last four overlap those before. In a matrix narrower than four, the last column is repeated.
    const i = Math.max(0, Math.min(next, width - 4));
    const second = Math.min(1, width - 1);
    const third = Math.min(2, width - 1);
    const fourth = Math.min(3, width - 1);
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let row = first, at = i; row < first + count; row++, at += width) {
      const weight = weights[row];
      a += matrix[at] * weight;
      b += matrix[at + second] * weight;
      c += matrix[at + third] * weight;
      d += matrix[at + fourth] * weight;
    }
    out[start + i] = a;
    out[start + i + second] = b;
    out[start + i + third] = c;
    out[start + i + fourth] = d;
  }
}
