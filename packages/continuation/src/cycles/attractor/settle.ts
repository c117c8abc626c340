import {
  attempt,
  type Complex,
  complex,
  DenseTrajectory,
  eigenvalues,
  maxAbs,
  type OdeStepper,
  orFailure,
  SizelabError,
} from "@sizelab/numerics";
import { evaluationCost, OrbitProblem, type Work } from "../problem.ts";
import { type Box, boxOf, jacobianOf, localScale, peaksOf, rmsDistance, scaleOf, velocityAt } from "../scales.ts";
import { ScaledStepper, StiffScaledStepper } from "../shooting/flow.ts";
import { rescaled, speciesOf, staysAbsent, togetherOrAlone } from "../species.ts";
import { startFromGuess } from "../start.ts";
import { type NearbySteadyState, steadyStateNear } from "../steadyState.ts";
import type { CycleOptions, Loop, OrbitGuess, PeriodicOrbit, VectorField } from "../types.ts";
import { firstRounds, nearReturns, STILL, type Stretch } from "./returns.ts";

// The trajectory is looked at in stretches of more and more steps, since no time scale is known. All empirical.
const FIRST_STRETCH = 200;
const LONGEST_STRETCH = 20_000;
/** A run that needs longer stretches than this may be stiff. */
const EXPLICIT_STRETCH = 3000;
const STRETCH_GROWTH = 1.5;
const TOLERANCE = 1e-6;
/** A stable steady state within this relative distance holds the trajectory. */
const NEAR_STEADY = 1e-3;
/** What has fallen to this part of its peak counts as gone, if the steady state or the orbit without it is stable. */
export const GONE = 1e-6;
/** No scale falls below this part of its peak, or squares of it would underflow. */
const LEAST_SCALE = 1e-40;
/** An eigenvalue below this part of the largest is zero. */
const NEUTRAL = 1e-8;
export const UNBOUNDED = 1e60;
/** After this many solves that found no stable orbit, the trajectory is taken to have none. */
const MOST_SOLVES = 6;

/** Where a trajectory ends up. */
export type Attractor =
  /** It is unstable only if something that could invade it is absent. The same holds for a steady state. */
  | { readonly kind: "cycle"; readonly orbit: PeriodicOrbit }
  | { readonly kind: "steady"; readonly state: Float64Array; readonly stable: boolean }
  | { readonly kind: "unbounded"; readonly time: number }
  /** Chaos, a torus or a slow transient. `orbit` is an unstable one that the trajectory came close to. */
  | { readonly kind: "unsettled"; readonly time: number; readonly orbit?: PeriodicOrbit };

export interface SettleOptions extends CycleOptions {
  /** @defaultValue 150,000 */
  readonly maxSteps?: number;
  readonly work?: Work;
}

/**
 * Follows a trajectory until it nearly closes, and solves for that orbit; or until it is held by a steady state. No
 * verdict rests on samples: a steady state is a zero of the right-hand side, and a cycle has an amplitude.
 */
export function settle(field: VectorField, start: Float64Array, options: SettleOptions = {}): Attractor {
  const scale = scaleOf(field, start.map(Math.abs), start, 0);
  const speed = maxAbs(velocityAt(field, start).map((value, i) => value / scale[i]));
  if (speed === 0) return restingEnd(field, start, scale);
  const highest = new Float64Array(field.dimension);
  const accuracy = { tolerance: TOLERANCE, scale };
  const explicit = new ScaledStepper(field, accuracy);
  let stepper: OdeStepper = explicit;
  const limit = UNBOUNDED * maxAbs(scale);
  let unstable: PeriodicOrbit | undefined;
  let solves = 0;
  let left = options.maxSteps ?? 150_000;
  explicit.restart(0, start, 0.01 / speed);
  for (let steps = FIRST_STRETCH; left > 0 && solves < MOST_SOLVES; steps *= STRETCH_GROWTH) {
    if (stepper === explicit && steps > EXPLICIT_STRETCH) stepper = new StiffScaledStepper(field, accuracy, explicit);
    const counted = stepper.evaluations;
    const path = advance(stepper, Math.min(steps, LONGEST_STRETCH), limit, 0.01 / speed);
    options.work?.spend((stepper.evaluations - counted) * evaluationCost(field.dimension));
    if (maxAbs(stepper.state) > limit) return { kind: "unbounded", time: stepper.time };
    left -= path.times.length;
    const box = boxOf(path, field.dimension);
    scale.set(scaleOf(field, peaksOf(box), stepper.state, stepper.time - path.times[0]));
    for (let i = 0; i < scale.length; i++) {
      highest[i] = Math.max(highest[i], scale[i]);
      scale[i] = Math.max(scale[i], LEAST_SCALE * highest[i]);
    }
    const steady = steadyEnd(field, stepper.state, box, highest);
    if (steady) return steady;
    const ofSurvivors = orbitOfSurvivors(field, { ...path, scale }, highest, options);
    if (ofSurvivors) return { kind: "cycle", orbit: ofSurvivors };

    for (const loop of nearReturns(field, { ...path, scale })) {
      solves++;
      const orbit = orFailure(() => solveOneRound(field, loop, scale, options));
      if (orbit instanceof SizelabError) {
        const centre = steadyStateNear(field, stepper.state, scale);
        const isCentre = centre && (orbit.code === "cycle-collapsed" || spiralsInto(centre, loop, scale));
        if (isCentre && centre.roots[0].re < 0) return { kind: "steady", state: centre.state, stable: true };
      } else if (orbit.unstable === 0 || (loop.miss < STILL && stepper.state.includes(0))) {
        return { kind: "cycle", orbit };
      } else if (!unstable || orbit.period < unstable.period) unstable = orbit;
    }
  }
  return { kind: "unsettled", time: stepper.time, orbit: unstable };
}

