import { InputError, maxAbs, SizelabError, SolverError } from "@sizelab/numerics";
import { floquetOf } from "./floquet.ts";
import { type Accuracy, type Arc, integrateArc } from "./flow.ts";
import { type Box, boxOf, peaksOf, radiusOf, scaleOf, velocityAt } from "./scales.ts";
import { type FieldPair, sensitivityOf } from "./sensitivity.ts";
import { BorderedSystem, type ShootingMatrix } from "./shootingMatrix.ts";
import type { FieldFamily, Loop, PeriodicOrbit, VectorField } from "./types.ts";

const DEFAULT_TOLERANCE = 1e-8;
/** Newton's method has converged when its step is within this factor of the integration's tolerance. */
const CLOSURE = 100;
/** An old matrix is kept while each step is at most this part of the one before. Empirical, like the four below. */
const SLOW_CONTRACTION = 0.25;
/** The first pass only has to show the error of the guess, and where the kinks are. */
const FIRST_PASS_SLACK = 10;
/** The tolerance for a matrix that only guides the iteration, and gives no multipliers. */
const ROUGH = 1e-5;
/** No Newton step changes an unknown by more than this many units. */
const LONGEST_STEP = 0.3;
/** A curve that has shrunk to this part of the guess is on its way to a steady state, which fits every period. */
const COLLAPSE = 1e-3;
/** The step for the derivative in the parameter, in its unit. */
const PARAMETER_SHIFT = 1e-6;

/** Where Newton's method starts. */
export interface Guess {
  /** The start of each arc, then the period and the parameter. */
  readonly unknowns: Float64Array;
  /** The unit of each component of the state. */
  readonly scale: Float64Array;
  /** All changes are orthogonal to this. */
  readonly normal: Float64Array;
  /** The matrix at an orbit close by. It is used for as long as it converges well. */
  readonly matrix?: ShootingMatrix;
}

export interface Solution {
  readonly unknowns: Float64Array;
  readonly orbit: PeriodicOrbit;
  readonly box: Box;
  readonly scale: Float64Array;
  readonly matrix: ShootingMatrix;
  /** The direction of the branch, on the side of the guess's normal. */
  readonly tangent: Float64Array;
}

/** The arcs that one value of the unknowns gives. */
interface Pass {
  readonly field: VectorField;
  readonly arcs: readonly Arc[];
  /** By how much each arc misses the start of the next. */
  readonly gaps: Float64Array;
}

export const periodOf = (unknowns: Float64Array): number => unknowns[unknowns.length - 2];
export const parameterOf = (unknowns: Float64Array): number => unknowns[unknowns.length - 1];

/** Periodic orbits by multiple shooting with arcs of equal duration. */
export class Shooting {
  evaluations = 0;
  readonly family: FieldFamily;
  readonly tolerance: number;
  /** The parameter's range. Without one, the parameter stays fixed and no derivative in it is taken. */
  private readonly range: readonly [number, number] | undefined;

  constructor(family: FieldFamily, tolerance = DEFAULT_TOLERANCE, range?: readonly [number, number]) {
    if (!(tolerance >= 1e-13 && tolerance <= 1e-4)) {
      throw new InputError("bad-tolerance", `The tolerance for orbits must be from 1e-13 to 1e-4, not ${tolerance}.`);
    }
    this.family = family;
    this.tolerance = tolerance;
    this.range = range;
  }

  /** The unit of each unknown. */
  unitsOf(unknowns: Float64Array, scale: Float64Array): Float64Array {
    const units = unknowns.map((_, i) => scale[i % scale.length]);
    units.set([periodOf(unknowns), this.range ? this.range[1] - this.range[0] : 1], units.length - 2);
    return units;
  }

  /** Newton's method. It throws a `SizelabError` if `maxPasses` integrations of the period do not close the orbit. */
  solve({ unknowns: guess, scale, normal, matrix: old }: Guess, maxPasses: number): Solution {
    const units = this.unitsOf(guess, scale);
    const lengthOf = (change: Float64Array): number => maxAbs(change.map((value, i) => value / units[i]));
    const enough = CLOSURE * this.tolerance;
    let unknowns = guess;
    let matrix = old;
    let system = old && new BorderedSystem(old, normal);
    let pass: Pass | undefined;
    let firstRadius: number | undefined;
    let lastLength = Infinity;
    for (let count = 0; count < maxPasses; count++) {
      pass = this.integrate(unknowns, scale, pass);
      const loop = loopOf(pass, periodOf(unknowns));
      const box = boxOf(loop, scale.length);
      firstRadius ??= radiusOf(box, scale);
      if (!(radiusOf(box, scale) > Math.max(COLLAPSE * firstRadius, enough))) {
        throw new SolverError("cycle-collapsed", "The orbit shrank to a steady state.");
      }
      let change = system?.correction(pass.gaps);
      let length = change ? lengthOf(change) : Infinity;
      const closes = (): boolean => count > 0 && (length <= enough || this.isNoise(pass as Pass, scale));
      if (!change || closes() || length > SLOW_CONTRACTION * lastLength) {
        matrix = this.linearise(pass, unknowns, { scale, tolerance: closes() ? this.tolerance : ROUGH }, matrix);
        const isFinal = closes();
        system = new BorderedSystem(matrix, normal);
        change = system.correction(pass.gaps);
        length = lengthOf(change);
        if (isFinal && closes()) {
          const closed = length <= enough ? moved(unknowns, change, 1) : unknowns;
          const floquet = floquetOf(matrix);
          const orbit = { ...loopOf(pass, periodOf(closed)), ...floquet, parameter: parameterOf(closed) };
          const ownScale = scaleOf(pass.field, peaksOf(box), pass.arcs[0].start, orbit.period);
          return { unknowns: closed, orbit, box, scale: ownScale, matrix, tangent: system.tangent() };
        }
      }
      if (!Number.isFinite(length)) break;
      unknowns = moved(unknowns, change, Math.min(1, LONGEST_STEP / length));
      if (!(periodOf(unknowns) > 0)) break;
      lastLength = length;
    }
    throw new SolverError("cycle-not-converged", "Newton's method did not close the orbit.");
  }

