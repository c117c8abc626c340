// The layout of the conditions vector: the dynamic environment variables, then the integrals, then the outflux.
import { OUTFLUX, variablesOf } from "./formula/expression.ts";
import { FIRST_WEIGHT, GROWTH, type Model } from "./model.ts";

type Layout = Pick<Model, "environment" | "conditionCount">;

/** Where the outflux stands among the conditions. */
export function outfluxIndex({ conditionCount }: Pick<Model, "conditionCount">): number {
  return conditionCount - 1;
}

/** The rate behind a condition that is no environment variable: an integral's weight, or growth for the outflux. */
export function rateBehind(model: Layout, condition: number): number {
  return condition === outfluxIndex(model) ? GROWTH : FIRST_WEIGHT + condition - model.environment.length;
}

/** Whether growth, mortality, fertility or the weight of an integral reads the outflux. */
export function individualsReadOutflux(model: Model): boolean {
  return model.structure.reads.some((reads) => reads.includes(outfluxIndex(model)));
}

/** By the trees of the population rates, which all parameter values share. A branch asks at every point. */
const namesIn = new WeakMap<object, ReadonlySet<string>>();

/** Whether any rate reads the outflux. Plain functions are probed at two values of it, which can miss a branch. */
export function readsOutflux(model: Model): boolean {
  if (individualsReadOutflux(model)) return true;
  const trees = model.formulas?.populationRates;
  if (trees && !namesIn.has(trees)) namesIn.set(trees, variablesOf(...trees));
  if (trees) return namesIn.get(trees)?.has(OUTFLUX) === true;
  const [before, after] = [1, 2].map((outflux) => {
    const conditions = new Float64Array(model.conditionCount).fill(Math.PI).with(outfluxIndex(model), outflux);
    const rates = new Float64Array(1 + model.environment.length);
    model.populationRates(0, conditions, rates);
    return rates;
  });
  return before.some((rate, k) => !Object.is(rate, after[k]));
}
