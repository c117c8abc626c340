import { findRoot } from "@sizelab/numerics";
import { boxOf, fullestTime, localScale, radiusOf, rmsDistance, velocityAt } from "../scales.ts";
import type { Loop, VectorField } from "../types.ts";

/** A return counts if it misses by less than this part of the largest distance on the way. Empirical. */
const NEAR_RETURN = 0.02;
/** Relative motion below this is the noise of the integration. */
export const STILL = 1e-4;
/** One round takes at least this many of the times that resolve a loop. */
const TIMES_IN_ROUND = 4;
/** Rounds of one orbit differ by less than this part of its radius. Empirical. */
const SAME_ROUND = 1e-2;

/** A part of a trajectory. */
export interface Stretch extends Pick<Loop, "times" | "stateAt"> {
  readonly scale: Float64Array;
}

export interface NearReturn extends Loop {
  /** The distance between its ends, as a part of the largest distance on the way. */
  readonly miss: number;
}

/**
 * The shortest loop that ends late in the stretch and nearly closes, and the first longer one that closes far better,
 * as after a period doubling.
 */
export function nearReturns(field: VectorField, { times, stateAt, scale }: Stretch): NearReturn[] {
  const n = field.dimension;
  const late = times.slice(Math.floor(0.7 * times.length)).reverse();
  const end = fullestTime(field, { times: late, stateAt });
  const [anchor, state, units] = [0, 1, 2].map(() => new Float64Array(n));
  stateAt(end, anchor);
  localScale(field, anchor, scale, units);
  const normal = velocityAt(field, anchor).map((value, i) => value / units[i] ** 2);
  const side = (time: number): number => {
    stateAt(time, state);
    return normal.reduce((sum, entry, i) => sum + entry * (state[i] - anchor[i]), 0);
  };
  const loops: NearReturn[] = [];
  let bar = NEAR_RETURN;
  let excursion = 0;
  let later = 0;
  for (let k = times.indexOf(end) - 1; k >= 0 && loops.length < 2; k--) {
    const earlier = side(times[k]);
    excursion = Math.max(excursion, rmsDistance(state, anchor, scale));
    if (earlier <= 0 && later > 0 && excursion > STILL) {
      const start = findRoot(side, times[k], times[k + 1], { values: [earlier, later] });
      stateAt(start, state);
      const miss = rmsDistance(state, anchor, units) / excursion;
      if (miss < bar) {
        const inside = times.filter((time) => time > start && time <= end).map((time) => time - start);
        loops.push({
          miss,
          period: end - start,
          times: [0, ...inside],
          stateAt: (time, out) => stateAt(Math.min(start + time, end), out),
        });
        bar = miss / 10;
      }
    }
    later = earlier;
  }
  return loops;
}

/** A loop that goes round an orbit several times solves the same equations. These may be its first round, shortest first. */
export function firstRounds(loop: Loop, scale: Float64Array): Loop[] {
  const { period, times, stateAt } = loop;
  const [start, later] = [scale.slice(), scale.slice()];
  const near = Math.max(STILL / 10, SAME_ROUND * radiusOf(boxOf(loop, scale.length), scale));
  const found: Loop[] = [];
  stateAt(0, start);
  const isNear = (time: number): boolean => {
    stateAt(time, later);
    return rmsDistance(start, later, scale) < near;
  };
  for (let rounds = Math.floor(times.length / TIMES_IN_ROUND); rounds > 1; rounds--) {
    const round = period / rounds;
    if (!isNear(round)) continue;
    const inside = times.filter((time) => time < round);
    // A loop that lingers at its start has not come back to it.
    if (!inside.every(isNear)) found.push({ period: round, times: [...inside, round], stateAt });
  }
  return found;
}
