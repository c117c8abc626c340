import { GROWTH, MORTALITY, type Model } from "@sizelab/model";
import { InputError } from "@sizelab/numerics";
import type { Element } from "./element.ts";
import { weightedRows } from "./weightedRows.ts";

/**
 * The element laid over each piece of a model, and the linear operations of the scheme. A *table* holds rates at all
 * points, as `Model.ratesOver` writes them; a *slope* is dM/dξ at the points, that is m times the piece's half width.
 */
export class Grid {
  readonly element: Element;
  readonly pieces: number;
  /** Points in one piece. */
  readonly stride: number;
  readonly sizes: Float64Array;
  readonly inverseHalfWidths: Float64Array;
  private readonly mortalityVaries: boolean;
  private readonly dying: Float64Array;
  /** How the flow out of a piece depends on its unknowns. */
  private readonly leaving: Float64Array;

  constructor(model: Model, element: Element) {
    this.element = element;
    this.pieces = model.edges.length - 1;
    this.stride = element.points.length;
    this.sizes = new Float64Array(this.pieces * this.stride);
    this.inverseHalfWidths = new Float64Array(this.pieces);
    this.mortalityVaries = model.structure.variesWithSize[MORTALITY];
    this.dying = new Float64Array(element.degree + 1);
    this.leaving = new Float64Array(element.degree);
    this.moveTo(model.edges);
  }

  moveTo(edges: readonly number[]): void {
    if (edges.length !== this.pieces + 1) {
      throw new InputError(
        "breaks-changed",
        "A jump in the rates enters or leaves the size range, or meets another. Narrow the parameter range.",
      );
    }
    const { sizes, element } = this;
    const { points } = element;
    for (let piece = 0, at = 0; piece < this.pieces; piece++) {
      const low = edges[piece];
      const high = edges[piece + 1];
      this.inverseHalfWidths[piece] = 2 / (high - low);
      for (let k = 0; k < points.length; k++) sizes[at++] = (low * (1 - points[k]) + high * (1 + points[k])) / 2;
    }
  }

  /** D·y on every piece. */
  differentiate(state: Float64Array, slope: Float64Array): void {
    const { degree, slopes } = this.element;
    const { stride } = this;
    for (let piece = 0; piece < this.pieces; piece++) {
      weightedRows(slopes, stride, degree, state, piece * degree, slope, piece * stride);
    }
  }

  /** ∫ w·m dx, with w in one row of a table. */
  integral(table: Float64Array, row: number, slope: Float64Array): number {
    const { weights } = this.element;
    const offset = row * this.sizes.length;
    let sum = 0;
    for (let start = 0; start < slope.length; start += this.stride) {
      for (let k = 0; k < weights.length; k++) sum += weights[k] * table[offset + start + k] * slope[start + k];
    }
    return sum;
  }

  /** The derivative of {@link integral} in each unknown, with the table held fixed. */
  integralGradient(table: Float64Array, row: number, out: Float64Array): void {
    const { degree, weightedSlopes } = this.element;
    for (let piece = 0; piece < this.pieces; piece++) {
      const start = row * this.sizes.length + piece * this.stride;
      weightedRows(weightedSlopes, degree, degree + 1, table, start, out, piece * degree);
    }
  }

  /** g·m at the largest size, with g in one row of a table. */
  outflux(table: Float64Array, row: number, slope: Float64Array): number {
    const last = (this.pieces - 1) * this.stride + this.element.degree;
    return table[row * this.sizes.length + last] * slope[last] * this.inverseHalfWidths[this.pieces - 1];
  }

  /** The derivative of {@link outflux} in each unknown, with the table held fixed. */
  outfluxGradient(table: Float64Array, row: number, out: Float64Array): void {
    const { degree, slopes } = this.element;
    const piece = this.pieces - 1;
    const speed = table[row * this.sizes.length + piece * this.stride + degree] * this.inverseHalfWidths[piece];
    for (let j = 0; j < degree; j++) out[piece * degree + j] = speed * slopes[j * this.stride + degree];
  }

