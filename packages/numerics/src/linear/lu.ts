/** PA = LU with partial pivoting, for square matrices stored row by row. One instance serves many matrices. */
export class LuFactorization {
  readonly size: number;
  private readonly factors: Float64Array;
  private readonly pivots: Int32Array;

  constructor(size: number) {
    this.size = size;
    this.factors = new Float64Array(size * size);
    this.pivots = new Int32Array(size);
  }

  /** Factors a copy of `matrix`. False if a pivot is zero or not finite; nothing may be solved then. */
  factor(matrix: Float64Array): boolean {
    const { size: n, factors: a, pivots } = this;
    a.set(matrix);
    for (let k = 0; k < n; k++) {
      let best = k;
      let largest = Math.abs(a[k * n + k]);
      for (let i = k + 1; i < n; i++) {
        const candidate = Math.abs(a[i * n + k]);
        if (candidate > largest) {
          largest = candidate;
          best = i;
        }
      }
      if (!(largest > 0 && largest < Infinity)) return false;
      pivots[k] = best;
      if (best !== k) swapRows(a, n, k, best);
      eliminateBelow(a, n, k);
    }
    // Zero multipliers are skipped, so a NaN above the diagonal need not have reached a pivot.
    let poison = 0;
    for (let i = 0; i < a.length; i++) poison += a[i] * 0;
    return poison === 0;
  }

  /** Overwrites `vector` with A⁻¹·vector. */
  solve(vector: Float64Array): void {
    const { size: n, factors: a, pivots } = this;
    for (let i = 0; i < n; i++) {
      let sum = vector[pivots[i]];
      vector[pivots[i]] = vector[i];
      for (let j = 0, at = i * n; j < i; j++, at++) sum -= a[at] * vector[j];
      vector[i] = sum;
    }
    for (let i = n - 1; i >= 0; i--) {
      let sum = vector[i];
      for (let j = i + 1, at = i * n + j; j < n; j++, at++) sum -= a[at] * vector[j];
      vector[i] = sum / a[i * n + i];
    }
  }

  /** Overwrites `vector` with A⁻ᵀ·vector. */
  solveTransposed(vector: Float64Array): void {
    const { size: n, factors: a, pivots } = this;
    for (let i = 0; i < n; i++) {
      const value = vector[i] / a[i * n + i];
      vector[i] = value;
      for (let j = i + 1; j < n; j++) vector[j] -= a[i * n + j] * value;
    }
    for (let i = n - 1; i >= 0; i--) {
      const value = vector[i];
      for (let j = 0; j < i; j++) vector[j] -= a[i * n + j] * value;
      vector[i] = vector[pivots[i]];
      vector[pivots[i]] = value;
    }
  }

  determinantSign(): number {
    let sign = 1;
    for (let k = 0; k < this.size; k++) {
      if ((this.pivots[k] !== k) !== this.factors[k * this.size + k] < 0) sign = -sign;
    }
    return sign;
  }

  /** log |det A|, which cannot overflow as the determinant can. */
  logAbsDeterminant(): number {
    let sum = 0;
    for (let k = 0; k < this.size; k++) sum += Math.log(Math.abs(this.factors[k * this.size + k]));
    return sum;
  }
}

export function swapRows(a: Float64Array, n: number, first: number, second: number): void {
  for (let j = 0; j < n; j++) {
    const held = a[first * n + j];
    a[first * n + j] = a[second * n + j];
    a[second * n + j] = held;
  }
}

/** Two rows at a time, so that each entry of the pivot row is loaded half as often. */
function eliminateBelow(a: Float64Array, n: number, k: number): void {
  const pivotRow = k * n;
  const inverse = 1 / a[pivotRow + k];
  let i = k + 1;
  for (; i + 1 < n; i += 2) {
    const upper = i * n;
    const lower = upper + n;
    const first = a[upper + k] * inverse;
    const second = a[lower + k] * inverse;
    a[upper + k] = first;
    a[lower + k] = second;
    if (first === 0 && second === 0) continue;
    for (let j = k + 1; j < n; j++) {
      const entry = a[pivotRow + j];
      a[upper + j] -= first * entry;
      a[lower + j] -= second * entry;
    }
  }
  if (i < n) {
    const row = i * n;
    const multiplier = a[row + k] * inverse;
    a[row + k] = multiplier;
    for (let j = k + 1; j < n; j++) a[row + j] -= multiplier * a[pivotRow + j];
  }
}
