import { DenseTrajectory, findRoot, maxAbs, SizelabError } from "@sizelab/numerics";
import { ScaledStepper } from "./flow.ts";
import { solveOrbit } from "./orbits.ts";
import { boxOf, fullestTime, localScale, peaksOf, scaledDistance, scaleOf, velocityAt } from "./scales.ts";
import { orFailure } from "./shooting.ts";
import { steadyStateNear } from "./steadyState.ts";
import type { CycleOptions, Loop, PeriodicOrbit, VectorField } from "./types.ts";

// The trajectory is looked at in stretches of more and more steps, since no time scale is known. All empirical.
const FIRST_STRETCH = 200;
const LONGEST_STRETCH = 20_000;
const STRETCH_GROWTH = 1.5;
const TOLERANCE = 1e-6;
/** A return counts if it misses by less than this part of the largest distance on the way. */
const NEAR_RETURN = 0.02;
/** A stable steady state within this relative distance holds the trajectory. */
const NEAR_STEADY = 1e-3;
/** What has fallen to this part of its peak counts as gone, if the steady state without it is stable. */
const GONE = 1e-6;
const UNBOUNDED = 1e60;
/** After this many solves that found no stable orbit, the trajectory is taken to have none. */
const MOST_SOLVES = 8;

/** Where a trajectory ends up. */
export type Attractor =
  | { readonly kind: "cycle"; readonly orbit: PeriodicOrbit }
  /** It is unstable only if the trajectory stays on a subspace that never leaves it. */
  | { readonly kind: "steady"; readonly state: Float64Array; readonly stable: boolean }
  | { readonly kind: "unbounded"; readonly time: number }
  /** Chaos, a torus or a slow transient. `orbit` is an unstable one that the trajectory came close to. */
  | { readonly kind: "unsettled"; readonly time: number; readonly orbit?: PeriodicOrbit };

export interface SettleOptions extends CycleOptions {
  /** @defaultValue 150,000 */
  readonly maxSteps?: number;
}

interface Stretch extends Pick<Loop, "times" | "stateAt"> {
  readonly scale: Float64Array;
}

/**
 * Follows a trajectory until it nearly closes, and solves for that orbit; or until it is held by a steady state. No
 * verdict rests on samples: a steady state is a zero of the right-hand side, and a cycle has an amplitude.
 */
export function settle(field: VectorField, start: Float64Array, options: SettleOptions = {}): Attractor {
  const n = field.dimension;
  const scale = scaleOf(field, start.map(Math.abs), start, 0);
  const highest = new Float64Array(n);
  const stepper = new ScaledStepper(field, { tolerance: TOLERANCE, scale });
  const limit = UNBOUNDED * maxAbs(scale);
  let unstable: PeriodicOrbit | undefined;
  let solves = 0;
  let left = options.maxSteps ?? 150_000;
  if (maxAbs(velocityAt(field, start)) === 0) return steadyEnd(field, start, scale) as Attractor;
  stepper.restart(0, start);
  for (let steps = FIRST_STRETCH; left > 0 && solves < MOST_SOLVES; steps *= STRETCH_GROWTH) {
    const trajectory = new DenseTrajectory(n);
    stepper.restart(stepper.time, stepper.state, stepper.stepSize);
    for (let count = 0; count < Math.min(steps, LONGEST_STRETCH); count++, left--) {
      stepper.step(stepper.time + 10 * (stepper.stepSize || timeScale(field, start, scale)));
      trajectory.append(stepper);
      if (maxAbs(stepper.state) > limit || stepper.time > 1e200) return { kind: "unbounded", time: stepper.time };
    }
    const { times } = trajectory;
    const path = { times, stateAt: (time: number, out: Float64Array) => trajectory.stateAt(time, out) };
    scale.set(scaleOf(field, peaksOf(boxOf(path, n)), stepper.state, stepper.time - times[0]));
    for (let i = 0; i < n; i++) highest[i] = Math.max(highest[i], scale[i]);
    const steady = steadyEnd(field, stepper.state, highest);
    if (steady) return steady;

    for (const loop of nearReturns(field, { ...path, scale })) {
      solves++;
      const orbit = orFailure(() => solveOrbit(field, loop, options));
      if (orbit instanceof SizelabError) {
        // A slowly damped oscillation: Newton's method has followed it down to its centre.
        const centre = orbit.code === "cycle-collapsed" && steadyStateNear(field, stepper.state, scale);
        if (centre && centre.roots[0].re < 0) return { kind: "steady", state: centre.state, stable: true };
      } else if (orbit.unstable === 0) return { kind: "cycle", orbit };
      else if (!unstable || orbit.period < unstable.period) unstable = orbit;
    }
  }
  return { kind: "unsettled", time: stepper.time, orbit: unstable };
}

/** The time in which the fastest component changes by its unit. */
function timeScale(field: VectorField, state: Float64Array, scale: Float64Array): number {
  return 1 / maxAbs(velocityAt(field, state).map((value, i) => value / scale[i]));
}

function steadyEnd(field: VectorField, state: Float64Array, peaks: Float64Array): Attractor | undefined {
  const steady = steadyStateNear(field, state, peaks);
  if (!steady) return undefined;
  const stable = steady.roots[0].re < 0;
  const local = new Float64Array(state.length);
  localScale(field, state, peaks, local);
  // Only something that is exactly absent cannot invade. An orbit may pass very close to a saddle and go on.
  const allowed = (i: number): number => (stable ? NEAR_STEADY * local[i] + GONE * peaks[i] : TOLERANCE * local[i]);
  const isHeld = state.every((value, i) => Math.abs(value - steady.state[i]) <= allowed(i));
  const isTrapped = state.includes(0);
  return isHeld && (stable || isTrapped) ? { kind: "steady", state: steady.state, stable } : undefined;
}

/**
 * The shortest loop that ends late in the stretch and nearly closes, and the first longer one that closes far better,
 * as after a period doubling.
 */
function nearReturns(field: VectorField, { times, stateAt, scale }: Stretch): Loop[] {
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
  const loops: Loop[] = [];
  let bar = NEAR_RETURN;
  let excursion = 0;
  let later = 0;
  for (let k = times.indexOf(end) - 1; k >= 0 && loops.length < 2; k--) {
    const earlier = side(times[k]);
    excursion = Math.max(excursion, scaledDistance(state, anchor, scale));
    if (earlier <= 0 && later > 0 && excursion > 100 * TOLERANCE) {
      const start = findRoot(side, times[k], times[k + 1], { values: [earlier, later] });
      stateAt(start, state);
      const miss = scaledDistance(state, anchor, units) / excursion;
      if (miss < bar) {
        const inside = times.filter((time) => time > start && time <= end).map((time) => time - start);
        loops.push({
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
