// All eigenvalues of a Hessenberg matrix of unit size, from good guesses z₁ … zₙ. By Lagrange's formula the characteristic
// polynomial is p(z) = ∏(z − zⱼ)·(1 + Σ wⱼ/(z − zⱼ)), with the weights wⱼ = p(zⱼ)/∏ₖ≠ⱼ(zⱼ − zₖ). So the matrix is used once
// for each guess, and Newton's method runs on the sum. A list of complex numbers is a list of pairs.
import { complexProduct, complexQuotient, conjugate, imaginaryPart, realPart, squaredSize } from "./complex";
import { combineRows } from "./products";
import { address, get, pairAt, pairOf, set, setPair } from "./vectors";

/** A product below this could lose digits to underflow when it is squared. */
const SMALLEST_PRODUCT = 1e-140;
/** The round-off allowed in the weights. An ill-conditioned root has more, which would spread to the other roots. */
const NOISE = 1e-13;
/** After a Newton step of this part of the distance to the next guess, what is left is round-off. */
const LAST_STEP = 1e-8;
const MAX_STEPS = 6;

/**
 * A guess above the real axis has to be followed by its conjugate. `room` holds n + 2 rows. True if each guess leads to
 * an eigenvalue that is far nearer to it than to any other guess: then no two are the same, and so none is missing.
 */
export function followEigenvalues(h: usize, n: i32, guesses: usize, room: usize, re: usize, im: usize): bool {
  if (!findWeights(h, n, guesses, address(room, 2 * n), re, room)) return false;
  for (let i = 0; i < n; i += membersAt(guesses, i)) {
    const root = rootNear(guesses, room, n, i);
    if (!(squaredSize(root) < Infinity)) return false;
    const members = membersAt(guesses, i);
    set(re, i, realPart(root));
    set(re, i + members - 1, realPart(root));
    set(im, i, members === 2 ? imaginaryPart(root) : 0);
    if (members === 2) set(im, i + 1, -imaginaryPart(root));
  }
  return true;
}

/** Takes out the real guess nearest to each of `count` eigenvalues that are known. False if there are too few. */
export function dropGuesses(guesses: usize, size: i32, known: usize, count: i32): bool {
  for (let k = 0, n = size; k < count; k++, n--) {
    let best = -1;
    let least = Infinity;
    for (let i = 0; i < n; i++) {
      const distance = abs(get(guesses, 2 * i) - get(known, k));
      if (get(guesses, 2 * i + 1) !== 0 || !(distance < least)) continue;
      least = distance;
      best = i;
    }
    if (best < 0) return false;
    for (let i = best; i + 1 < n; i++) setPair(guesses, 2 * i, pairAt(guesses, 2 * i + 2));
  }
  return true;
}

/** One for a real guess, and two for a conjugate pair. */
function membersAt(guesses: usize, i: i32): i32 {
  return get(guesses, 2 * i + 1) > 0 ? 2 : 1;
}

/** False if the weights are not accurate, which shows in Σ(zⱼ − wⱼ): that has to be the trace. */
function findWeights(h: usize, n: i32, guesses: usize, table: usize, values: usize, weights: usize): bool {
  let subdiagonal: f64 = 1;
  for (let i = 1; i < n; i++) subdiagonal *= get(h, i * n + i - 1);
  if (!(abs(subdiagonal) > SMALLEST_PRODUCT)) return false;
  hymanValues(h, n, guesses, table, values);
  let excess: f64 = 0;
  for (let i = 0; i < n; i += membersAt(guesses, i)) {
    const guess = pairAt(guesses, 2 * i);
    let gaps = pairOf(1, 0);
    for (let j = 0; j < n; j++) if (j !== i) gaps = complexProduct(gaps, f64x2.sub(guess, pairAt(guesses, 2 * j)));
    if (!(squaredSize(gaps) > SMALLEST_PRODUCT * SMALLEST_PRODUCT && squaredSize(gaps) < Infinity)) return false;
    const members = membersAt(guesses, i);
    const value = pairOf(subdiagonal * get(values, i), members === 2 ? subdiagonal * get(values, i + 1) : 0);
    const weight = complexQuotient(value, gaps);
    setPair(weights, 2 * i, weight);
    if (members === 2) setPair(weights, 2 * i + 2, conjugate(weight));
    excess += members * realPart(f64x2.sub(guess, weight));
  }
  for (let i = 0; i < n; i++) excess -= get(h, i * n + i);
  return abs(excess) < NOISE;
}

/**
 * Hyman's method: p(z) over the product of the subdiagonal is what the first row of z − H leaves of the vector that the
 * other rows annul (Wilkinson, The Algebraic Eigenvalue Problem, chapter 7). A real guess has one column of the table
 * for that vector, and a conjugate pair has two, for the real and imaginary parts. `values` is one more such row.
 */
function hymanValues(h: usize, n: i32, guesses: usize, table: usize, values: usize): void {
  for (let k = 0; k < n; k++) set(table, (n - 1) * n + k, get(guesses, 2 * k + 1) < 0 ? 0 : 1);
  for (let i = n - 1; i >= 0; i--) {
    const row = address(table, i * n);
    const out = i > 0 ? address(row, -n) : values;
    const factor = i > 0 ? 1 / get(h, i * n + i - 1) : 1;
    for (let k = 0; k < n; k++) {
      if (membersAt(guesses, k) === 1) set(out, k, factor * get(guesses, 2 * k) * get(row, k));
      else {
        setPair(out, k, f64x2.mul(f64x2.splat(factor), complexProduct(pairAt(guesses, 2 * k), pairAt(row, k))));
        k++;
      }
    }
    combineRows(row, n, address(h, i * n + i), n - i, -factor, out, out);
  }
}

/** Solves d·(1 + s) + wᵢ = 0 for the move d of guess i, where s is the sum over the others at zᵢ + d. NaN if that fails. */
function rootNear(guesses: usize, weights: usize, n: i32, i: i32): v128 {
  const guess = pairAt(guesses, 2 * i);
  const weight = pairAt(weights, 2 * i);
  let move = f64x2.neg(weight);
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const at = f64x2.add(guess, move);
    let sum = pairOf(1, 0);
    let slope = f64x2.splat(0);
    let nearest = f64x2.splat(Infinity);
    for (let j = 0; j < n; j++) {
      if (j === i) continue;
      const gap = f64x2.sub(at, pairAt(guesses, 2 * j));
      const square = f64x2.splat(squaredSize(gap));
      const inverse = f64x2.div(conjugate(gap), square);
      const term = complexProduct(pairAt(weights, 2 * j), inverse);
      nearest = f64x2.pmin(nearest, square);
      sum = f64x2.add(sum, term);
      slope = f64x2.sub(slope, complexProduct(term, inverse));
    }
    const step = complexQuotient(
      f64x2.add(complexProduct(move, sum), weight),
      f64x2.add(sum, complexProduct(move, slope)),
    );
    move = f64x2.sub(move, step);
    if (squaredSize(step) >= LAST_STEP * LAST_STEP * realPart(nearest)) continue;
    if (4 * squaredSize(move) < realPart(nearest)) return f64x2.add(guess, move);
    break;
  }
  return f64x2.splat(NaN);
}
