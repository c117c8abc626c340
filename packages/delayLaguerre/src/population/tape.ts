import type { Step } from "./cohortStepper.ts";

/** A step, or one cohort's passage from `piece` to the next at the lag `start`. */
export interface Entry extends Step {
  crossing: boolean;
  /** Where the sizes before the step are saved. */
  offset: number;
}

/** The steps of a march with the sizes they started from, so that they can be retraced. It reuses its storage. */
export class Tape {
  length = 0;
  readonly entries: Entry[] = [];
  private saved = new Float64Array(1024);
  private used = 0;

  clear(): void {
    this.length = 0;
    this.used = 0;
  }

  record({ piece, from, to, start, end }: Step, sizes: Float64Array, crossing = false): void {
    if (this.used + to - from > this.saved.length) {
      const grown = new Float64Array(2 * (this.used + to - from));
      grown.set(this.saved);
      this.saved = grown;
    }
    this.entries[this.length] ??= { piece, from, to, start, end, crossing, offset: 0 };
    const entry = this.entries[this.length++];
    entry.piece = piece;
    entry.from = from;
    entry.to = to;
    entry.start = start;
    entry.end = end;
    entry.crossing = crossing;
    entry.offset = this.used;
    for (let i = from; i < to; i++) this.saved[this.used++] = sizes[i];
  }

  sizeBefore({ from, offset }: Entry, cohort: number): number {
    return this.saved[offset + cohort - from];
  }
}
