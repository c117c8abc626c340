import { type Complex, complex, rightmostFirst } from "../complex.ts";
import { SolverError } from "../errors.ts";
import { allFinite, maxAbs } from "../vectors.ts";
import { balance, isolateEigenvalues } from "./balance.ts";
import { reduceToHessenberg } from "./hessenberg.ts";

/** Two or three sweeps per eigenvalue are usual; LAPACK also gives up at about 30. */
const SWEEPS_PER_EIGENVALUE = 40;

/**
 * All eigenvalues of a real matrix stored row by row, rightmost first. Balancing, Hessenberg reduction and Francis's
 * double-shift QR iteration (Golub and Van Loan, Matrix Computations, section 7.5), without eigenvectors.
 * Throws a `SolverError` on entries that are not finite, or if the iteration does not converge.
 */
export function eigenvalues(matrix: Float64Array, size: number): Complex[] {
  if (!allFinite(matrix)) throw new SolverError("matrix-not-finite", "The matrix has NaN or infinite entries.");
  const { isolated, matrix: a, size: n } = isolateEigenvalues(matrix, size);
  const roots = isolated.map((value) => complex.of(value));
  if (n > 0) {
    balance(a, n);
    // At unit size no square can overflow. A power of two loses no digit.
    const unit = 2 ** Math.max(-1022, Math.floor(Math.log2(maxAbs(a))) - 1);
    for (let i = 0; i < a.length; i++) a[i] /= unit;
    reduceToHessenberg(a, n);
    for (const root of hessenbergEigenvalues(a, n)) roots.push(complex.scale(root, unit));
  }
  if (!roots.every((root) => Number.isFinite(root.re) && Number.isFinite(root.im))) {
    throw new SolverError("eigenvalue-overflow", "An eigenvalue is too large for a floating-point number.");
  }
  return roots.sort(rightmostFirst);
}

function hessenbergEigenvalues(h: Float64Array, n: number): Complex[] {
  const roots: Complex[] = [];
  let budget = SWEEPS_PER_EIGENVALUE * Math.max(n, 10);
  let sweeps = 0;
  for (let last = n - 1; last >= 0; ) {
    const first = startOfUnreducedBlock(h, n, last, sweeps);
    const corner = last * n + last;
    if (first >= last - 1) {
      if (first === last) roots.push(complex.of(h[corner]));
      else roots.push(...twoByTwo(h[corner - n - 1], h[corner - n], h[corner - 1], h[corner]));
      last = first - 1;
      sweeps = 0;
      continue;
    }
    if (budget-- === 0) throw new SolverError("eigenvalues-not-converged", "The QR iteration did not converge.");
    sweeps++;
    if (sweeps % 10 === 0) {
      // An arbitrary shift breaks the symmetry that stalls the iteration, as on a cyclic matrix.
      const spread = Math.abs(h[corner - 1]) + Math.abs(h[corner - n - 2]);
      const centre = h[corner] + 0.75 * spread;
      francisSweep(h, n, first, last, centre, centre, -0.4375 * spread * spread);
    } else {
      francisSweep(h, n, first, last, h[corner - n - 1], h[corner], h[corner - 1] * h[corner - n]);
    }
  }
  return roots;
}

/** After a stall, an entry counts as zero beside the whole matrix, which has unit size, and not just its neighbours. */
function startOfUnreducedBlock(h: Float64Array, n: number, last: number, sweeps: number): number {
  for (let i = last; i > 0; i--) {
    const diagonal = i * n + i;
    const neighbours = Math.abs(h[diagonal]) + Math.abs(h[diagonal - n - 1]);
    if (Math.abs(h[diagonal - 1]) <= Number.EPSILON * (sweeps > 20 ? neighbours + 1 : neighbours || 1)) {
      h[diagonal - 1] = 0;
      return i;
    }
  }
  return 0;
}

function twoByTwo(a: number, b: number, c: number, d: number): Complex[] {
  const half = (a - d) / 2;
  const discriminant = half * half + b * c;
  const root = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return [complex.of(d + half, root), complex.of(d + half, -root)];
  const far = half >= 0 ? half + root : half - root;
  return [complex.of(d + far), complex.of(far === 0 ? d : d - (b * c) / far)];
}

/** One bulge chase over rows `first … last`. The shifts are the roots of (z − upper)(z − lower) = offDiagonal. */
function francisSweep(
  h: Float64Array,
  n: number,
  first: number,
  last: number,
  upper: number,
  lower: number,
  offDiagonal: number,
): void {
  const top = first * n + first;
  let x = (h[top] - upper) * (h[top] - lower) - offDiagonal + h[top + 1] * h[top + n];
  let y = h[top + n] * (h[top] - upper + (h[top + n + 1] - lower));
  let z = h[top + n] * h[top + 2 * n + 1];
  for (let k = first; k < last; k++) {
    const row = k * n;
    const threeRows = k + 1 < last;
    if (k > first) {
      x = h[row + k - 1];
      y = h[row + n + k - 1];
      z = threeRows ? h[row + 2 * n + k - 1] : 0;
    }
    const size = Math.abs(x) + Math.abs(y) + Math.abs(z);
    if (size === 0) continue;
    x /= size;
    y /= size;
    z /= size;
    const norm = (x < 0 ? -1 : 1) * Math.sqrt(x * x + y * y + z * z);
    if (k > first) {
      h[row + k - 1] = -norm * size;
      h[row + n + k - 1] = 0;
      if (threeRows) h[row + 2 * n + k - 1] = 0;
    }
    // The reflector is I − weight·v·vᵀ with v = (1, v1, v2).
    const weight = (x + norm) / norm;
    const v1 = y / (x + norm);
    const v2 = z / (x + norm);
    const bottom = Math.min(k + 3, last);
    if (threeRows) {
      reflectThree(h, row + k, 1, n, last - k + 1, weight, v1, v2);
      reflectThree(h, first * n + k, n, 1, bottom - first + 1, weight, v1, v2);
    } else {
      reflectTwo(h, row + k, 1, n, last - k + 1, weight, v1);
      reflectTwo(h, first * n + k, n, 1, bottom - first + 1, weight, v1);
    }
  }
}

/** Reflects `count` triples that start `along` apart and whose members are `across` apart. */
function reflectThree(
  h: Float64Array,
  start: number,
  along: number,
  across: number,
  count: number,
  weight: number,
  v1: number,
  v2: number,
): void {
  for (let i = 0, at = start; i < count; i++, at += along) {
    const second = at + across;
    const third = second + across;
    const a = h[at];
    const b = h[second];
    const c = h[third];
    const sum = weight * (a + v1 * b + v2 * c);
    h[at] = a - sum;
    h[second] = b - sum * v1;
    h[third] = c - sum * v2;
  }
}

function reflectTwo(
  h: Float64Array,
  start: number,
  along: number,
  across: number,
  count: number,
  weight: number,
  v1: number,
): void {
  for (let i = 0, at = start; i < count; i++, at += along) {
    const sum = weight * (h[at] + v1 * h[at + across]);
    h[at] -= sum;
    h[at + across] -= sum * v1;
  }
}
