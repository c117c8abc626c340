import type { Characteristics } from "@sizelab/characteristics";
import { FERTILITY } from "@sizelab/model";
import { evenlySpaced, InputError, maxAbs, SolverError } from "@sizelab/numerics";
import type { RenewalEquation } from "./linear.ts";
import { march, rowsOf, type Stop } from "./march.ts";
import { mean, tabulate, within } from "./nodes.ts";
import { stopsAt } from "./solution.ts";
import { Timeline } from "./timeline.ts";

/** A rate of births as a function of time. */
export type BirthRate = (time: number) => number;

/** b = Σ b_n with b₀ = F and b_{n+1}(t) = ∫ K(t, τ)·b_n(τ) dτ, up to some generation. */
export interface GenerationExpansion {
  readonly generations: readonly BirthRate[];
  /** Their sum. */
  readonly birthRate: BirthRate;
  /** A bound on the sum of all later generations. */
  readonly restBound: BirthRate;
}

/** A generation, with the times between which it is smooth. */
interface Generation {
  readonly rate: BirthRate;
  readonly times: readonly number[];
}

const MAX_GENERATIONS = 500;
/** Sizes on each piece at which the largest fertility is sought. */
const FERTILITY_SAMPLES = 17;
/** A generation needs no relative accuracy where it is below this part of the largest so far. Empirical. */
const SMALL_GENERATION = 1e-2;

/**
 * Expands b in generations: `count` of them, or by default until the bound on the rest is within the equation's
 * tolerance of the largest birth rate. Each generation is the offspring of the one before, which is born as prescribed.
 */
export function expandInGenerations(equation: RenewalEquation, count?: number): GenerationExpansion {
  if (count !== undefined && !(Number.isInteger(count) && count >= 1 && count <= MAX_GENERATIONS)) {
    throw new InputError(
      "bad-count",
      `The number of generations has to be from 1 to ${MAX_GENERATIONS}, not ${count}.`,
    );
  }
  const { characteristics, tolerance } = equation;
  const { model, environment } = characteristics;
  const { conditions, from, until, breaks } = environment;
  const generations: BirthRate[] = [];
  let start = equation.start();
  let stops: readonly Stop[] = stopsAt(breaks, until);
  let largest = 0;
  let fertility: number | undefined;
  while (generations.length < MAX_GENERATIONS) {
    const timeline = new Timeline(from);
    const drive = { conditions, births: generations.at(-1) ?? (() => 0), smallBirthRate: SMALL_GENERATION * largest };
    const { windows } = march(model, drive, start, stops, tolerance, timeline);
    const offspring: BirthRate = (time) => timeline.at(time).value(rowsOf(model).offspring, time);
    const rate: BirthRate = generations.length > 0 ? offspring : (time) => offspring(time) + equation.influx(time);
    generations.push(rate);
    stops = windows;
    start = { ...start, panels: [] };

    const samples = nodeTimes(timeline.times);
    largest = Math.max(largest, maxAbs(samples.map(rate)));
    fertility ??= largestFertility(characteristics, samples);
    const restBound = boundAfter({ rate, times: timeline.times }, fertility);
    if (count === undefined ? restBound(until) <= tolerance * largest : generations.length === count) {
      return { generations, birthRate: (time) => generations.reduce((sum, rate) => sum + rate(time), 0), restBound };
    }
  }
  const advice = "Shorten the run, or solve the equation directly.";
  throw new SolverError("too-many-generations", `${MAX_GENERATIONS} generations do not bound the rest. ${advice}`);
}

/**
 * The rest r after b_n solves r = K·(b_n + r), and K ≤ β, the largest fertility. Gronwall's inequality then gives
 * r(t) ≤ β·∫ e^{β(t − τ)}·b_n(τ) dτ, which increases with t.
 */
function boundAfter({ rate, times }: Generation, fertility: number): BirthRate {
  const weighted = (time: number, birthTime: number): number => {
    const births = Math.abs(rate(birthTime));
    return births === 0 ? 0 : births * Math.exp(fertility * (time - birthTime));
  };
  return (time) =>
    times.slice(1).reduce((sum, end, i) => {
      const [from, to] = [times[i], Math.min(end, time)];
      if (to <= from) return sum;
      return sum + fertility * (to - from) * mean(tabulate((node) => weighted(time, within(from, to, node))));
    }, 0);
}

function nodeTimes(times: readonly number[]): number[] {
  return times.slice(1).flatMap((to, i) => tabulate((node) => within(times[i], to, node)));
}

function largestFertility(characteristics: Characteristics, times: readonly number[]): number {
  const { edges } = characteristics.model;
  let largest = 0;
  for (let piece = 0; piece + 1 < edges.length; piece++) {
    for (const size of evenlySpaced(edges[piece], edges[piece + 1], FERTILITY_SAMPLES)) {
      for (const time of times) largest = Math.max(largest, characteristics.rateAt(FERTILITY, { time, size }, piece));
    }
  }
  return largest;
}
