import { GROWTH, type Population, type RateSweeps } from "@sizelab/model";
import type { Coupling } from "./coupling.ts";
import type { Landing } from "./landing.ts";
import type { Mesh } from "./mesh.ts";

/** In a table with gradients, the derivative in input c is in column `FIRST_SLOPE + c`. The rate is in column 0. */
export const FIRST_SLOPE = 2;

/** One population's rates at the points of its mesh. */
export class RateTable {
  /** The interactions that the rates read, each with its place among the inputs. */
  readonly felt: { readonly input: number; readonly coupling: Coupling }[] = [];
  /** The model's piece that each cell lies in. */
  readonly pieces: number[] = [];
  /** As `ratesOver` or `rateGradientsOver` writes it. */
  readonly entries: Float64Array;
  private readonly mesh: Mesh;
  private readonly points: number;
  private width = 1;
  private population: Population;
  private continued: RateSweeps | undefined = undefined;

  constructor(population: Population, mesh: Mesh) {
    const { rateCount, conditionCount } = population.model;
    this.population = population;
    this.mesh = mesh;
    this.points = mesh.sizes.length;
    this.entries = new Float64Array((rateCount + 1) * (FIRST_SLOPE + conditionCount) * this.points);
  }

  /** With `continued`, clipped rates are continued smoothly on each cell where that changes nobody's life. */
  retarget(population: Population, continued: RateSweeps | undefined): void {
    const { edges, cells } = this.mesh;
    this.population = population;
    this.continued = continued;
    for (let cell = 0; cell < cells; cell++)
      this.pieces[cell] = population.model.pieceAt((edges[cell] + edges[cell + 1]) / 2);
  }

  /** Where a rate or one of its derivatives starts among the entries. */
  row(rate: number, column: number): number {
    return (rate * this.width + column) * this.points;
  }

  at(rate: number, column: number, point: number): number {
    return this.entries[this.row(rate, column) + point];
  }

  /** Σ rate·amount over the nodes. */
  sum(rate: number, column: number, amounts: Float64Array): number {
    const { entries, points } = this;
    const { stride } = this.mesh;
    const row = this.row(rate, column);
    let sum = 0;
    for (let start = 0; start < points; start += stride) {
      for (let point = start + 1; point < start + stride - 1; point++) sum += entries[row + point] * amounts[point];
    }
    return sum;
  }

  fill(time: number, inputs: Float64Array, withGradients: boolean, landings: readonly Landing[]): void {
    const { model } = this.population;
    this.width = withGradients ? FIRST_SLOPE + model.conditionCount : 1;
    for (let cell = this.mesh.cells - 1; cell >= 0; cell--) {
      if (this.continued) this.sweep(this.continued, cell, time, inputs);
      if (!this.continued || !this.clipsNobody(cell, landings)) this.sweep(model, cell, time, inputs);
    }
  }

  /** Writes the interactions' values at a point into the inputs. */
  localise(point: number, inputs: Float64Array): void {
    for (const { input, coupling } of this.felt) inputs[input] = coupling.values[point];
  }

  private sweep(rates: RateSweeps, cell: number, time: number, inputs: Float64Array): void {
    const { sizes, stride } = this.mesh;
    const piece = this.pieces[cell];
    const step = this.felt.length > 0 ? 1 : stride;
    for (let point = cell * stride; point < (cell + 1) * stride; point += step) {
      if (step === 1) this.localise(point, inputs);
      if (this.width === 1) rates.ratesOver(piece, sizes, point, point + step, time, inputs, this.entries);
      else rates.rateGradientsOver(piece, sizes, point, point + step, time, inputs, this.entries);
    }
  }

  /**
   * In a steady state nobody grows past a size at which growth is zero. So the clip acts on nobody in a cell if it is
   * open from the lower edge to the largest size at which anyone is born there, and nobody shrinks in from above.
   */
  private clipsNobody(cell: number, landings: readonly Landing[]): boolean {
    const { sizes, stride, edges, cells } = this.mesh;
    const opening = this.population.model.rateCount;
    const end = (cell + 1) * stride;
    if (this.population.shrinks && cell < cells - 1 && this.at(GROWTH, 0, end) < 0) return false;
    let reach = edges[cell];
    for (const { low, high } of landings)
      if (low < edges[cell + 1] || cell === cells - 1) reach = Math.max(reach, high);
    for (let point = cell * stride; point < end; point++) {
      if (!(this.at(opening, 0, point) > 0)) return false;
      if (sizes[point] >= reach) break;
    }
    return true;
  }
}
