import { attempt, LuFactorization, maxAbs, SolverError } from "@sizelab/numerics";
import { countUnstable, DOUBTFUL, largestFirst } from "../floquet.ts";
import { joined, multiply } from "../matrices.ts";
import { SHIFT } from "../newtonStep.ts";
import { evaluationCost, Work } from "../problem.ts";
import { productEigenvalues } from "../productEigenvalues.ts";
import { type Box, boxOf, emptyBox, isAbsent, peaksOf, rmsDistance, scaleOf, widen } from "../scales.ts";
import { type Arc, integrateArc, joinArcs } from "../shooting/arc.ts";
import type { Accuracy } from "../shooting/flow.ts";
import { solveVariational } from "../shooting/sensitivity.ts";
import { damping, moved } from "../solver.ts";
import type { Loop, PeriodicOrbit, VectorField } from "../types.ts";
import { type Attractor, GONE, type SettleOptions, UNBOUNDED } from "./settle.ts";

/** All of it is empirical. */
const TUNING = {
  /** For the run, which only has to come close. */
  runTolerance: 1e-6,
  /** The run is looked at after this many periods, and whenever their number has grown by a half. */
  firstLook: 4,
  mostPeriods: 3000,
  /** The longest response that is looked for, in periods of the forcing. */
  mostRounds: 16,
  /** A run that returns within this relative distance is near an orbit, if Newton's method finds one within the next. */
  nearReturn: 0.02,
  nearOrbit: 0.2,
  /** Rounds of one orbit start within this relative distance of each other. */
  sameRound: 1e-4,
  maxPasses: 20,
  /** Newton's method has converged when its step is within this factor of the tolerance. */
  closure: 100,
  /** The step and the tolerance of the central difference that the derivative is checked with. */
  check: { step: 1e-4, tolerance: 1e-11 },
} as const;
/** Rates are read this far inside a stretch, as a part of the period, so that each sees its own side of a jump. */
const INSIDE = 1e-12;

/** Periodic forcing: the times at which the right-hand side may jump, from zero to its period. */
export type Seasons = readonly number[];

/** The map from the state at one time to that a whole number of periods later. */
class PeriodMap {
  readonly period: number;
  readonly field: VectorField;
  private readonly seasons: Seasons;
  /** For each stretch between jumps, in time from its start. */
  private readonly fields: readonly VectorField[];
  private readonly work: Work;

  constructor(field: VectorField, seasons: Seasons, work = new Work()) {
    this.field = field;
    this.seasons = seasons;
    this.period = seasons[seasons.length - 1];
    this.work = work;
    const margin = INSIDE * this.period;
    this.fields = seasons.slice(1).map((to, k) => {
      const inside = (time: number): number => Math.min(to - margin, seasons[k] + Math.max(time, margin));
      return {
        ...field,
        switches: undefined,
        rightHandSide: (time, state, out) => field.rightHandSide(inside(time), state, out),
        jacobian: field.jacobian && ((time, state, out) => field.jacobian?.(inside(time), state, out)),
      };
    });
  }

  follow(start: Float64Array, rounds: number, accuracy: Accuracy): { arcs: Arc[]; end: Float64Array; box: Box } {
    const { fields, seasons } = this;
    const box = emptyBox(start.length);
    let end = start;
    const arcs = Array.from({ length: rounds * fields.length }, (_, count) => {
      const k = count % fields.length;
      const arc = integrateArc(fields[k], end, seasons[k + 1] - seasons[k], accuracy);
      this.work.spend(arc.evaluations() * evaluationCost(start.length));
      widen(box, arc.box.low);
      widen(box, arc.box.high);
      end = arc.end;
      return arc;
    });
    return { arcs, end, box };
  }

  /** Of the end of each arc in its start, in the units of the scale. */
  derivatives(arcs: readonly Arc[], accuracy: Accuracy): Float64Array[] {
    const n = this.field.dimension;
    return arcs.map((arc, k) => {
      const field = this.fields[k % this.fields.length];
      const probe = arc.start.map((value, i) => value || accuracy.scale[i]);
      const sensitivity = solveVariational({ field, shifted: field, shift: 0 }, arc, accuracy, this.work, probe);
      return sensitivity.filter((_, at) => at % (n + 1) < n);
    });
  }

  loopOf(arcs: readonly Arc[]): Loop {
    const { seasons, period, fields } = this;
    const endOf = (k: number): number => Math.floor(k / fields.length) * period + seasons[k % fields.length];
    return joinArcs(arcs, [...arcs.keys(), arcs.length].map(endOf));
  }
}

