import { FERTILITY, type Model } from "@sizelab/model";
import { InputError } from "@sizelab/numerics";

// What is summed over the population: one for each individual, then the model's rates from its fertility on.
export const NUMBER = 0;
export const OFFSPRING = 1;
export const FIRST_INTEGRAL = 2;

/** The weights of those sums for one individual. */
export class Weights {
  readonly values: Float64Array;
  private readonly model: Model;
  private readonly rates: Float64Array;

  constructor(model: Model) {
    this.model = model;
    this.values = new Float64Array(FIRST_INTEGRAL + model.integrals.length).fill(1);
    this.rates = new Float64Array(model.rateCount);
  }

  at(piece: number, size: number, time: number, conditions: Float64Array): Float64Array {
    const { model, rates, values } = this;
    const inside = Math.min(Math.max(size, model.edges[piece]), model.edges[piece + 1]);
    model.rates(piece, inside, time, conditions, rates);
    for (let k = OFFSPRING; k < values.length; k++) values[k] = rates[FERTILITY + k - OFFSPRING];
    return values;
  }

  /** {@link at}, refusing a weight that is not a number. */
  checkedAt(piece: number, size: number, time: number, conditions: Float64Array): Float64Array {
    const values = this.at(piece, size, time, conditions);
    let sum = 0;
    for (let k = 0; k < values.length; k++) sum += values[k];
    if (Number.isFinite(sum)) return values;
    this.model.assertValidRates(piece, size, time, conditions);
    throw new InputError("rate-not-finite", `A rate of ${this.model.name} is not finite at x = ${size}, t = ${time}.`);
  }
}
