import { evenlySpaced, findRoot, intervalOf } from "@sizelab/numerics";
import type { Histogram, Values } from "../definition.ts";
import { variablesOf } from "../formula/expression.ts";
import { FERTILITY, GROWTH, MORTALITY } from "../model.ts";
import { sizeThresholds } from "./edges.ts";
import { valuesAt } from "./functionKernels.ts";
import type { Terms } from "./terms.ts";

/** The share of individuals, offspring or an integral that may lie beyond a cut: less than any solver resolves. */
export const NEGLIGIBLE_SURVIVAL = 1e-9;
/** A cut is chosen for this share, which leaves room for conditions that are somewhat kinder than those it was chosen under. */
const CHOSEN_SURVIVAL = 1e-12;

/** Distances from the birth size at which rates are read: four to each doubling from 1e-18 to 1e18, to suit any unit. */
const LADDER = Array.from({ length: 481 }, (_, k) => 2 ** (k / 4 - 60));
const DENSITY_SAMPLES = 16;
/** Times at which to read rates that kill nobody at t = 0. They are in step with no usual period. */
const LATER_TIMES = [0.618, 6.85, 47, 199];

/** What a cut has to be long enough for. */
export interface CutDemand {
  /** They hold for a whole life. */
  readonly conditions: ArrayLike<number>;
  /** The rates are averaged over these times. */
  readonly times: readonly number[];
  /** The share of the individuals, of their offspring and of each integral that may lie beyond the cut. */
  readonly negligible: number;
  /** For a state without a population, of which only R₀ is asked. */
  readonly offspringOnly?: boolean;
}

/** The initial population on the ladder, as shares of its total. */
interface Founders {
  readonly shares: readonly number[];
  /** No share to speak of is larger than this. */
  readonly largest: number;
}

/**
 * Finds where a size range without an upper end can be cut. Newborns and the initial population are followed up a
 * ladder of sizes, under fixed conditions. Each rung takes the lower of the hazards μ/g at its ends, which errs towards
 * a longer range. The cut is interpolated between rungs, so that it moves continuously with the parameters.
 */
export class CutFinder {
  private readonly terms: Terms;
  private readonly histogram: Histogram | undefined;
  /** The parameters on which the initial population depends. */
  private readonly initialInputs: readonly string[];
  private latest: { readonly key: string; readonly founders: Founders } | undefined = undefined;

  constructor(terms: Terms, histogram: Histogram | undefined) {
    const initial = [terms.initialDensity, ...terms.initialCohorts.flatMap(({ size, number }) => [size, number])];
    this.terms = terms;
    this.histogram = histogram;
    this.initialInputs = terms.names.parameters.filter((name) =>
      initial.some(({ tree }) => !tree || variablesOf(tree).has(name)),
    );
  }

  /** A cut above the listed edges, for the initial environment without crowding or, failing that, for other conditions. */
  choose(parameters: Values, listed: readonly number[]): number {
    const { terms } = this;
    const [birth, lastBreak] = [listed[0], listed[listed.length - 1]];
    const start = terms.initialEnvironment.map((term) => term.call(0, parameters));
    const guesses = [
      terms.names.conditions.map((_, c) => start[c] ?? 0),
      terms.names.conditions.map((_, c) => start[c] || 1),
    ];
    const lastRow = Math.min(...terms.signals.flatMap(({ corners }) => corners.slice(-1)));
    for (const time of [0, ...LATER_TIMES.filter((later) => later < lastRow)]) {
      for (const conditions of guesses) {
        const cut = this.needed(parameters, birth, { times: [time], conditions, negligible: CHOSEN_SURVIVAL });
        // The last stage gets some width even if nobody lives to reach it.
        if (cut > birth && cut < Infinity) return Math.max(cut, lastBreak + (lastBreak - birth) / 16);
      }
    }
    const cause =
      "Survival does not fall to a negligible level at any size, or nobody grows, so the range cannot be cut";
    throw terms.blame("unbounded-size", ["size"], `${cause}. Give size.max.`);
  }

  /** The least cut that meets the demand. Infinite if there is none. */
  needed(parameters: Values, birth: number, { conditions, times, negligible, offspringOnly }: CutDemand): number {
    const phases = times.map((time) => valuesAt(this.terms, parameters, time, conditions));
    const sizes = LADDER.map((distance) => birth + distance);
    const { shares, largest } = this.founders(parameters, birth, sizes);
    const rate = (r: number, size: number): number =>
      phases.reduce((sum, values) => sum + this.terms.rates[r].call(size, values), 0) / phases.length;
    const { passing, sums } = this.climb(rate, sizes, shares);
    let cut = offspringOnly ? birth : lastAbove(sizes, passing, negligible);
    for (const parts of offspringOnly ? [sums[1]] : sums) {
      const tails = [...parts, 0];
      for (let i = parts.length - 1; i >= 0; i--) tails[i] += tails[i + 1];
      if (!(tails[0] < Infinity)) return Infinity;
      cut = Math.max(cut, lastAbove(sizes, tails, negligible * tails[0]));
    }
    // A sum that still grows at the top of the ladder diverges.
    if (cut > sizes[sizes.length - 8]) return Infinity;
    const grows = (size: number): number => (rate(GROWTH, size) > 0 ? 1 : -1);
    if (grows(cut) < 0) {
      const from = sizes.findLast((size) => size < cut && grows(size) > 0);
      cut = from === undefined ? birth : findRoot(grows, from, cut);
    }
    return Math.max(cut, largest);
  }