/** {@link settle} for a right-hand side that is periodic in time. The orbit's period is a multiple of the forcing's. */
export function settleForced(
  field: VectorField,
  start: Float64Array,
  seasons: Seasons,
  options: SettleOptions,
): Attractor {
  const map = new PeriodMap(field, seasons, options.work);
  const states = [start];
  let scale = scaleOf(field, start.map(Math.abs), start, map.period);
  const highest = scale.slice();
  const limit = UNBOUNDED * maxAbs(scale);
  let unstable: PeriodicOrbit | undefined;
  for (let count = 1, look: number = TUNING.firstLook; count <= TUNING.mostPeriods; count++) {
    const { end, box } = map.follow(states[0], 1, { scale, tolerance: TUNING.runTolerance });
    if (maxAbs(end) > limit) return { kind: "unbounded", time: count * map.period };
    states.unshift(end);
    states.length = Math.min(states.length, TUNING.mostRounds + 1);
    scale = scaleOf(field, peaksOf(box), end, map.period);
    for (let i = 0; i < scale.length; i++) highest[i] = Math.max(highest[i], scale[i]);
    if (count < look) continue;
    look *= 1.5;
    // What has all but died out is tried as gone, which holds if it cannot come back.
    const rest = end.map((value, i) => (scale[i] < GONE * highest[i] ? 0 : value));
    const units = scale.map((unit, i) => (rest[i] === 0 ? highest[i] : unit));
    // The depth of a trough decides what follows it, however small it is beside the peak.
    const local = units.map((unit, i) => (box.low[i] > 0 && rest[i] !== 0 ? end[i] : unit));
    for (let rounds = 1; rounds < states.length; rounds++) {
      if (!(rmsDistance(end, states[rounds], local) < TUNING.nearReturn)) continue;
      const orbit = attempt(() =>
        shortestOrbit(map, closeOrbit(map, rest, rounds, units, options), local, units, options),
      );
      if (!orbit) continue;
      const first = stateOf(orbit, 0, end.length);
      const lacksInvader =
        rounds === 1 && end.includes(0) && rmsDistance(end, first, units) < TUNING.runTolerance * TUNING.closure;
      const attracts = orbit.unstable === 0 && rmsDistance(end, first, local) < TUNING.nearOrbit;
      if (attracts || lacksInvader) return { kind: "cycle", orbit };
      if (orbit.unstable > 0) unstable ??= orbit;
      // A stable orbit that is still far off would only be found again, gone round several times.
      else break;
    }
  }
  return { kind: "unsettled", time: TUNING.mostPeriods * map.period, orbit: unstable };
}

function stateOf(loop: Loop, time: number, dimension: number): Float64Array {
  const state = new Float64Array(dimension);
  loop.stateAt(time, state);
  return state;
}

/** A run that spirals in may first come close after several periods, and then gives an orbit gone round as often. */
function shortestOrbit(
  map: PeriodMap,
  orbit: PeriodicOrbit,
  local: Float64Array,
  scale: Float64Array,
  options: SettleOptions,
): PeriodicOrbit {
  const first = stateOf(orbit, 0, scale.length);
  for (let rounds = 1; rounds < orbit.period / map.period - 0.5; rounds++) {
    const later = stateOf(orbit, rounds * map.period, scale.length);
    if (rmsDistance(later, first, local) < TUNING.sameRound) return closeOrbit(map, first, rounds, scale, options);
  }
  return orbit;
}

/** The orbit near a guess whose period is a multiple of the forcing's, and whose time is the forcing's own. */
export function solveForcedOrbit(
  field: VectorField,
  guess: Loop,
  seasons: Seasons,
  options: SettleOptions,
): PeriodicOrbit {
  const map = new PeriodMap(field, seasons, options.work);
  const start = new Float64Array(field.dimension);
  guess.stateAt(0, start);
  const scale = scaleOf(field, peaksOf(boxOf(guess, field.dimension)), start, map.period);
  return closeOrbit(map, start, Math.round(guess.period / map.period), scale, options);
}

/** Newton's method for a fixed point of the map. */
function closeOrbit(
  map: PeriodMap,
  guess: Float64Array,
  rounds: number,
  scale: Float64Array,
  { tolerance = 1e-8 }: SettleOptions,
): PeriodicOrbit {
  const n = guess.length;
  const accuracy = { scale, tolerance };
  const lu = new LuFactorization(n);
  let start = guess;
  for (let count = 0; count < TUNING.maxPasses; count++) {
    const { arcs, end, box } = map.follow(start, rounds, accuracy);
    const factors = map.derivatives(arcs, accuracy);
    const monodromy = factors.reduce((product, factor) => multiply(factor, product, n));
    if (!lu.factor(monodromy.map((entry, at) => (at % (n + 1) === 0 ? 1 + SHIFT : 0) - entry))) break;
    const gaps = end.map((value, i) => (value - start[i]) / scale[i]);
    const change = gaps.slice();
    lu.solve(change);
    if (maxAbs(change) <= TUNING.closure * tolerance || maxAbs(gaps) <= tolerance) {
      const multipliers = productEigenvalues(joined(factors), n).sort(largestFirst);
      const trivialError = derivativeError(map, start, rounds, scale, monodromy);
      const floquet = { multipliers, nontrivial: multipliers, trivialError, reliable: trivialError <= DOUBTFUL };
      return { ...map.loopOf(arcs), ...floquet, unstable: countUnstable(multipliers), parameter: 0 };
    }
    start = moved(
      start,
      change.map((value, i) => (isAbsent(box, i) ? 0 : value * scale[i])),
      damping(maxAbs(change)),
    );
  }
  throw new SolverError("cycle-not-converged", "Newton's method did not close the orbit.");
}

/** A forced orbit has no trivial multiplier to show the error, so the derivative is compared with a difference. */
function derivativeError(
  map: PeriodMap,
  start: Float64Array,
  rounds: number,
  scale: Float64Array,
  monodromy: Float64Array,
): number {
  const { step, tolerance } = TUNING.check;
  const [above, below] = [step, -step].map(
    (part) => map.follow(moved(start, start, part), rounds, { scale, tolerance }).end,
  );
  const image = multiply(
    monodromy,
    start.map((value, i) => value / scale[i]),
    start.length,
  );
  return (
    maxAbs(image.map((value, i) => value - (above[i] - below[i]) / (2 * step * scale[i]))) / Math.max(1, maxAbs(image))
  );
}
