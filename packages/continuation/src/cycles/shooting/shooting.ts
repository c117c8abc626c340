import { attempt, complex, evenlySpaced, maxAbs, SolverError } from "@sizelab/numerics";
import { floquetOf } from "../floquet.ts";
import { type NewtonStep, newtonStep } from "../newtonStep.ts";
import { evaluationCost, type OrbitProblem } from "../problem.ts";
import {
  assertNotCollapsed,
  type Box,
  boxOf,
  emptyBox,
  fullestTime,
  isAbsent,
  peaksOf,
  radiusOf,
  scaleOf,
  velocityAt,
  widen,
} from "../scales.ts";
import {
  type Derivatives,
  damping,
  endRowOf,
  type Guess,
  type Iterate,
  lengthIn,
  Metric,
  moved,
  type OrbitSolver,
  parameterOf,
  type Solution,
  segmentCount,
  timesOf,
  unitsOf,
  withGaps,
  withoutAbsent,
} from "../solver.ts";
import type { Loop, PeriodicOrbit, VectorField } from "../types.ts";
import { type Arc, integrateArc, joinArcs } from "./arc.ts";
import type { Accuracy } from "./flow.ts";
import { sensitivityOf } from "./sensitivity.ts";

/** All of it is empirical. */
const TUNING = {
  /** Newton's method has converged when its step is within this factor of the integration's tolerance. */
  closure: 100,
  /** Old derivatives are kept while each step is at most this part of the one before. */
  slowContraction: 0.25,
  /** The first pass only has to show the error of the guess, and where the kinks are. */
  firstPassSlack: 10,
  /** The tolerance for derivatives that only guide the iteration, and give no multipliers. */
  rough: 1e-5,
  /** The iteration is given up when too many steps have been longer than this part of the shortest before them. */
  progress: 0.85,
  mostSetbacks: 3,
  /** The arcs are halved when one of them magnifies errors by more than this. */
  arcGrowth: 30,
  mostArcs: 32,
  /** An orbit that takes more steps than this is stiff. */
  stiffSteps: 1000,
  /** For solving an orbit again on halved arcs. */
  maxPasses: 9,
} as const;

/** Whether shooting is at its limits: the steps are very many, or errors grow enormously. */
export function strainsShooting({ times, nontrivial }: PeriodicOrbit): boolean {
  return times.length > TUNING.stiffSteps || complex.abs(nontrivial[0]) > TUNING.arcGrowth ** (TUNING.mostArcs / 4);
}

/** The arcs that one value of the unknowns gives. */
interface Pass {
  readonly field: VectorField;
  readonly arcs: readonly Arc[];
  /** By how much each arc misses the start of the next, in the units of the scale. */
  readonly gaps: Float64Array;
  readonly box: Box;
}

/** Periodic orbits by multiple shooting with an explicit integrator. Its segments are arcs of trajectory. */
export class Shooting implements OrbitSolver {
  readonly problem: OrbitProblem;
  readonly dimension: number;
  readonly stride: number;
  readonly aimedError = 1e-3;

  constructor(problem: OrbitProblem, dimension: number) {
    this.problem = problem;
    this.dimension = dimension;
    this.stride = dimension + 1;
  }

  /** The growth on each arc is a third of what is allowed. */
  firstCuts(loop: Loop, logGrowth: number, parameter: number): number[] {
    const count = Math.max(1, Math.min(TUNING.mostArcs, Math.ceil(logGrowth / Math.log(TUNING.arcGrowth / 3))));
    const phase = fullestTime(this.problem.family(parameter), loop);
    return evenlySpaced(phase, phase + loop.period, count + 1);
  }

  cut(loop: Loop, times: readonly number[], parameter: number): Iterate {
    const { stride } = this;
    const n = stride - 1;
    const unknowns = new Float64Array((times.length - 1) * stride + 1).fill(parameter);
    for (let k = 0; k + 1 < times.length; k++) {
      loop.stateAt(times[k] % loop.period, unknowns.subarray(k * stride, k * stride + n));
      unknowns[k * stride + n] = Math.log(times[k + 1] - times[k]);
    }
    const field = this.problem.family(parameter);
    return { unknowns, scale: scaleOf(field, peaksOf(boxOf(loop, n)), unknowns.subarray(0, n), loop.period) };
  }

  solve(guess: Guess, maxPasses: number): Solution {
    const { problem } = this;
    const { scale, normal } = guess;
    const units = unitsOf(this, guess);
    let { unknowns, derivatives } = guess;
    let tolerance = TUNING.firstPassSlack * problem.tolerance;
    let pass: Pass | undefined;
    let firstRadius: number | undefined;
    let [lastLength, shortest, setbacks] = [Infinity, Infinity, 0];
    for (let count = 0; count < maxPasses; count++) {
      pass = this.integrate(unknowns, { scale, tolerance }, pass);
      const { box, gaps } = pass;
      const radius = radiusOf(box, scale);
      firstRadius ??= radius;
      assertNotCollapsed(radius, firstRadius, problem.tolerance);
      tolerance = problem.toleranceAt(radius);
      const enough = TUNING.closure * tolerance;
      const stepWith = (used: Derivatives): NewtonStep =>
        newtonStep(
          withGaps(
            used,
            gaps.map((gap, at) => (gap * scale[at % scale.length]) / used.units[at % scale.length]),
          ),
          normal,
        );
      // Gaps as small as the error of one step cannot be made smaller, however ill-conditioned the orbit is.
      const closes = ({ change }: NewtonStep): boolean =>
        count > 0 && maxAbs(gaps) <= (lengthIn(units, change) <= enough ? enough : tolerance);
      let step = derivatives && stepWith(derivatives);
      const isFinal = step !== undefined && closes(step);
      if (!step || isFinal || lengthIn(units, step.change) > TUNING.slowContraction * lastLength) {
        const accuracy = { scale, tolerance: isFinal ? problem.tolerance : TUNING.rough };
        derivatives = this.linearise(pass, unknowns, accuracy, derivatives);
        step = stepWith(derivatives);
        if (isFinal && closes(step)) {
          const factor = Number(lengthIn(units, step.change) <= enough);
          return this.solutionOf(
            pass,
            moved(unknowns, withoutAbsent(this, step.change, box), factor),
            derivatives,
            step,
          );
        }
      }
      lastLength = lengthIn(units, step.change);
      if (!(lastLength <= TUNING.progress * shortest) && ++setbacks > TUNING.mostSetbacks) break;
      shortest = Math.min(shortest, lastLength);
      unknowns = moved(unknowns, withoutAbsent(this, step.change, box), damping(lastLength));
    }
    throw new SolverError("cycle-not-converged", "Newton's method did not close the orbit.");
  }

