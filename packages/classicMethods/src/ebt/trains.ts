/** Where a cohort's upper edge, its number and its first moment π stand in its record. */
export const UPPER = 0;
export const NUMBER = 1;
export const MOMENT = 2;
export const RECORD = 3;

/** A cohort taken out of the state. */
export interface Cohort {
  readonly lower: number;
  readonly upper: number;
  readonly number: number;
  /** The mean size. */
  readonly mean: number;
}

/** The widest interval inside a cohort that is centred on its mean: where its members are taken to be. */
export function occupied({ lower, upper, mean }: Cohort): [number, number] {
  const half = Math.max(0, Math.min(mean - lower, upper - mean));
  return [mean - half, mean + half];
}

/**
 * One train of cohorts for each piece of the model, packed into a state vector behind the environment.
 *
 * A train ascends in size. It starts with its boundary cohort, whose lower edge is the piece's; every other cohort
 * starts where the one before it ends. π is the sum of its members' sizes, measured from the piece's lower edge.
 */
export class Trains {
  state: Float64Array;
  /** The records of piece p run from `starts[p]` up to `starts[p + 1]`. */
  readonly starts: number[];
  private readonly edges: readonly number[];

  /** The trains start without cohorts. */
  constructor(edges: readonly number[], environment: readonly number[]) {
    this.edges = edges;
    this.starts = edges.map(() => environment.length);
    this.state = Float64Array.from(environment);
  }

  get dimension(): number {
    return this.starts[this.starts.length - 1];
  }

  lowerEdge(state: Float64Array, piece: number, at: number): number {
    return at === this.starts[piece] ? this.edges[piece] : state[at - RECORD + UPPER];
  }

  /** The mean size, kept inside the cohort, which a nearly empty one needs. An empty one has its middle. */
  mean(state: Float64Array, piece: number, at: number, lower: number): number {
    const upper = state[at + UPPER];
    if (!(state[at + NUMBER] > 0)) return (lower + upper) / 2;
    return Math.max(lower, Math.min(upper, this.edges[piece] + state[at + MOMENT] / state[at + NUMBER]));
  }

  cohort(piece: number, at: number): Cohort {
    const { state } = this;
    const lower = this.lowerEdge(state, piece, at);
    return { lower, upper: state[at + UPPER], number: state[at + NUMBER], mean: this.mean(state, piece, at, lower) };
  }

  /** Puts `cohorts` in place of `count` records from `at` on. */
  replace(piece: number, at: number, count: number, cohorts: readonly Omit<Cohort, "lower">[]): void {
    const { dimension, starts } = this;
    const shift = RECORD * (cohorts.length - count);
    if (dimension + shift > this.state.length) {
      const longer = new Float64Array(2 * (dimension + shift));
      longer.set(this.state);
      this.state = longer;
    }
    const { state } = this;
    state.copyWithin(at + RECORD * cohorts.length, at + RECORD * count, dimension);
    for (let later = piece + 1; later < starts.length; later++) starts[later] += shift;
    for (const [i, { upper, number, mean }] of cohorts.entries()) {
      state[at + RECORD * i + UPPER] = upper;
      state[at + RECORD * i + NUMBER] = number;
      state[at + RECORD * i + MOMENT] = number * (mean - this.edges[piece]);
    }
  }
}