  /** The share that passes each rung, and what is added there to the number alive, the offspring and each integral. */
  private climb(
    rate: (r: number, size: number) => number,
    sizes: readonly number[],
    shares: readonly number[],
  ): { passing: number[]; sums: number[][] } {
    const weights = [...this.terms.rates.keys()].slice(FERTILITY);
    const lastFounder = shares.findLastIndex((share) => share > 0);
    const passing = [1];
    const sums: number[][] = [[0], ...weights.map(() => [0])];
    let hazardBelow = Infinity;
    for (let i = 0; i + 1 < sizes.length && (passing[i] > 0 || i <= lastFounder); i++) {
      const [size, width] = [sizes[i + 1], sizes[i + 1] - sizes[i]];
      // Beside a large birth size the lowest rungs coincide.
      const growth = width > 0 ? rate(GROWTH, size) : 1;
      const hazard = width > 0 ? rate(MORTALITY, size) / growth : hazardBelow;
      // A rate that is negative or not a number ends the climb too. The checks of the model then name it.
      const survival = growth > 0 && hazard >= 0 ? Math.exp(-width * Math.min(hazard, hazardBelow) || 0) : 0;
      const present = passing[i] * survival + (growth > 0 ? shares[i] : 0);
      const stay = present > 0 ? (present * width) / growth : 0;
      passing.push(present);
      sums[0].push(stay);
      for (const [k, r] of weights.entries()) sums[k + 1].push(stay && (stay * Math.abs(rate(r, size)) || 0));
      hazardBelow = hazard >= 0 ? hazard : Infinity;
    }
    return { passing, sums };
  }

  private founders(parameters: Values, birth: number, sizes: readonly number[]): Founders {
    const key = [birth, ...this.initialInputs.map((name) => parameters[name])].join();
    if (this.latest?.key !== key) this.latest = { key, founders: this.countFounders(parameters, birth, sizes) };
    return this.latest.founders;
  }

  private countFounders(parameters: Values, birth: number, sizes: readonly number[]): Founders {
    const { initialDensity, initialCohorts, names, blame } = this.terms;
    const top = sizes[sizes.length - 1];
    const jumps = sizeThresholds(initialDensity.tree ? [initialDensity.tree] : [], names.parameters).flatMap(
      (threshold) => (threshold.formula ? threshold.between(birth, top, parameters) : []),
    );
    const grid = sizes
      .slice(1)
      .flatMap((high, i) => evenlySpaced(sizes[i], high, DENSITY_SAMPLES + 1).slice(1))
      .concat(birth, jumps)
      .sort((a, b) => a - b);
    const spread = grid.slice(1).map((size, i) => ({
      size,
      number: size > grid[i] ? initialDensity.call((grid[i] + size) / 2, parameters) * (size - grid[i]) : 0,
    }));
    const listed = [
      ...initialCohorts.map(({ size, number }) => ({
        size: size.call(0, parameters),
        number: number.call(0, parameters),
      })),
      ...(this.histogram?.upper.map((size, i) => ({ size, number: this.histogram?.counts[i] ?? 0 })) ?? []),
    ].filter(({ size }) => size < top);
    const groups = [...spread, ...listed].filter(({ number }) => number > 0);
    const total = groups.reduce((sum, { number }) => sum + number, 0);
    let beyond = 0;
    const reach = spread.findLast(({ number }) => {
      beyond += Math.max(0, number) || 0;
      return beyond > CHOSEN_SURVIVAL * total;
    });
    if (!(total < Infinity) || (reach && reach.size > top / 2)) {
      const message = "Without size.max, the density has to fall off at large sizes, so that the total is finite.";
      throw blame("bad-initial-state", initialDensity.path, message);
    }
    const shares = sizes.map(() => 0);
    for (const { size, number } of groups) shares[intervalOf(sizes, size)] += number / total;
    return { shares, largest: listed.reduce((most, { size }) => Math.max(most, size), reach?.size ?? birth) };
  }
}

/** Where a series on the ladder falls to `level` for good, interpolated in its logarithm. */
function lastAbove(sizes: readonly number[], series: readonly number[], level: number): number {
  const i = series.findLastIndex((value) => value > level);
  if (i < 0) return sizes[0];
  if (i + 1 === sizes.length) return Infinity;
  const part = series[i + 1] > 0 ? Math.log(series[i] / level) / Math.log(series[i] / series[i + 1]) : 1;
  return sizes[i] + part * (sizes[i + 1] - sizes[i]);
}