  /** Halves the arcs, if that is called for, affordable, and works. */
  adapt(solution: Solution, finer = false): Solution {
    const { orbit, scale, tangent } = solution;
    const { stride } = this;
    const count = segmentCount(this, solution.unknowns);
    const magnifies = complex.abs(orbit.nontrivial[0]) > TUNING.arcGrowth ** count;
    if (!(finer || magnifies) || 2 * count > TUNING.mostArcs) return solution;
    const times = timesOf(this, solution.unknowns).flatMap((time, k, all) =>
      k === 0 ? [time] : [(all[k - 1] + time) / 2, time],
    );
    const { unknowns } = this.cut(orbit, times, orbit.parameter);
    const direction = new Float64Array(unknowns.length);
    for (let k = 0; k < count; k++) direction.set(tangent.subarray(k * stride, (k + 1) * stride), 2 * k * stride);
    direction[direction.length - 1] = parameterOf(tangent);
    const normal = new Metric(this, { unknowns, scale }).normal(direction);
    return attempt(() => this.solve({ unknowns, scale, normal }, TUNING.maxPasses)) ?? solution;
  }

  private integrate(unknowns: Float64Array, accuracy: Accuracy, before: Pass | undefined): Pass {
    const { problem, stride } = this;
    const { scale } = accuracy;
    const n = scale.length;
    const count = segmentCount(this, unknowns);
    const field = problem.family(parameterOf(unknowns));
    const gaps = new Float64Array(count * n);
    const box = emptyBox(n);
    const arcs = Array.from({ length: count }, (_, k) => {
      const start = unknowns.subarray(k * stride, k * stride + n);
      const arc = integrateArc(field, start, Math.exp(unknowns[k * stride + n]), accuracy, before?.arcs[k].kinks);
      for (let i = 0; i < n; i++) gaps[k * n + i] = (arc.end[i] - unknowns[((k + 1) % count) * stride + i]) / scale[i];
      widen(box, arc.box.low);
      widen(box, arc.box.high);
      problem.evaluations += arc.evaluations();
      problem.work.spend(arc.evaluations() * evaluationCost(n));
      return arc;
    });
    return { field, arcs, gaps, box };
  }

  private linearise(
    { field, arcs, box }: Pass,
    unknowns: Float64Array,
    accuracy: Accuracy,
    old?: Derivatives,
  ): Derivatives {
    const { problem } = this;
    const fields = problem.withNeighbour(field, parameterOf(unknowns));
    const { scale } = accuracy;
    const n = scale.length;
    const count = arcs.length;
    const durations = Float64Array.from(arcs, ({ times }) => times[times.length - 1]);
    const [velocities, responses] = [new Float64Array(count * n), new Float64Array(count * n * (n + 3))];
    for (const [k, arc] of arcs.entries()) {
      const [velocity, endVelocity] = [arc.start, arc.end].map((state) =>
        velocityAt(field, state).map((value, i) => (value * durations[k]) / scale[i]),
      );
      const leading = old && endRowOf(old, (k + count - 1) % count, 0);
      const before = old?.responses.subarray(leading).subarray(0, n * (n + 3));
      const counted = arc.evaluations();
      const sensitivity = sensitivityOf(fields, arc, accuracy, problem.work, before);
      problem.evaluations += arc.evaluations() - counted;
      velocities.set(velocity, k * n);
      for (let i = 0, row = k * n * (n + 3); i < n; i++, row += n + 3) {
        responses.set(sensitivity.subarray(i * (n + 1), (i + 1) * (n + 1) - 1), row);
        // What is absent stays so, and its effect on the rest would only pass on its round-off, magnified.
        if (!isAbsent(box, i)) for (let j = 0; j < n; j++) if (isAbsent(box, j)) responses[row + j] = 0;
        responses[row + n] = endVelocity[i];
        responses[row + n + 1] = sensitivity[i * (n + 1) + n];
      }
    }
    return { units: unitsOf(this, { unknowns, scale }), durations, velocities, responses };
  }

  private solutionOf(pass: Pass, unknowns: Float64Array, derivatives: Derivatives, step: NewtonStep): Solution {
    const { field, arcs, box } = pass;
    const loop = joinArcs(arcs, timesOf(this, unknowns));
    const scale = scaleOf(field, peaksOf(box), arcs[0].start, loop.period);
    return {
      solver: this,
      unknowns,
      scale,
      orbit: { ...loop, ...floquetOf(derivatives), parameter: parameterOf(unknowns) },
      box,
      radius: radiusOf(box, scale),
      derivatives,
      tangent: withoutAbsent(this, step.tangent, box),
      orientation: step.orientation,
      demand: [],
    };
  }
}
