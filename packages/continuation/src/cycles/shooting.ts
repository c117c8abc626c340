import { InputError, maxAbs, SolverError } from "@sizelab/numerics";
import { type Arc, integrateArc } from "./arc.ts";
import { floquetOf } from "./floquet.ts";
import type { Accuracy } from "./flow.ts";
import { loopOf } from "./loops.ts";
import { type Box, emptyBox, peaksOf, radiusOf, scaleOf, velocityAt, widen } from "./scales.ts";
import { type FieldPair, sensitivityOf } from "./sensitivity.ts";
import { BorderedSystem, type ShootingMatrix } from "./shootingMatrix.ts";
import type { FieldFamily, PeriodicOrbit, VectorField } from "./types.ts";

const DEFAULT_TOLERANCE = 1e-8;
/** Newton's method has converged when its step is within this factor of the integration's tolerance. */
const CLOSURE = 100;
const TIGHTEST = 1e-13;
/** Below this radius, errors are kept small beside the orbit and not just beside the state. */
const SMALL_ORBIT = 0.1;
/** An old matrix is kept while each step is at most this part of the one before. Empirical, like those below. */
const SLOW_CONTRACTION = 0.25;
/** The first pass only has to show the error of the guess, and where the kinks are. */
const FIRST_PASS_SLACK = 10;
/** The tolerance for a matrix that only guides the iteration, and gives no multipliers. */
const ROUGH = 1e-5;
/** No Newton step changes an unknown by more than this many units. */
const LONGEST_STEP = 0.3;
/** A curve that has shrunk to this part of the guess is on its way to a steady state, which fits every period. */
const COLLAPSE = 1e-3;
/** The iteration is given up when too many steps have been longer than this part of the shortest before them. */
const PROGRESS = 0.85;
const MOST_SETBACKS = 3;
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
  readonly box: Box;
}

const periodOf = (unknowns: Float64Array): number => unknowns[unknowns.length - 2];
export const parameterOf = (unknowns: Float64Array): number => unknowns[unknowns.length - 1];

/** Periodic orbits by multiple shooting with arcs of equal duration. */
export class Shooting {
  evaluations = 0;
  readonly family: FieldFamily;
  readonly tolerance: number;
  /** The parameter's range. Without one, the parameter stays fixed and no derivative in it is taken. */
  private readonly range: readonly [number, number] | undefined;

  constructor(family: FieldFamily, tolerance = DEFAULT_TOLERANCE, range?: readonly [number, number]) {
    if (!(tolerance >= TIGHTEST && tolerance <= 1e-4)) {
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
    const lengthOf = (vector: Float64Array): number => maxAbs(vector.map((value, i) => value / units[i]));
    let tolerance = FIRST_PASS_SLACK * this.tolerance;
    let [unknowns, matrix] = [guess, old];
    let system = old && new BorderedSystem(old, normal);
    let pass: Pass | undefined;
    let smallest: number | undefined;
    let [lastLength, shortest, setbacks] = [Infinity, Infinity, 0];
    for (let count = 0; count < maxPasses; count++) {
      pass = this.integrate(unknowns, { scale, tolerance }, pass);
      const { box, gaps } = pass;
      const radius = radiusOf(box, scale);
      smallest ??= Math.max(COLLAPSE * radius, this.tolerance);
      if (!(radius > smallest)) throw new SolverError("cycle-collapsed", "The orbit shrank to a steady state.");
      tolerance = Math.max(TIGHTEST, this.tolerance * Math.min(1, radius / SMALL_ORBIT));
      const enough = CLOSURE * tolerance;
      // Gaps as small as the error of one step cannot be made smaller, however ill-conditioned the orbit is.
      const closes = (change: Float64Array): boolean =>
        count > 0 && lengthOf(gaps) <= (lengthOf(change) <= enough ? enough : tolerance);
      let change = system?.correction(gaps);
      const isFinal = change !== undefined && closes(change);
      if (!change || isFinal || lengthOf(change) > SLOW_CONTRACTION * lastLength) {
        matrix = this.linearise(pass, unknowns, { scale, tolerance: isFinal ? this.tolerance : ROUGH }, matrix);
        system = new BorderedSystem(matrix, normal);
        change = system.correction(gaps);
        if (isFinal && closes(change)) {
          const closed = lengthOf(change) <= enough ? moved(unknowns, withoutAbsent(change, box), 1) : unknowns;
          return solutionOf(pass, closed, matrix, withoutAbsent(system.tangent(), box));
        }
      }
      lastLength = lengthOf(change);
      if (lastLength > PROGRESS * shortest && ++setbacks > MOST_SETBACKS) break;
      shortest = Math.min(shortest, lastLength);
      unknowns = moved(unknowns, withoutAbsent(change, box), Math.min(1, LONGEST_STEP / lastLength));
      if (!(periodOf(unknowns) > 0)) break;
    }
    throw new SolverError("cycle-not-converged", "Newton's method did not close the orbit.");
  }

  private integrate(unknowns: Float64Array, accuracy: Accuracy, before: Pass | undefined): Pass {
    const n = accuracy.scale.length;
    const count = (unknowns.length - 2) / n;
    const field = this.family(parameterOf(unknowns));
    const gaps = new Float64Array(count * n);
    const box = emptyBox(n);
    const arcs = Array.from({ length: count }, (_, k) => {
      const start = unknowns.subarray(k * n, (k + 1) * n);
      const arc = integrateArc(field, start, periodOf(unknowns) / count, accuracy, before?.arcs[k].kinks);
      for (let i = 0; i < n; i++) gaps[k * n + i] = arc.end[i] - unknowns[((k + 1) % count) * n + i];
      widen(box, arc.box.low);
      widen(box, arc.box.high);
      this.evaluations += arc.evaluations();
      return arc;
    });
    return { field, arcs, gaps, box };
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
    const sensitivities = arcs.map((arc, k) => {
      const counted = arc.evaluations();
      const sensitivity = sensitivityOf(fields, arc, accuracy, old?.sensitivities.at(k - 1));
      this.evaluations += arc.evaluations() - counted;
      return sensitivity;
    });
    return {
      units: this.unitsOf(unknowns, scale),
      sensitivities,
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

function solutionOf(
  { field, arcs, box }: Pass,
  unknowns: Float64Array,
  matrix: ShootingMatrix,
  tangent: Float64Array,
): Solution {
  const orbit = { ...loopOf(arcs, periodOf(unknowns)), ...floquetOf(matrix), parameter: parameterOf(unknowns) };
  return { unknowns, orbit, box, scale: scaleOf(field, peaksOf(box), arcs[0].start, orbit.period), matrix, tangent };
}

/** A component that is zero all along, such as an absent species, stays exactly so rather than gather round-off. */
function withoutAbsent(change: Float64Array, { low, high }: Box): Float64Array {
  const n = low.length;
  return change.map((value, i) => (i < change.length - 2 && low[i % n] === 0 && high[i % n] === 0 ? 0 : value));
}

function moved(unknowns: Float64Array, change: Float64Array, factor: number): Float64Array {
  return unknowns.map((value, i) => value + factor * change[i]);
}
