import type { Values } from "../definition.ts";
import { TIME } from "../formula/expression.ts";
import type { Kernels, Parameters, Piece, PointKernel, SweepKernel } from "./kernels.ts";
import type { Term, Terms } from "./terms.ts";

/** Relative step of the fourth-order differences: about ε^(1/5), where truncation and round-off balance. */
const STEP = 5e-4;
/** The step for a variable that is exactly zero, which gives no scale. */
const STEP_AT_ZERO = 1e-7;

export function valuesAt(
  terms: Terms,
  parameters: Values,
  time: number,
  conditions: ArrayLike<number>,
): Record<string, number> {
  const values: Record<string, number> = { ...parameters, [TIME]: time };
  for (const signal of terms.signals) values[signal.name] = signal.at(time, parameters);
  for (const [c, name] of terms.names.conditions.entries()) values[name] = conditions[c];
  return values;
}

/** f′(at), to fourth order: centred if `side` is 0, and otherwise from that side alone. */
function slope(f: (value: number) => number, at: number, step: number, side: number): number {
  if (side === 0) return (8 * (f(at + step) - f(at - step)) - (f(at + 2 * step) - f(at - 2 * step))) / (12 * step);
  const h = side * step;
  const base = f(at);
  const rise = (k: number): number => f(at + k * h) - base;
  return (48 * rise(1) - 36 * rise(2) + 16 * rise(3) - 3 * rise(4)) / (12 * h);
}

/** A plain function knows nothing of pieces, so it is only ever called strictly inside one. */
function inside({ low, high }: Piece, size: number): number {
  const margin = 8 * Number.EPSILON * Math.max(Math.abs(low), Math.abs(high));
  return Math.min(Math.max(size, low + margin), high - margin);
}

function sizeSlope(term: Term, piece: Piece, size: number, values: Values): number {
  const width = piece.high - piece.low;
  const step = STEP * Math.min(width, Math.abs(size) + 0.01 * width);
  const side = Number(size - 3 * step < piece.low) - Number(size + 3 * step > piece.high);
  return slope((x) => term.call(x, values), size, step, side);
}

/** Kernels for a model with plain functions among its rates. Derivatives are finite differences, good to about 1e-11. */
export function functionKernels(terms: Terms): Kernels {
  const { conditions: names } = terms.names;
  const read = (parameters: Parameters, time: number, conditions: Float64Array): Record<string, number> =>
    valuesAt(terms, parameters.named, time, conditions);
  const conditionSlopes = (term: Term, size: number, values: Record<string, number>): number[] =>
    names.map((name) => {
      const at = values[name];
      const shifted = (value: number): number => {
        values[name] = value;
        return term.call(size, values);
      };
      const result = at === 0 ? slope(shifted, 0, STEP_AT_ZERO, 1) : slope(shifted, at, STEP * Math.abs(at), 0);
      values[name] = at;
      return result;
    });

  const rates: PointKernel = (parameters, piece, size, time, conditions, out) => {
    const values = read(parameters, time, conditions);
    const x = inside(piece, size);
    for (const [r, term] of terms.rates.entries()) out[r] = term.call(x, values);
  };
  const rateGradients: PointKernel = (parameters, piece, size, time, conditions, out) => {
    const values = read(parameters, time, conditions);
    const x = inside(piece, size);
    out.set(
      terms.rates.flatMap((term) => [
        term.call(x, values),
        sizeSlope(term, piece, x, values),
        ...conditionSlopes(term, x, values),
      ]),
    );
  };
  return {
    rates,
    rateGradients,
    ratesOver: sweep(rates, terms.rates.length),
    rateGradientsOver: sweep(rateGradients, terms.rates.length * (2 + names.length)),
    switches: () => {},
    populationRates(parameters, time, conditions, out) {
      const values = read(parameters, time, conditions);
      out.set(terms.populationRates.map((term) => term.call(0, values)));
    },
    populationGradients(parameters, time, conditions, out) {
      const values = read(parameters, time, conditions);
      out.set(terms.populationRates.flatMap((term) => [term.call(0, values), ...conditionSlopes(term, 0, values)]));
    },
  };
}

function sweep(kernel: PointKernel, count: number): SweepKernel {
  const one = new Float64Array(count);
  return (parameters, piece, sizes, from, to, time, conditions, out) => {
    for (let i = from; i < to; i++) {
      kernel(parameters, piece, sizes[i], time, conditions, one);
      for (let k = 0; k < count; k++) out[k * sizes.length + i] = one[k];
    }
  };
}
