/** An unknown below this part of its scale is round-off. Setting it to zero keeps trivial states exactly trivial. */
const NEGLIGIBLE = 1e-13;

/** The largest entry of `vector` in the units of `scale`. */
export function scaledSize(vector: Float64Array, scale: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < vector.length; i++) largest = Math.max(largest, Math.abs(vector[i]) / scale[i]);
  return largest;
}

/** The largest difference in the units of `scale`. */
export function scaledDistance(a: Float64Array, b: Float64Array, scale: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i] - b[i]) / scale[i]);
  return largest;
}

export function scaledDot(a: Float64Array, b: Float64Array, scale: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] / scale[i]) * (b[i] / scale[i]);
  return sum;
}

/** Sets to zero those of the first `count` entries that are round-off beside their scale. */
export function dropRoundOff(vector: Float64Array, scale: Float64Array, count: number, below = NEGLIGIBLE): void {
  for (let i = 0; i < count; i++) if (Math.abs(vector[i]) < below * scale[i]) vector[i] = 0;
}
