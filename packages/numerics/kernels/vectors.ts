// The kernels are AssemblyScript: TypeScript's syntax over WebAssembly's types. A vector or a matrix, stored row by row,
// is the address of its first entry. The loops here take two entries at a time. An odd one out is the first, so that
// the shrinking rows of an elimination keep their pairs.

export function address(vector: usize, index: i32): usize {
  return vector + ((index as usize) << 3);
}

export function get(vector: usize, index: i32): f64 {
  return load<f64>(address(vector, index));
}

export function set(vector: usize, index: i32, value: f64): void {
  store<f64>(address(vector, index), value);
}

export function pairAt(vector: usize, index: i32): v128 {
  return v128.load(address(vector, index));
}

export function setPair(vector: usize, index: i32, pair: v128): void {
  v128.store(address(vector, index), pair);
}

export function pairOf(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

export function sumOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** For a few entries this is quicker than `memory.copy`, which leaves WebAssembly. The target is not inside the source. */
export function copy(target: usize, source: usize, count: i32): void {
  if (count & 1) set(target, 0, get(source, 0));
  for (let i = count & 1; i < count; i += 2) setPair(target, i, pairAt(source, i));
}

export function clear(vector: usize, count: i32): void {
  if (count & 1) set(vector, 0, 0);
  for (let i = count & 1; i < count; i += 2) setPair(vector, i, f64x2.splat(0));
}

export function dot(a: usize, b: usize, count: i32): f64 {
  let sums = f64x2.splat(0);
  for (let i = count & 1; i < count; i += 2) sums = f64x2.add(sums, f64x2.mul(pairAt(a, i), pairAt(b, i)));
  return count & 1 ? sumOf(sums) + get(a, 0) * get(b, 0) : sumOf(sums);
}

/** target −= factor·source. */
export function subtractMultiple(target: usize, factor: f64, source: usize, count: i32): void {
  const factors = f64x2.splat(factor);
  if (count & 1) set(target, 0, get(target, 0) - factor * get(source, 0));
  for (let i = count & 1; i < count; i += 2) {
    setPair(target, i, f64x2.sub(pairAt(target, i), f64x2.mul(factors, pairAt(source, i))));
  }
}

export function multiplyBy(vector: usize, factor: f64, count: i32): void {
  const factors = f64x2.splat(factor);
  if (count & 1) set(vector, 0, get(vector, 0) * factor);
  for (let i = count & 1; i < count; i += 2) setPair(vector, i, f64x2.mul(pairAt(vector, i), factors));
}

export function multiplyEach(vector: usize, factors: usize, count: i32): void {
  if (count & 1) set(vector, 0, get(vector, 0) * get(factors, 0));
  for (let i = count & 1; i < count; i += 2) setPair(vector, i, f64x2.mul(pairAt(vector, i), pairAt(factors, i)));
}

export function sumAbs(vector: usize, count: i32): f64 {
  let sums = f64x2.splat(0);
  for (let i = count & 1; i < count; i += 2) sums = f64x2.add(sums, f64x2.abs(pairAt(vector, i)));
  return count & 1 ? sumOf(sums) + abs(get(vector, 0)) : sumOf(sums);
}

export function allFinite(vector: usize, count: i32): bool {
  // A number less itself has no bits set, unless it is not finite.
  let poison = f64x2.splat(count & 1 ? get(vector, 0) - get(vector, 0) : 0);
  for (let i = count & 1; i < count; i += 2) poison = v128.or(poison, f64x2.sub(pairAt(vector, i), pairAt(vector, i)));
  return !v128.any_true(poison);
}

/** The largest absolute entry of a finite vector. */
export function maxAbs(vector: usize, count: i32): f64 {
  let largest = f64x2.splat(count & 1 ? abs(get(vector, 0)) : 0);
  for (let i = count & 1; i < count; i += 2) largest = f64x2.pmax(largest, f64x2.abs(pairAt(vector, i)));
  return max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
}

export function swapEntries(vector: usize, first: i32, second: i32): void {
  const held = get(vector, first);
  set(vector, first, get(vector, second));
  set(vector, second, held);
}

export function swapRows(a: usize, n: i32, first: i32, second: i32): void {
  const one = address(a, first * n);
  const other = address(a, second * n);
  if (n & 1) swapEntries(a, first * n, second * n);
  for (let j = n & 1; j < n; j += 2) {
    const held = pairAt(one, j);
    setPair(one, j, pairAt(other, j));
    setPair(other, j, held);
  }
}

/** The row, from `first` down, with the largest entry in a column. The matrix has `rows` rows of n entries. */
export function pivotRow(a: usize, rows: i32, n: i32, column: i32, first: i32): i32 {
  let best = first;
  let largest = abs(get(a, first * n + column));
  for (let i = first + 1; i < rows; i++) {
    const size = abs(get(a, i * n + column));
    if (size > largest) {
      largest = size;
      best = i;
    }
  }
  return best;
}

/** Clears a column below `row` with multiples of that row, and leaves the multipliers in the cleared places. */
export function eliminateBelow(a: usize, rows: i32, n: i32, row: i32, column: i32): void {
  const pivot = address(a, row * n + column);
  const inverse = 1 / get(pivot, 0);
  const count = n - column - 1;
  let target = address(pivot, n);
  let left = rows - row - 1;
  for (; left > 1; left -= 2, target = address(target, 2 * n)) {
    const next = address(target, n);
    const first = get(target, 0) * inverse;
    const second = get(next, 0) * inverse;
    // With an odd count, the first pair takes in the cleared place, which is written last.
    if (first === 0 && second === 0) continue;
    const firsts = f64x2.splat(first);
    const seconds = f64x2.splat(second);
    for (let j = (count & 1) ^ 1; j < count; j += 2) {
      const source = pairAt(pivot, j);
      setPair(target, j, f64x2.sub(pairAt(target, j), f64x2.mul(firsts, source)));
      setPair(next, j, f64x2.sub(pairAt(next, j), f64x2.mul(seconds, source)));
    }
    set(target, 0, first);
    set(next, 0, second);
  }
  if (left === 0) return;
  set(target, 0, get(target, 0) * inverse);
  subtractMultiple(address(target, 1), get(target, 0), address(pivot, 1), count);
}
