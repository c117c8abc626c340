// The kernels are AssemblyScript: TypeScript's syntax over WebAssembly's types. A vector or a matrix, stored row by row,
// is the address of its first entry. The loops here take two entries at a time.

export function address(vector: usize, index: i32): usize {
  return vector + ((index as usize) << 3);
}

export function get(vector: usize, index: i32): f64 {
  return load<f64>(address(vector, index));
}

export function set(vector: usize, index: i32, value: f64): void {
  store<f64>(address(vector, index), value);
}

function pairAt(vector: usize, index: i32): v128 {
  return v128.load(address(vector, index));
}

function sumOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function dot(a: usize, b: usize, count: i32): f64 {
  let sums = f64x2.splat(0);
  let i = 0;
  for (; i + 1 < count; i += 2) sums = f64x2.add(sums, f64x2.mul(pairAt(a, i), pairAt(b, i)));
  return i < count ? sumOf(sums) + get(a, i) * get(b, i) : sumOf(sums);
}

/** target −= factor·source. */
export function subtractMultiple(target: usize, factor: f64, source: usize, count: i32): void {
  const factors = f64x2.splat(factor);
  let i = 0;
  for (; i + 1 < count; i += 2) {
    v128.store(address(target, i), f64x2.sub(pairAt(target, i), f64x2.mul(factors, pairAt(source, i))));
  }
  if (i < count) set(target, i, get(target, i) - factor * get(source, i));
}

/** The largest absolute entry. NaN if any entry is not finite. */
export function maxAbs(vector: usize, count: i32): f64 {
  let largest: f64 = 0;
  let poison: f64 = 0;
  for (let i = 0; i < count; i++) {
    const size = abs(get(vector, i));
    if (size > largest) largest = size;
    poison += size - size;
  }
  return largest + poison;
}

/** Swaps two rows (`step` 1) or two columns (`step` n) of `count` entries. */
export function swap(first: usize, second: usize, step: i32, count: i32): void {
  for (let at = 0; at < count * step; at += step) {
    const held = get(first, at);
    set(first, at, get(second, at));
    set(second, at, held);
  }
}

/** The row, from `first` down, with the largest entry in a column. */
export function pivotRow(a: usize, n: i32, column: i32, first: i32): i32 {
  let best = first;
  let largest = abs(get(a, first * n + column));
  for (let i = first + 1; i < n; i++) {
    const size = abs(get(a, i * n + column));
    if (size > largest) {
      largest = size;
      best = i;
    }
  }
  return best;
}

/** Clears a column below `row` with multiples of that row, and leaves the multipliers in the cleared places. */
export function eliminateBelow(a: usize, n: i32, row: i32, column: i32): void {
  const inverse = 1 / get(a, row * n + column);
  for (let at = (row + 1) * n + column; at < n * n; at += n) {
    const multiplier = get(a, at) * inverse;
    set(a, at, multiplier);
    if (multiplier !== 0)
      subtractMultiple(address(a, at + 1), multiplier, address(a, row * n + column + 1), n - column - 1);
  }
}
