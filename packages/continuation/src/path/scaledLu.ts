import { equilibrate, LuFactorization } from "@sizelab/numerics";

/** An unknown below this part of its scale is round-off. Setting it to zero keeps trivial states exactly trivial. */
const NEGLIGIBLE = 1e-13;

/** LU of a matrix whose columns are put in the units of `scale` and whose rows are then brought to unit size. */
export class ScaledLu {
  private readonly lu: LuFactorization;
  private readonly scaled: Float64Array;
  private readonly rowFactors: Float64Array;
  private readonly scale: Float64Array;

  constructor(size: number) {
    this.lu = new LuFactorization(size);
    this.scaled = new Float64Array(size * size);
    this.rowFactors = new Float64Array(size);
    this.scale = new Float64Array(size);
  }

  /** False if the matrix is singular or not finite. */
  factor(matrix: Float64Array, scale: Float64Array): boolean {
    this.scale.set(scale);
    equilibrate(matrix, this.scale, this.rowFactors, this.scaled);
    return this.lu.factor(this.scaled);
  }

  /** Overwrites `vector` with A⁻¹·vector, for the matrix as it was given. */
  solve(vector: Float64Array): void {
    for (let i = 0; i < vector.length; i++) vector[i] *= this.rowFactors[i];
    this.lu.solve(vector);
    for (let i = 0; i < vector.length; i++) vector[i] *= this.scale[i];
  }

  determinantSign(): number {
    return this.lu.determinantSign();
  }

  /** log |det A|, for the matrix as it was given. */
  logAbsDeterminant(): number {
    let sum = this.lu.logAbsDeterminant();
    for (let i = 0; i < this.scale.length; i++) sum -= Math.log(this.rowFactors[i] * this.scale[i]);
    return sum;
  }
}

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
