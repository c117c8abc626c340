import { DormandPrince, gaussLegendre, LagrangeBasis } from "@sizelab/numerics";
import { diagonalMatrix, multiply, multiplyTransposed, rowBasis, transpose } from "./matrices.ts";

/** Interpolating A(t) at this many Gauss points changes the solution at order 8, the order of the steps. */
const SAMPLES = 4;
/** With fewer columns than this, dropping some saves less than it costs. */
const LEAST_COLUMNS = 4;

/**
 * The fundamental matrix of Φ′ = A(t)·Φ, one interval at a time. On each, A is sampled at Gauss points and replaced by
 * its interpolant. That takes a third of the evaluations that the stages would, and never one at an end of the
 * interval, where A may jump.
 *
 * Most directions of a discretised PDE die out early. So Φ is kept as a product of few columns, which are integrated,
 * and fixed orthonormal rows, and {@link compress} drops what has fallen below the error of the integration.
 */
export class LinearFlow {
  private readonly size: number;
  private readonly tolerance: number;
  private readonly nodes = gaussLegendre(SAMPLES).nodes;
  private readonly basis = new LagrangeBasis(this.nodes);
  private readonly weights = new Float64Array(SAMPLES);
  private readonly samples: readonly Float64Array[];
  private readonly matrix: Float64Array;
  private rows: Float64Array;
  private allowed: Float64Array;
  /** Its state holds the columns, one after another. */
  private stepper: DormandPrince;
  private from = 0;
  private to = 0;

  /** Starts from the diagonal matrix of `units`. */
  constructor(units: Float64Array, tolerance: number) {
    const size = units.length;
    this.size = size;
    this.tolerance = tolerance;
    this.samples = Array.from(this.nodes, () => new Float64Array(size * size));
    this.matrix = new Float64Array(size * size);
    this.rows = diagonalMatrix(new Float64Array(size).fill(1));
    this.allowed = new Float64Array(size * size);
    this.stepper = this.newStepper();
    this.stepper.restart(0, diagonalMatrix(units));
  }

  /** The length of interval that one step is expected to cover; zero at the start. */
  get stepSize(): number {
    return this.stepper.stepSize;
  }

  /** Φ, row by row. */
  get value(): Float64Array {
    return multiply(transpose(this.stepper.state, this.size), this.rows, this.rows.length / this.size);
  }

  /** Moves on to `to`. `coefficients` writes A(t); errors in row i are measured against `units[i]`. */
  advance(to: number, coefficients: (time: number, out: Float64Array) => void, units: Float64Array): void {
    const { stepper, allowed, size, nodes } = this;
    const from = stepper.time;
    this.from = from;
    this.to = to;
    for (let q = 0; q < SAMPLES; q++) coefficients(from + ((to - from) * (1 + nodes[q])) / 2, this.samples[q]);
    for (let at = 0; at < allowed.length; at += size) {
      for (let i = 0; i < size; i++) allowed[at + i] = this.tolerance * units[i];
    }
    stepper.restart(from, stepper.state, stepper.stepSize);
    while (stepper.time < to) stepper.step(to);
  }

  /** Drops the combinations of columns that are below the tolerance in every row. */
  compress(units: Float64Array): void {
    const { size } = this;
    const { state, time, stepSize } = this.stepper;
    const columns = state.length / size;
    if (columns <= LEAST_COLUMNS) return;
    const scaled = transpose(state, size).map((entry, at) => entry / units[Math.floor(at / columns)]);
    const kept = rowBasis(scaled, columns, this.tolerance);
    if (kept.length === columns * columns) return;
    const compressed = multiply(kept, state, columns);
    this.rows = multiply(kept, this.rows, columns);
    this.allowed = new Float64Array(compressed.length);
    this.stepper = this.newStepper();
    this.stepper.restart(time, compressed, stepSize);
  }

  private newStepper(): DormandPrince {
    const tolerances = { relative: this.tolerance, absolute: this.allowed };
    return new DormandPrince((time, columns, out) => this.slope(time, columns, out), this.allowed.length, tolerances);
  }

  private slope(time: number, columns: Float64Array, out: Float64Array): void {
    const { matrix, weights, samples } = this;
    this.basis.valuesAt((2 * (time - this.from)) / (this.to - this.from) - 1, weights);
    const [a, b, c, d] = samples;
    const wa = weights[0];
    const wb = weights[1];
    const wc = weights[2];
    const wd = weights[3];
    for (let at = 0; at < matrix.length; at++) matrix[at] = wa * a[at] + wb * b[at] + wc * c[at] + wd * d[at];
    multiplyTransposed(columns, matrix, this.size, out);
  }
}
