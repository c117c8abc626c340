export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The Euclidean length. `Math.hypot` is slow, so it is kept for squares that overflow or underflow. */
export function norm(vector: Float64Array): number {
  const square = dot(vector, vector);
  return square > 1e-290 && square < Infinity ? Math.sqrt(square) : Math.hypot(...vector);
}

/** The largest absolute entry. NaN if any entry is NaN. */
export function maxAbs(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

export function allFinite(values: ArrayLike<number>): boolean {
  // Zero times anything but a finite number is NaN.
  let poison = 0;
  for (let i = 0; i < values.length; i++) poison += values[i] * 0;
  return poison === 0;
}

/** `count` evenly spaced numbers, with both ends exact. */
export function evenlySpaced(from: number, to: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => (i === count - 1 ? to : from + ((to - from) * i) / (count - 1)));
}

/** The last index i with `sorted[i] <= value`, kept within 0 … length − 2 so that it always names an interval. */
export function intervalOf(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (sorted[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** |value − expected| / |expected|, or the absolute error where zero is expected. */
export function relativeError(value: number, expected: number): number {
  return Math.abs(value - expected) / (Math.abs(expected) || 1);
}
