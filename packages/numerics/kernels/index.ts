import { dropGuesses, followEigenvalues } from "./follow";
import { hessenbergEigenvalues } from "./francis";
import { balance, isolate, reduceToHessenberg, scaleToUnitSize } from "./prepare";
import { address, allFinite, get, multiplyBy, set, swapEntries } from "./vectors";

export { closeCycle } from "./cyclic/closure";
export { condenseIntervals, slopesAtStarts } from "./cyclic/collocation";
export { carryBasis, scaledProduct } from "./cyclic/product";
export { factorComplexLu, factorLu, factorScaledLu, solveScaledLu } from "./lu";
export { combineRows, multiplyTransposed, weightedDot } from "./products";

/**
 * Rightmost first. Destroys the matrix. Returns 0, or 1 for an entry that is not finite, 2 if the iteration does not
 * converge, or 3 if an eigenvalue overflows. `guesses` is address zero, or `size` complex numbers followed by the room
 * that {@link followEigenvalues} needs.
 */
export function eigenvalues(a: usize, size: i32, guesses: usize, re: usize, im: usize): i32 {
  if (!allFinite(a, size * size)) return 1;
  memory.fill(im, 0, address(0, size));
  const n = isolate(a, size, re);
  balance(a, n);
  const unit = scaleToUnitSize(a, n);
  reduceToHessenberg(a, n, re);
  const guessed = guesses !== 0 && dropGuesses(guesses, size, address(re, n), size - n);
  if (guessed) multiplyBy(guesses, 1 / unit, 2 * n);
  if (!guessed || !followEigenvalues(a, n, guesses, address(guesses, 2 * n), re, im)) {
    memory.fill(im, 0, address(0, n));
    if (!hessenbergEigenvalues(a, n, re, im)) return 2;
    // The QR iteration tends to leave the rightmost roots last.
    reverse(re, n);
    reverse(im, n);
  }
  multiplyBy(re, unit, n);
  multiplyBy(im, unit, n);
  if (!allFinite(re, n) || !allFinite(im, n)) return 3;
  sortRightmostFirst(re, im, size);
  return 0;
}

function reverse(vector: usize, count: i32): void {
  for (let i = 0; 2 * i + 1 < count; i++) swapEntries(vector, i, count - 1 - i);
}

/** Insertion sort, which is quick on roots that are nearly in order. */
function sortRightmostFirst(re: usize, im: usize, n: i32): void {
  for (let i = 1; i < n; i++) {
    const x = get(re, i);
    const y = get(im, i);
    let at = i;
    for (; at > 0 && comesBefore(x, y, get(re, at - 1), get(im, at - 1)); at--) {
      set(re, at, get(re, at - 1));
      set(im, at, get(im, at - 1));
    }
    set(re, at, x);
    set(im, at, y);
  }
}

/** The order of `rightmostFirst` in src/complex.ts. */
function comesBefore(re: f64, im: f64, otherRe: f64, otherIm: f64): bool {
  if (re !== otherRe) return re > otherRe;
  return abs(im) === abs(otherIm) ? im > otherIm : abs(im) < abs(otherIm);
}