/** `solveOrbit`, within a bound on work. */
export function orbitNear(field: VectorField, guess: OrbitGuess, options: SettleOptions): PeriodicOrbit {
  return startFromGuess(new OrbitProblem(() => field, options), guess, 0).orbit;
}

/** Takes steps, and stops early if the state passes `limit`. */
function advance(stepper: OdeStepper, steps: number, limit: number, firstStep: number): Omit<Stretch, "scale"> {
  const trajectory = new DenseTrajectory(stepper.state.length);
  for (let count = 0; count < steps && maxAbs(stepper.state) <= limit; count++) {
    // At rest nothing limits the steps, which would soon overflow.
    stepper.step(stepper.time + (stepper.time / 10 || firstStep));
    trajectory.append(stepper);
  }
  return { times: trajectory.times, stateAt: (time, out) => trajectory.stateAt(time, out) };
}

/** A species that is dying out keeps a trajectory from closing. This is the orbit without it, if that is stable. */
function orbitOfSurvivors(
  field: VectorField,
  stretch: Stretch,
  highest: Float64Array,
  options: SettleOptions,
): PeriodicOrbit | undefined {
  const { times, stateAt } = stretch;
  const whole = { period: times[times.length - 1] - times[0], times, stateAt };
  const fromStart: Loop = { ...whole, stateAt: (time, out) => stateAt(times[0] + time, out) };
  const fading = speciesOf(field).filter((species) => species.every((i) => stretch.scale[i] < GONE * highest[i]));
  const gone = togetherOrAlone(fading).find((species) => staysAbsent(field, fromStart, species));
  if (!gone) return undefined;
  const scale = stretch.scale.map((unit, i) => (gone.includes(i) ? highest[i] : unit));
  for (const loop of nearReturns(field, { ...rescaled(whole, gone, 0), scale })) {
    const orbit = attempt(() => solveOneRound(field, loop, scale, options));
    if (orbit?.unstable === 0) return orbit;
  }
  return undefined;
}

function solveOneRound(field: VectorField, loop: Loop, scale: Float64Array, options: SettleOptions): PeriodicOrbit {
  const orbit = orbitNear(field, loop, options);
  for (const round of firstRounds(orbit, scale)) {
    const single = attempt(() => orbitNear(field, round, options));
    // Just past a period doubling the rounds are alike too, but the single orbit has lost its stability.
    if (single?.unstable === orbit.unstable) return single;
  }
  return orbit;
}

/** A slowly damped oscillation nearly closes too. It shrinks and turns about as the linearised equations say. */
function spiralsInto({ state, roots: [root] }: NearbySteadyState, loop: Loop, scale: Float64Array): boolean {
  const [first, last] = [0, loop.period].map((time) => {
    const point = new Float64Array(state.length);
    loop.stateAt(time, point);
    return rmsDistance(point, state, scale);
  });
  const damping = Math.log(last / first) / (root.re * loop.period);
  return damping > 0.5 && damping < 2 && Math.abs((root.im * loop.period) / (2 * Math.PI) - 1) < 0.05;
}

/** `box` holds the last stretch, which ends at `state`. */
function steadyEnd(field: VectorField, state: Float64Array, box: Box, peaks: Float64Array): Attractor | undefined {
  const local = new Float64Array(state.length);
  localScale(field, state, peaks, local);
  const steady = steadyStateNear(field, state, peaks);
  const isWithin = (allowed: (i: number) => number): boolean =>
    steady !== undefined && state.every((value, i) => Math.abs(value - steady.state[i]) <= allowed(i));
  if (steady && steady.roots[0].re < 0 && isWithin((i) => NEAR_STEADY * local[i] + GONE * peaks[i])) {
    return { kind: "steady", state: steady.state, stable: true };
  }
  // An orbit may pass very close to a saddle and go on. Only something that is exactly absent cannot invade.
  if (steady && state.includes(0) && isWithin((i) => STILL * local[i])) return restingEnd(field, steady.state, peaks);
  // Where a total is conserved, steady states form a line, and Newton's method may fail or stray along it.
  const isStill = local.every((unit, i) => box.high[i] - box.low[i] <= STILL * unit);
  const end = isStill ? restingEnd(field, state, peaks) : undefined;
  return end?.stable && !(steady && steady.roots[0].re < -NEUTRAL * rateOf(steady.roots)) ? end : undefined;
}

function restingEnd(field: VectorField, state: Float64Array, scale: Float64Array): Attractor & { kind: "steady" } {
  const jacobian = new Float64Array(state.length ** 2);
  jacobianOf(field, state, scale, jacobian);
  const roots = eigenvalues(jacobian, state.length);
  return { kind: "steady", state: state.slice(), stable: roots[0].re <= NEUTRAL * rateOf(roots) };
}

function rateOf(roots: readonly Complex[]): number {
  return maxAbs(roots.map(complex.abs));
}
