import { MORTALITY, type Model } from "@sizelab/model";
import { intervalOf, SolverError } from "@sizelab/numerics";
import type { Scheme } from "./scheme.ts";

const FIRST_CAPACITY = 16;
const MAX_PANELS = 20_000;
/** A panel spans, and a step passes, at most this many landmarks. Then a few nodes fall on every feature. */
const MOST_LANDMARKS = 2;

/** One panel outside any compartment. */
export interface Panel {
  readonly sizes: Float64Array;
  /** Number for each unit of label, scaled so that the mean is the panel's number. */
  readonly densities: Float64Array;
}

export function emptyPanel(points: number): Panel {
  return { sizes: new Float64Array(points), densities: new Float64Array(points) };
}

/** What stands at a compartment's upper edge during a step. */
export type Gate =
  /** The oldest individuals have yet to reach the edge. */
  | "approaching"
  /** The oldest panel is passing through. */
  | "open"
  /** They are at the edge, but do not grow there. */
  | "shut";

/**
 * The individuals on one piece of the size range, as panels of characteristics from the oldest to the youngest.
 * After the last panel comes one more, for those who enter during the step. Arrays with one entry for each stage hold
 * the step under way; stage 0 is the state between steps.
 */
export class Compartment {
  readonly piece: number;
  readonly low: number;
  readonly high: number;
  readonly scheme: Scheme;
  readonly points: number;
  readonly mortalityVaries: boolean;
  /** The number of panels, without the entering one. */
  count = 0;
  /** How many nodes each array has room for. */
  capacity = 0;
  sizes: Float64Array[] = [];
  densities: Float64Array[] = [];
  /** Densities times quadrature weights. Those who have passed the upper edge do not count. */
  numbers: Float64Array[] = [];
  /** The rates at the nodes, as `Model.ratesOver` writes them. These are views of `rates`, `block` apart. */
  tables: Float64Array[] = [];
  rates = new Float64Array(0);
  block = 0;
  /** For each panel, the number against which its errors are measured. */
  references = new Float64Array(0);
  /** Flux through the lower and upper edge at each stage. One compartment's outflow is the next one's inflow. */
  readonly inflow: Float64Array;
  readonly outflow: Float64Array;
  /** The number in the compartment at each stage. */
  readonly totals: Float64Array;
  gate: Gate = "approaching";
  /** m at the upper edge at the start of the step, if the gate is open. */
  edgeDensity = 0;
  /** Sizes that crowd around narrow features of the rates, ascending. Most models have few or none. */
  landmarks: readonly number[] = [];
  private readonly rateCount: number;

  constructor(model: Model, piece: number, scheme: Scheme, inflow: Float64Array) {
    this.piece = piece;
    this.low = model.edges[piece];
    this.high = model.edges[piece + 1];
    this.scheme = scheme;
    this.points = scheme.rule.points;
    this.mortalityVaries = model.structure.variesWithSize[MORTALITY];
    this.rateCount = model.rateCount;
    this.inflow = inflow;
    this.outflow = new Float64Array(inflow.length);
    this.totals = new Float64Array(inflow.length);
    this.reserve(FIRST_CAPACITY);
  }

  /** The number of nodes, the entering panel's included. */
  get nodes(): number {
    return (this.count + 1) * this.points;
  }

  /** The number of individuals in a panel between steps. */
  numberIn(panel: number): number {
    return this.scheme.rule.mean(this.densities[0], panel * this.points);
  }

  /** How far a panel may stretch from a size, or a node move from it in one step, without missing a feature. */
  reach(size: number): number {
    const { landmarks } = this;
    if (landmarks.length <= MOST_LANDMARKS) return Infinity;
    const passed = size < landmarks[0] ? 0 : intervalOf(landmarks, size) + 1;
    return passed + MOST_LANDMARKS < landmarks.length ? landmarks[passed + MOST_LANDMARKS] : Infinity;
  }

  /** Makes room for `added` panels in place of `removed` ones. The caller fills them with {@link write}. */
  splice(panel: number, removed: number, added: number): void {
    const { points, count } = this;
    if ((count + added - removed + 1) * points > this.capacity) this.reserve(2 * (count + added));
    this.sizes[0].copyWithin((panel + added) * points, (panel + removed) * points, count * points);
    this.densities[0].copyWithin((panel + added) * points, (panel + removed) * points, count * points);
    this.references.copyWithin(panel + added, panel + removed, count);
    this.count += added - removed;
  }

  /** Stores a panel, with its sizes kept inside the piece. */
  write(panel: number, source: Panel, reference: number): void {
    for (let j = 0, at = panel * this.points; j < this.points; j++, at++) {
      this.sizes[0][at] = Math.min(this.high, Math.max(this.low, source.sizes[j]));
      this.densities[0][at] = source.densities[j];
    }
    this.references[panel] = reference;
  }

  /** Adds a point mass as the youngest panel. */
  addCohort(size: number, number: number, reference: number): void {
    const start = this.count * this.points;
    this.splice(this.count, 0, 1);
    this.sizes[0].fill(size, start, start + this.points);
    this.densities[0].fill(number, start, start + this.points);
    this.references[this.count - 1] = reference;
  }

  /** The part of a panel between two labels, at one stage, as a panel of its own. */
  restrict(stage: number, panel: number, from: number, to: number, out: Panel): void {
    const { rule } = this.scheme;
    const start = panel * this.points;
    for (let j = 0; j < this.points; j++) {
      rule.moveTo((from * (1 - rule.labels[j]) + to * (1 + rule.labels[j])) / 2);
      out.sizes[j] = rule.sample(this.sizes[stage], start);
      out.densities[j] = (rule.sample(this.densities[stage], start) * (to - from)) / 2;
    }
  }

  /** Completes stage 0 after the panels have changed: the entering panel is empty and at the lower edge. */
  settle(): void {
    const { points, count } = this;
    for (let at = count * points; at < this.nodes; at++) {
      this.sizes[0][at] = this.low;
      this.densities[0][at] = 0;
    }
    this.totals[0] = this.countNumbers(0, 0, count + 1);
  }

  /** Fills in `numbers` for the panels `from … to`, and returns their sum. */
  countNumbers(stage: number, from: number, to: number): number {
    const { weights } = this.scheme.rule;
    const densities = this.densities[stage];
    const numbers = this.numbers[stage];
    let sum = 0;
    for (let panel = from, at = from * weights.length; panel < to; panel++) {
      for (let j = 0; j < weights.length; j++, at++) {
        numbers[at] = weights[j] * densities[at];
        sum += numbers[at];
      }
    }
    return sum;
  }

  private reserve(panels: number): void {
    if (this.count > MAX_PANELS) {
      const message = `The size distribution is too rough to hold in ${MAX_PANELS} panels. Lower the resolution.`;
      throw new SolverError("too-many-panels", message);
    }
    const slots = this.scheme.stages + 1;
    const views = (all: Float64Array): Float64Array[] =>
      Array.from({ length: slots }, (_, i) => all.subarray((i * all.length) / slots, ((i + 1) * all.length) / slots));
    const grown = (old: Float64Array | undefined): Float64Array[] => {
      const all = new Float64Array(slots * this.capacity);
      all.set(old ?? []);
      return views(all);
    };
    const { references } = this;
    this.capacity = panels * this.points;
    this.block = this.rateCount * this.capacity;
    this.sizes = grown(this.sizes[0]);
    this.densities = grown(this.densities[0]);
    this.numbers = grown(undefined);
    this.rates = new Float64Array(slots * this.block);
    this.tables = views(this.rates);
    this.references = new Float64Array(panels);
    this.references.set(references);
  }
}
