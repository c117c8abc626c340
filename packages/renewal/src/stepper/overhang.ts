import type { Model } from "@sizelab/model";
import { allFinite, chebyshevExtrema, LagrangeBasis } from "@sizelab/numerics";
import type { Compartment } from "./compartment.ts";

/** A higher degree would amplify round-off by more than the 2·10⁴ that this one does. */
const MIRROR_DEGREE = 6;

/**
 * Rates beyond a piece's edges. While a panel passes an edge, its leading nodes run on under the piece's own rates,
 * so that it stays smooth. Formulas mostly continue by themselves. Plain functions stop at the edge, so they are
 * extrapolated from as far inside as the node is outside.
 */
export class Overhang {
  private readonly model: Model;
  private readonly extrapolates: boolean;
  /** Positions from −1 to 0, and the weights that extrapolate from them to 1. */
  private readonly mirror = chebyshevExtrema(MIRROR_DEGREE).map((node) => (node - 1) / 2);
  private readonly weights = new Float64Array(MIRROR_DEGREE + 1);
  private readonly rates: Float64Array;
  private readonly atEdge: Float64Array;

  constructor(model: Model) {
    this.model = model;
    this.extrapolates = model.formulas === undefined;
    this.rates = new Float64Array(model.rateCount);
    this.atEdge = new Float64Array(model.rateCount);
    new LagrangeBasis(this.mirror).valuesAt(1, this.weights);
  }

  mend(compartment: Compartment, stage: number, time: number, conditions: Float64Array): void {
    const { model, rates } = this;
    const { piece, low, high, nodes, capacity } = compartment;
    const sizes = compartment.sizes[stage];
    const table = compartment.tables[stage];
    for (let k = 0; k < nodes; k++) {
      const size = sizes[k];
      if (size >= low && size <= high) continue;
      if (this.extrapolates && size > high) {
        this.extrapolate(compartment, Math.min(size - high, high - low), time, conditions, table, k);
        continue;
      }
      for (let r = 0; r < rates.length; r++) rates[r] = table[r * capacity + k];
      if (allFinite(rates)) continue;
      // A formula such as sqrt(1 − x) ends with its piece.
      model.rates(piece, size < low ? low : high, time, conditions, rates);
      for (let r = 0; r < rates.length; r++) table[r * capacity + k] = rates[r];
    }
  }

  /** `table` holds the values at the edge, where a plain function stops. The differences from them are extrapolated. */
  private extrapolate(
    { piece, high, capacity }: Compartment,
    distance: number,
    time: number,
    conditions: Float64Array,
    table: Float64Array,
    node: number,
  ): void {
    const { model, rates, mirror, weights, atEdge } = this;
    for (let r = 0; r < rates.length; r++) atEdge[r] = table[r * capacity + node];
    for (let j = 0; j < MIRROR_DEGREE; j++) {
      model.rates(piece, high + distance * mirror[j], time, conditions, rates);
      for (let r = 0; r < rates.length; r++) table[r * capacity + node] += weights[j] * (rates[r] - atEdge[r]);
    }
  }
}
