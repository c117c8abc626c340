import { dot, maxAbs } from "@sizelab/numerics";
import { radiusOf, rmsDistance, statesOf, unitsFor } from "../scales.ts";
import { moved, parameterOf, type Solution } from "../solver.ts";
import { isNearOne, type SpecialOrbit } from "./bifurcations.ts";
import type { Step } from "./stepper.ts";

/** All of it is empirical. */
const TUNING = {
  /** A doubled orbit is single again when its rounds differ by this part of the most they did, at so many times. */
  undoubled: 0.04,
  samples: 40,
  /** Where the branches meet, a multiplier is this near 1. Elsewhere the rounds have to agree to this part of the orbit. */
  nearOne: 0.1,
  alike: 1e-3,
  /** The rounds have changed places in a step if the longer has become the shorter, seen from this part of those times. */
  reversed: 0.75,
  /** A lag that changes by this part of the period belongs to an orbit with no second round. */
  longestLag: 0.2,
  /** Newton steps to the nearest point of the other round, and the time over which they take its direction, in periods. */
  projections: 3,
  instant: 1e-7,
} as const;

/** Watches for where a doubled branch meets the single one again, and its orbit is a shorter one gone round twice. */
export class RoundsWatch {
  private mostAsymmetry = 0;
  private last: { solution: Solution; asymmetry: number } | undefined = undefined;

  /** Whether a step ends on such an orbit or has turned round it, and whether it jumped there. Every step has to be shown. */
  pass(step: Step): { isSingle: boolean; hasJumped: boolean } {
    const { from, to } = step;
    // In the plane an orbit that went round twice would cross itself.
    if (to.scale.length < 3) return { isSingle: false, hasJumped: false };
    const [before, after] = [from === this.last?.solution ? this.last.asymmetry : asymmetryOf(from), asymmetryOf(to)];
    this.last = { solution: to, asymmetry: after };
    this.mostAsymmetry = Math.max(this.mostAsymmetry, before);
    const isAlike = after < TUNING.alike;
    const arrives = this.isSmall(after) && (isAlike || isNearOne(to, TUNING.nearOne));
    return {
      isSingle: arrives || (parameterOf(from.tangent) * parameterOf(to.tangent) < 0 && swapsRounds(step)),
      hasJumped: arrives && (!isNearOne(from, TUNING.nearOne) || (isAlike && !this.isSmall(before))),
    };
  }

  /**
   * The one of a step's bifurcations that is such an orbit, if any is. Beyond it lies the same branch, with its rounds in
   * each other's place. The error of the mesh may blur it, and make it look like a fold.
   */
  singleAmong(found: readonly SpecialOrbit[], step: Step): SpecialOrbit | undefined {
    const candidates = found.filter(({ type }) => type === "cycle-fold" || type === "cycle-branch");
    if (candidates.length === 0 || !this.last) return undefined;
    const asymmetries = candidates.map(({ solution }) => asymmetryOf(solution));
    const first = asymmetries.findIndex((asymmetry) => this.isSmall(asymmetry));
    return candidates[first < 0 && swapsRounds(step) ? asymmetries.indexOf(Math.min(...asymmetries)) : first];
  }

  private isSmall(asymmetry: number): boolean {
    return asymmetry < TUNING.undoubled * this.mostAsymmetry;
  }
}

function swapsRounds({ from, to }: Step): boolean {
  const [before, after] = [from, to].map(lagsOfRounds);
  const isReversed = (lag: number, k: number): boolean =>
    lag * after[k] < 0 && Math.abs(lag - after[k]) < TUNING.longestLag * to.orbit.period;
  return before.filter(isReversed).length > TUNING.reversed * TUNING.samples;
}

function sampledTimes({ orbit: { times } }: Solution): number[] {
  return Array.from({ length: TUNING.samples }, (_, k) => times[Math.floor((k * times.length) / TUNING.samples)]);
}

/** How far an orbit is from going round a shorter one twice, as a part of its size. */
function asymmetryOf(solution: Solution): number {
  const { orbit, box, scale } = solution;
  const units = unitsFor(box, scale);
  const [state, opposite] = [units.slice(), units.slice()];
  const distances = sampledTimes(solution).map((time) => {
    orbit.stateAt(time, state);
    orbit.stateAt(time + orbit.period / 2, opposite);
    return rmsDistance(state, opposite, units);
  });
  return maxAbs(distances) / radiusOf(box, units);
}

/** At some times: by how much more than half the period it takes until the orbit comes closest to that point again. */
function lagsOfRounds(solution: Solution): number[] {
  const { orbit, box, scale } = solution;
  const { period, times } = orbit;
  const units = unitsFor(box, scale);
  const states = statesOf(orbit, units.length);
  const pointAt = (time: number): Float64Array => {
    const state = new Float64Array(units.length);
    orbit.stateAt(time - period * Math.floor(time / period), state);
    return state;
  };
  const between = (from: Float64Array, to: Float64Array): Float64Array =>
    moved(to, from, -1).map((entry, i) => entry / units[i]);
  return sampledTimes(solution).map((time) => {
    const point = pointAt(time);
    let [nearest, least] = [0, Infinity];
    for (let k = 0; k < times.length; k++) {
      const isOpposite = Math.abs(Math.abs(times[k] - time) - period / 2) < period / 4;
      const distance = isOpposite ? rmsDistance(states[k], point, units) : Infinity;
      if (distance < least) [nearest, least] = [times[k], distance];
    }
    for (let count = 0; count < TUNING.projections; count++) {
      const there = pointAt(nearest);
      const heading = between(there, pointAt(nearest + TUNING.instant * period));
      const shift = (TUNING.instant * period * dot(between(there, point), heading)) / dot(heading, heading);
      if (rmsDistance(pointAt(nearest + (shift || 0)), point, units) < rmsDistance(there, point, units))
        nearest += shift;
    }
    return nearest - time + (nearest < time ? period : 0) - period / 2;
  });
}