  /** Gaps as small as the error of one step cannot be made smaller, however ill-conditioned the orbit is. */
  private isNoise({ gaps }: Pass, scale: Float64Array): boolean {
    return gaps.every((gap, i) => Math.abs(gap) <= this.tolerance * scale[i % scale.length]);
  }

  private integrate(unknowns: Float64Array, scale: Float64Array, before: Pass | undefined): Pass {
    const n = scale.length;
    const count = (unknowns.length - 2) / n;
    const field = this.family(parameterOf(unknowns));
    const accuracy = { scale, tolerance: this.tolerance * (before ? 1 : FIRST_PASS_SLACK) };
    const gaps = new Float64Array(count * n);
    const arcs = Array.from({ length: count }, (_, k) => {
      const start = unknowns.subarray(k * n, (k + 1) * n);
      const arc = integrateArc(field, start, periodOf(unknowns) / count, accuracy, before?.arcs[k].kinks);
      for (let i = 0; i < n; i++) gaps[k * n + i] = arc.end[i] - unknowns[((k + 1) % count) * n + i];
      this.evaluations += arc.evaluations;
      return arc;
    });
    return { field, arcs, gaps };
  }

  private linearise(
    { field, arcs }: Pass,
    unknowns: Float64Array,
    accuracy: Accuracy,
    old: ShootingMatrix | undefined,
  ): ShootingMatrix {
    const fields = this.withNeighbour(field, parameterOf(unknowns));
    const duration = periodOf(unknowns) / arcs.length;
    const { scale } = accuracy;
    const velocity = (state: Float64Array): Float64Array =>
      velocityAt(field, state).map((value, i) => (value * duration) / scale[i]);
    return {
      units: this.unitsOf(unknowns, scale),
      sensitivities: arcs.map((arc, k) => sensitivityOf(fields, arc, accuracy, old?.sensitivities.at(k - 1))),
      velocities: arcs.map((arc) => velocity(arc.start)),
      endVelocities: arcs.map((arc) => velocity(arc.end)),
    };
  }

  /** The neighbour lies towards the middle of the range, since the family may not exist outside it. */
  private withNeighbour(field: VectorField, parameter: number): FieldPair {
    if (!this.range) return { field, shifted: field, shift: 0 };
    const [low, high] = this.range;
    const shift = parameter < (low + high) / 2 ? PARAMETER_SHIFT : -PARAMETER_SHIFT;
    return { field, shifted: this.family(parameter + shift * (high - low)), shift };
  }
}

/** The result of `attempt`, or the expected failure that it threw. */
export function orFailure<T>(attempt: () => T): T | SizelabError {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof SizelabError) return error;
    throw error;
  }
}

/** The unknowns that cut a loop into `count` arcs, the first of which starts at `phase`. */
export function cutLoop(loop: Loop, dimension: number, count: number, parameter: number, phase = 0): Float64Array {
  const unknowns = new Float64Array(count * dimension + 2);
  for (let k = 0; k < count; k++) {
    const start = unknowns.subarray(k * dimension, (k + 1) * dimension);
    loop.stateAt((phase + (k * loop.period) / count) % loop.period, start);
  }
  unknowns.set([loop.period, parameter], count * dimension);
  return unknowns;
}

function moved(unknowns: Float64Array, change: Float64Array, factor: number): Float64Array {
  return unknowns.map((value, i) => value + factor * change[i]);
}

/** The arcs end to end, stretched to `period`. */
function loopOf({ arcs }: Pass, period: number): Loop {
  const duration = arcs[0].times[arcs[0].times.length - 1];
  const share = period / arcs.length;
  return {
    period,
    times: [...arcs.flatMap((arc, k) => arc.times.slice(0, -1).map((time) => (k + time / duration) * share)), period],
    stateAt(time, out) {
      const turns = time / period;
      const position = (turns - Math.floor(turns)) * arcs.length;
      const k = Math.min(Math.floor(position), arcs.length - 1);
      arcs[k].trajectory.stateAt((position - k) * duration, out);
    },
  };
}
