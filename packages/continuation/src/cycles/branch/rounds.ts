import { dot, maxAbs, norm } from "@sizelab/numerics";
import { radiusOf, unitsFor } from "../scales.ts";
import type { Solution } from "../solver.ts";
import type { Step } from "./stepper.ts";

/** All of it is empirical. */
const TUNING = {
  /** A doubled orbit is single again when its rounds differ by this part of the most they did, at so many times. */
  undoubled: 0.04,
  samples: 40,
  /** The rounds have changed places if their differences before and after a step have a cosine below this. */
  reversed: -0.5,
} as const;

/** Watches for where a doubled branch meets the single one again, and its orbit is a shorter one gone round twice. */
export class RoundsWatch {
  private mostDifference = 0;

  isSingle(solution: Solution): boolean {
    const difference = maxAbs(differenceOfRounds(solution));
    this.mostDifference = Math.max(this.mostDifference, difference);
    return difference < TUNING.undoubled * this.mostDifference;
  }

  /** Whether a step has gone through such an orbit. Beyond it lies the same branch, half a period later. */
  passesSingle({ from, to }: Step): boolean {
    const [before, after] = [from, to].map(differenceOfRounds);
    return dot(before, after) < TUNING.reversed * norm(before) * norm(after);
  }
}

/** The state less that half a period later, at some times and as a part of the orbit's size. */
function differenceOfRounds({ orbit, box, scale }: Solution): Float64Array {
  const units = unitsFor(box, scale);
  const radius = radiusOf(box, units);
  const [state, opposite] = [units.slice(), units.slice()];
  const difference = new Float64Array(TUNING.samples * units.length);
  for (let k = 0, at = 0; k < TUNING.samples; k++) {
    const time = orbit.times[Math.floor((k * orbit.times.length) / TUNING.samples)];
    orbit.stateAt(time, state);
    orbit.stateAt(time + orbit.period / 2, opposite);
    for (let i = 0; i < units.length; i++) difference[at++] = (state[i] - opposite[i]) / (units[i] * radius);
  }
  return difference;
}
