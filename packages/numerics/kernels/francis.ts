// Francis's double-shift QR iteration, for eigenvalues only (Golub and Van Loan, Matrix Computations, section 7.5).
import { address, get, pairOf, set } from "./vectors";

/** Two or three sweeps per eigenvalue are usual; LAPACK also gives up at about 30. */
const SWEEPS_PER_EIGENVALUE = 40;
/** In a matrix of unit size, an entry above this needs no comparison with its neighbours. */
const CLEARLY_NONZERO = 1e-10;

/** The eigenvalues of a Hessenberg matrix of unit size, into `re` and `im`. False if the iteration does not converge. */
export function hessenbergEigenvalues(h: usize, n: i32, re: usize, im: usize): bool {
  let budget = SWEEPS_PER_EIGENVALUE * max(n, 10);
  let sweeps = 0;
  for (let last = n - 1; last >= 0; ) {
    const first = startOfUnreducedBlock(h, n, last, sweeps);
    const corner = last * n + last;
    if (first >= last - 1) {
      if (first === last) set(re, last, get(h, corner));
      else
        twoByTwo(
          get(h, corner - n - 1),
          get(h, corner - n) * get(h, corner - 1),
          get(h, corner),
          address(re, first),
          address(im, first),
        );
      last = first - 1;
      sweeps = 0;
    } else if (budget-- === 0) {
      return false;
    } else if (++sweeps % 10 === 0) {
      // An arbitrary shift breaks the symmetry that stalls the iteration, as on a cyclic matrix.
      const spread = abs(get(h, corner - 1)) + abs(get(h, corner - n - 2));
      const centre = get(h, corner) + 0.75 * spread;
      sweep(h, n, first, last, centre, centre, -0.4375 * spread * spread);
    } else {
      sweep(h, n, first, last, get(h, corner - n - 1), get(h, corner), get(h, corner - 1) * get(h, corner - n));
    }
  }
  return true;
}

/** After a stall, an entry counts as zero beside the whole matrix, which has unit size, and not just its neighbours. */
function startOfUnreducedBlock(h: usize, n: i32, last: i32, sweeps: i32): i32 {
  for (let i = last; i > 0; i--) {
    const diagonal = i * n + i;
    if (abs(get(h, diagonal - 1)) > CLEARLY_NONZERO) continue;
    const neighbours = abs(get(h, diagonal)) + abs(get(h, diagonal - n - 1));
    const scale = sweeps > 20 || neighbours === 0 ? neighbours + 1 : neighbours;
    if (abs(get(h, diagonal - 1)) <= f64.EPSILON * scale) {
      set(h, diagonal - 1, 0);
      return i;
    }
  }
  return 0;
}

/** The roots of (z − upper)(z − lower) = offDiagonal. */
function twoByTwo(upper: f64, offDiagonal: f64, lower: f64, re: usize, im: usize): void {
  const half = (upper - lower) / 2;
  const discriminant = half * half + offDiagonal;
  const root = sqrt(abs(discriminant));
  if (discriminant < 0) {
    set(re, 0, lower + half);
    set(re, 1, lower + half);
    set(im, 0, root);
    set(im, 1, -root);
  } else {
    const far = half + copysign(root, half);
    set(re, 0, lower + far);
    set(re, 1, far === 0 ? lower : lower - offDiagonal / far);
  }
}

/** One bulge chase over rows `first … last`. The shifts are the roots of (z − upper)(z − lower) = offDiagonal. */
function sweep(h: usize, n: i32, first: i32, last: i32, upper: f64, lower: f64, offDiagonal: f64): void {
  const top = first * n + first;
  let x = (get(h, top) - upper) * (get(h, top) - lower) - offDiagonal + get(h, top + 1) * get(h, top + n);
  let y = get(h, top + n) * (get(h, top) - upper + (get(h, top + n + 1) - lower));
  let z = get(h, top + n) * get(h, top + 2 * n + 1);
  for (let k = first; k < last; k++) {
    const diagonal = k * n + k;
    const threeRows = k + 1 < last;
    if (k > first) {
      x = get(h, diagonal - 1);
      y = get(h, diagonal + n - 1);
      z = threeRows ? get(h, diagonal + 2 * n - 1) : 0;
    }
    const length = lengthOf(x, y, z);
    if (length === 0) continue;
    // Everything waits for the square root, so the sign is kept out of its way.
    const sign = copysign<f64>(1, x);
    if (k > first) {
      set(h, diagonal - 1, -sign * length);
      set(h, diagonal + n - 1, 0);
      if (threeRows) set(h, diagonal + 2 * n - 1, 0);
    }
    // The reflector is I − weight·v·vᵀ with v = (1, v1, v2). For two rows v2 is zero, and the second stands in for the third.
    const lead = abs(x) + length;
    const v = f64x2.div(pairOf(sign * y, sign * z), f64x2.splat(lead));
    const weight = lead / length;
    const v1 = f64x2.extract_lane(v, 0);
    const v2 = f64x2.extract_lane(v, 1);
    const third = threeRows ? 2 : 1;
    reflectRows(address(h, diagonal), n, third * n, last - k + 1, weight, v1, v2);
    reflectEach(address(h, first * n + k), n, 1, third, min(k + 3, last) - first + 1, weight, v1, v2);
  }
}

function lengthOf(x: f64, y: f64, z: f64): f64 {
  const squares = x * x + y * y + z * z;
  // Squares of a bulge that has all but vanished would underflow.
  return squares > 1e-280 ? sqrt(squares) : Math.hypot(Math.hypot(x, y), z);
}

/** Reflects `count` triples that start `along` apart, with members at 0, `second` and `third`. */
function reflectEach(
  start: usize,
  along: i32,
  second: i32,
  third: i32,
  count: i32,
  weight: f64,
  v1: f64,
  v2: f64,
): void {
  for (let i = 0, at = start; i < count; i++, at = address(at, along)) {
    const a = get(at, 0);
    const b = get(at, second);
    const c = get(at, third);
    const sum = weight * (a + v1 * b + v2 * c);
    set(at, third, c - sum * v2);
    set(at, second, b - sum * v1);
    set(at, 0, a - sum);
  }
}

/** {@link reflectEach} for triples that lie side by side, two at a time. */
function reflectRows(start: usize, second: i32, third: i32, count: i32, weight: f64, v1: f64, v2: f64): void {
  const weights = f64x2.splat(weight);
  const v1s = f64x2.splat(v1);
  const v2s = f64x2.splat(v2);
  const end = address(start, count & ~1);
  for (let at = start; at < end; at = address(at, 2)) {
    const a = v128.load(at);
    const b = v128.load(address(at, second));
    const c = v128.load(address(at, third));
    const sum = f64x2.mul(weights, f64x2.add(f64x2.add(a, f64x2.mul(v1s, b)), f64x2.mul(v2s, c)));
    v128.store(address(at, third), f64x2.sub(c, f64x2.mul(sum, v2s)));
    v128.store(address(at, second), f64x2.sub(b, f64x2.mul(sum, v1s)));
    v128.store(at, f64x2.sub(a, sum));
  }
  reflectEach(end, 1, second, third, count & 1, weight, v1, v2);
}
