import { type Complex, complex, eigenvalues, scratchFor } from "@sizelab/numerics";
import { diagonalMatrix, multiply, transpose } from "./matrices.ts";

/** A product that stays below two to this power can be multiplied out: round-off then costs an eigenvalue near 1 few digits. */
const MODEST = 13;
/** After these sweeps, eigenvalues whose moduli differ by a factor of 1,000 are coupled by less than `DECOUPLED`. */
const SWEEPS = 5;
const DECOUPLED = 1e-11;
/** Moduli are cut off here, so that they stay finite. */
const LARGEST = 1e300;

/**
 * The eigenvalues of the product of square matrices that stand one after the other. The first acts first.
 *
 * Where the product is large, its small eigenvalues would drown in round-off. Orthogonal iteration round the cycle then
 * makes every factor triangular, and each group of eigenvalues of like size comes from a product of diagonal blocks
 * (the unshifted periodic QR algorithm: Bojanczyk, Golub and Van Dooren, Proc. SPIE 1770, 1992).
 */
export function productEigenvalues(factors: Float64Array, size: number): Complex[] {
  const entries = size * size;
  const whole = scaledProduct(factors, size, 0, size);
  if (whole.peak < MODEST || factors.length === entries) return eigenvaluesOf(whole, size);
  const triangles = triangulariseRound(factors, size);
  const closing = triangles.subarray(factors.length);
  const splitsAt = (k: number): boolean =>
    closing.every((entry, at) => at < k * size || at % size >= k || Math.abs(entry) < DECOUPLED);
  const cuts = Array.from({ length: size + 1 }, (_, k) => k).filter(splitsAt);
  return cuts
    .slice(1)
    .flatMap((to, k) => eigenvaluesOf(scaledProduct(triangles, size, cuts[k], to - cuts[k]), to - cuts[k]));
}

/** Triangular factors and then an orthogonal one, whose product is similar to that of `factors`. */
function triangulariseRound(factors: Float64Array, size: number): Float64Array {
  const entries = size * size;
  const identity = diagonalMatrix(new Float64Array(size).fill(1));
  // A start that no invariant subspace makes special.
  const mixing = identity.map((_, at) => Math.sin((at + 1) ** 2));
  const { kernels, addresses, read } = scratchFor(factors, mixing, identity, factors.length + entries, 2 * entries);
  const [ofFactors, ofMixing, basis, out, room] = addresses;
  const sweep = (): void => kernels.carryBasis(ofFactors, factors.length / entries, size, basis, out, room);
  kernels.carryBasis(ofMixing, 1, size, basis, out, room);
  for (let done = 1; done < SWEEPS; done++) sweep();
  const back = transpose(read(basis, entries), size);
  sweep();
  const triangles = read(out, factors.length + entries).slice();
  triangles.set(multiply(back, read(basis, entries).slice(), size), factors.length);
  return triangles;
}

/** `matrix` times two to the `exponent`. `peak` is the largest exponent among the partial products. */
interface ScaledMatrix {
  readonly matrix: Float64Array;
  readonly exponent: number;
  readonly peak: number;
}

/** Of the factors' diagonal blocks with `rows` rows from `first` on. */
function scaledProduct(factors: Float64Array, size: number, first: number, rows: number): ScaledMatrix {
  const entries = rows * rows;
  const { kernels, addresses, read } = scratchFor(factors, entries + 2, entries);
  const [ofFactors, out, room] = addresses;
  kernels.scaledProduct(ofFactors, factors.length / (size * size), size, first, rows, out, room);
  const result = read(out, entries + 2);
  return { matrix: result.slice(0, entries), exponent: result[entries], peak: result[entries + 1] };
}

function eigenvaluesOf({ matrix, exponent }: ScaledMatrix, size: number): Complex[] {
  return eigenvalues(matrix, size).map((root) => complex.scale(root, Math.min(LARGEST, 2 ** exponent)));
}