  /**
   * The paper's equation (ODE), −G·D·y − Σ·y + b·1, on every piece. `inflow` enters the first, and
   * what leaves one piece enters the next. Row `GROWTH·width + column` of the table is g, and likewise for μ.
   */
  transport(
    table: Float64Array,
    width: number,
    column: number,
    state: Float64Array,
    slope: Float64Array,
    inflow: number,
    out: Float64Array,
  ): void {
    const { degree, firstNode, endValues, carry } = this.element;
    const growth = (GROWTH * width + column) * this.sizes.length;
    const mortality = (MORTALITY * width + column) * this.sizes.length;
    let entering = inflow;
    for (let piece = 0; piece < this.pieces; piece++) {
      const start = piece * this.stride;
      const offset = piece * degree;
      const scale = this.inverseHalfWidths[piece];
      const uniformMortality = this.mortalityVaries ? 0 : table[mortality + start];
      let leaving = carry * entering;
      for (let i = 0, k = start + firstNode; i < degree; i++, k++) {
        const flux = table[growth + k] * scale * slope[k];
        out[offset + i] = entering - flux - uniformMortality * state[offset + i];
        leaving += endValues[i] * flux;
      }
      if (this.mortalityVaries) leaving += this.subtractDeaths(table, mortality + start, slope, start, out, offset, 1);
      entering = leaving;
    }
  }

  /** −G·D − Σ, with the flow from each piece into the later ones: the matrix of {@link transport}, into a zero `out`. */
  transportMatrix(table: Float64Array, width: number, dimension: number, out: Float64Array): void {
    const { degree, firstNode, slopes, endValues, carry } = this.element;
    const { stride, pieces, leaving } = this;
    for (let piece = 0; piece < pieces; piece++) {
      const growth = GROWTH * width * this.sizes.length + piece * stride + firstNode;
      const mortality = MORTALITY * width * this.sizes.length + piece * stride;
      const corner = piece * degree * (dimension + 1);
      let row = corner;
      for (let j = 0; j < degree; j++) leaving[j] = 0;
      for (let i = 0; i < degree; i++, row += dimension) {
        const speed = table[growth + i] * this.inverseHalfWidths[piece];
        for (let j = 0, k = firstNode + i; j < degree; j++, k += stride) out[row + j] = -speed * slopes[k];
        if (endValues[i] !== 0) for (let j = 0; j < degree; j++) leaving[j] -= endValues[i] * out[row + j];
        if (!this.mortalityVaries) out[row + i] -= table[mortality];
      }
      for (let j = 0; j < degree && this.mortalityVaries; j++) {
        leaving[j] += this.subtractDeaths(table, mortality, slopes, j * stride, out, corner + j, dimension);
      }
      for (let later = piece + 1; later < pieces; later++) {
        for (let i = 0; i < degree; i++, row += dimension) out.set(leaving, row);
        if (carry === 0) break;
        for (let j = 0; j < degree; j++) leaving[j] *= carry;
      }
    }
  }

  /**
   * Subtracts Σ·y on one piece, whose mortalities and slopes begin at the given places, from entries of `out` that are
   * `step` apart. Returns the part of the deaths that interpolation hands to the next piece.
   */
  private subtractDeaths(
    table: Float64Array,
    mortality: number,
    slope: Float64Array,
    start: number,
    out: Float64Array,
    first: number,
    step: number,
  ): number {
    const { degree, partialWeights, endDefect } = this.element;
    const { dying } = this;
    let defect = 0;
    for (let k = 0; k <= degree; k++) {
      dying[k] = table[mortality + k] * slope[start + k];
      defect += endDefect[k] * dying[k];
    }
    for (let i = 0, at = 0; i < degree; i++) {
      let deaths = 0;
      for (let k = 0; k <= degree; k++, at++) deaths += partialWeights[at] * dying[k];
      out[first + i * step] -= deaths;
    }
    return defect;
  }
}
