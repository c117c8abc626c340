import { FIRST_WEIGHT, GROWTH, type InitialState, type Model } from "@sizelab/model";
import { maxAbs, SolverError } from "@sizelab/numerics";
import { mean, NODE_COUNT, tabulate, tail, within } from "./nodes.ts";
import { LARGE_SHARE, numberIn, type Panel, pointMass } from "./panels.ts";

/** Halvings of an interval: enough to close in on a jump to round-off. */
const MAX_DEPTH = 50;
const MAX_PANELS = 5000;

/** The initial population, labelled by size. A point mass is a panel with a single size. */
export function initialPanels(model: Model, initial: InitialState, tolerance: number): Panel[] {
  const { edges, cohorts, density } = initial;
  const spread = (size: number): number =>
    cohorts.reduce((sum, cohort) => sum - (cohort.size <= size ? cohort.number : 0), initial.cumulative(size));
  const top = edges[edges.length - 1];
  const total = initial.cumulative(top);
  const smoothnessAt = (size: number): number => (edges.includes(size) || model.edges.includes(size) ? 0 : Infinity);
  let count = 0;
  const resolve = (from: number, to: number, depth: number): Panel[] => {
    if (++count > MAX_PANELS) {
      throw new SolverError("initial-unresolved", `The initial density is too rough near x = ${from}. Smooth it.`);
    }
    const sizes = tabulate((node) => within(from, to, node));
    const numbers = sizes.map((size) => density(size));
    const scale = Math.max(maxAbs(numbers), (LARGE_SHARE * total) / (to - from));
    if (tail(numbers) <= tolerance * scale || depth === MAX_DEPTH) {
      return [{ width: to - from, sizes, numbers, smoothness: [smoothnessAt(from), smoothnessAt(to)] }];
    }
    return [...resolve(from, (from + to) / 2, depth + 1), ...resolve((from + to) / 2, to, depth + 1)];
  };
  // A narrow peak may lie between all nodes. Then the count falls short of M₀, and halving goes in search of it.
  const complete = (cuts: readonly number[], expected: number, depth: number): Panel[] => {
    const panels = cuts.slice(1).flatMap((to, i) => resolve(cuts[i], to, 0));
    const found = panels.reduce((sum, panel) => sum + numberIn(panel), 0);
    if (Math.abs(found - expected) <= tolerance * total || depth === MAX_DEPTH) return panels;
    const finer = cuts.length > 2 ? cuts : [cuts[0], (cuts[0] + cuts[1]) / 2, cuts[1]];
    return finer.slice(1).flatMap((to, i) => complete([finer[i], to], spread(to) - spread(finer[i]), depth + 1));
  };
  const pointMasses = cohorts.map(({ size, number }) => pointMass(size, number));
  const inCohorts = cohorts.reduce((sum, cohort) => sum + cohort.number, 0);
  return [...complete(edges, total - inCohorts, 0), ...pointMasses];
}

/** The conditions that go with a population and an environment: the first guess of the contraction. */
export function conditionsOf(
  model: Model,
  panels: readonly Panel[],
  initial: Pick<InitialState, "environment" | "density">,
): Float64Array {
  const conditions = new Float64Array(model.conditionCount);
  const rates = new Float64Array(model.rateCount);
  const rateAt = (rate: number, size: number, near: number): number => {
    model.rates(model.pieceAt(near), size, 0, conditions, rates);
    return rates[rate];
  };
  const sum = (rate: number): number =>
    panels.reduce(
      (total, { width, sizes, numbers }) =>
        total + width * mean(sizes.map((size, j) => numbers[j] * rateAt(rate, size, sizes[NODE_COUNT / 2]))),
      0,
    );
  const top = model.edges[model.edges.length - 1];
  conditions.set(initial.environment);
  for (const c of model.structure.passes.flat()) {
    const isOutflux = c === model.conditionCount - 1;
    conditions[c] = isOutflux
      ? rateAt(GROWTH, top, top) * initial.density(top)
      : sum(FIRST_WEIGHT + c - model.environment.length);
  }
  return conditions;
}
