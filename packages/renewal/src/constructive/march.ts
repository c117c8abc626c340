import type { BirthPulse } from "@sizelab/characteristics";
import type { Model } from "@sizelab/model";
import { SizelabError, SolverError } from "@sizelab/numerics";
import { NODE_COUNT } from "./nodes.ts";
import { releasePointMasses } from "./pointMasses.ts";
import type { Timeline } from "./timeline.ts";
import { NUMBER, OFFSPRING } from "./weights.ts";
import { type Attempt, type Drive, type Outcome, type Snapshot, WindowSolver } from "./windowSolver.ts";

/** The rows of a march's timeline that follow the conditions. */
export function rowsOf({ conditionCount }: Model): { births: number; offspring: number; total: number } {
  return { births: conditionCount, offspring: conditionCount + 1, total: conditionCount + 2 };
}

/** A time at which a window has to end. */
export interface Stop {
  readonly time: number;
  /** The lowest derivative of b that may jump there. */
  readonly smoothness: number;
}

/** How the contraction went on one window. */
export interface WindowReport extends Stop {
  readonly from: number;
  readonly iterations: number;
  /** The factor by which an iteration shrank the change in the conditions, as a geometric mean. Zero without feedback. */
  readonly contractionFactor: number;
}

export interface March {
  readonly end: Snapshot;
  readonly windows: readonly WindowReport[];
  readonly pulses: readonly BirthPulse[];
  /** Evaluations of the model's rates along paths. */
  readonly evaluations: number;
}

// The constants of the choice of windows. All are empirical.
const SAFETY = 0.85;
const MOST_GROWTH = 5;
const MOST_SHRINKING = 0.3;
/** The first window, as a part of the time it takes to cross the size range, die or reproduce. */
const FIRST_WINDOW = 0.25;
/** Windows far shorter than the longest so far close in on a singularity. There the error counts by its integral. */
const SHORT_WINDOW = 0.01;
/** The shortest window, relative to the time. Round-off would move the nodes of a shorter one by over a thousandth. */
const SHORTEST = 1e-12;
/** More iterations than this mean that the window is too long for the contraction to be cheap. */
const MANY_ITERATIONS = 25;
const MAX_ATTEMPTS = 200_000;

/** Solves window after window from `start` through the ascending `stops`, and appends each to `timeline`. */
export function march(
  model: Model,
  drive: Drive,
  start: Snapshot,
  stops: readonly Stop[],
  tolerance: number,
  timeline: Timeline,
): March {
  const solver = new WindowSolver(model, drive, tolerance);
  const windows: WindowReport[] = [];
  const pulses: BirthPulse[] = [];
  let now = start;
  let length = FIRST_WINDOW * timeScale(model, start, drive);
  let longest = 0;
  let attempts = 0;
  for (const stop of stops) {
    while (now.time < stop.time) {
      now = releasePointMasses(model, drive, now, pulses);
      const shortest = SHORTEST * Math.max(Math.abs(now.time), longest || Math.min(length, stop.time - now.time));
      const allowed = (to: number): number =>
        to - now.time <= 2 * shortest ? Infinity : tolerance * Math.max(1, (SHORT_WINDOW * longest) / (to - now.time));
      const plain = (): Attempt => {
        const parts = Math.max(1, Math.ceil((stop.time - now.time) / Math.max(length, shortest)));
        const to = parts === 1 ? stop.time : now.time + (stop.time - now.time) / parts;
        return { to, latest: stop.time, tolerance: allowed(to), smoothness: parts === 1 ? stop.smoothness : Infinity };
      };
      for (let attempt = plain(); ; ) {
        if (++attempts > MAX_ATTEMPTS) throw tooManyWindows(now.time);
        const tried = attempt.to - now.time;
        const outcome = tryWindow(solver, now, attempt, tried <= 2 * shortest);
        if (outcome?.end) {
          const { conditions, sweep, changes, end } = outcome;
          timeline.append(end.time, [...conditions, sweep.births, sweep.sums[OFFSPRING], sweep.sums[NUMBER]]);
          windows.push(report(outcome, end, drive));
          const growth = Math.min(factorFor(outcome.error), changes.length > MANY_ITERATIONS ? SAFETY : MOST_GROWTH);
          // A window cut short by a crossing or a stop says nothing against the length proposed before.
          length = attempt.smoothness < Infinity && growth >= 1 ? Math.max(length, tried * growth) : tried * growth;
          longest = Math.max(longest, tried);
          now = end;
          break;
        }
        const crossing = outcome && solver.crossings(now).find(({ time }) => time < now.time + (1 - 1e-6) * tried);
        if (crossing) {
          const { time, smoothness } = crossing;
          attempt = { to: time, latest: stop.time, tolerance: allowed(time), smoothness: smoothness + 1, crossing };
        } else {
          length = tried * Math.max(MOST_SHRINKING, outcome ? factorFor(outcome.error) : 0);
          attempt = plain();
        }
      }
    }
  }
  return { end: now, windows, pulses, evaluations: solver.transport.follower.evaluations };
}

/** On too long a window the iterates may diverge, or stray where the rates make no sense. Only the last failure counts. */
function tryWindow(solver: WindowSolver, start: Snapshot, attempt: Attempt, last: boolean): Outcome | undefined {
  try {
    return solver.solve(start, attempt);
  } catch (error) {
    if (last || !(error instanceof SizelabError)) throw error;
    return undefined;
  }
}

/** The estimate rests on a coefficient of degree NODE_COUNT − 2, and scales with that power of the length. */
function factorFor(error: number): number {
  return SAFETY * error ** (-1 / (NODE_COUNT - 2));
}

function report({ window, changes }: Outcome, { time, smoothness }: Snapshot, drive: Drive): WindowReport {
  // Sweeps that only refine panels come after the change has reached its floor.
  const steps = changes.indexOf(Math.min(...changes));
  const contractionFactor = steps > 0 ? (changes[steps] / changes[0]) ** (1 / steps) : 0;
  return { from: window.from, time, smoothness, iterations: drive.conditions ? 1 : changes.length, contractionFactor };
}

/** The shortest of the times in which an individual of middle size crosses the size range, dies or reproduces. */
function timeScale(model: Model, { time, conditions }: Snapshot, drive: Drive): number {
  const { edges } = model;
  const [birth, top] = [edges[0], edges[edges.length - 1]];
  const values = conditions.slice();
  const rates = new Float64Array(model.rateCount);
  drive.conditions?.(time, values);
  const speeds = [birth, (birth + top) / 2].flatMap((size) => {
    model.rates(model.pieceAt(size), size, time, values, rates);
    const [growth, mortality, fertility] = rates;
    return [growth / (top - birth), mortality, fertility];
  });
  return 1 / Math.max(0, ...speeds.filter(Number.isFinite));
}

function tooManyWindows(time: number): SolverError {
  const advice = "The model may be stiff. Loosen the tolerance, shorten the run, or use the renewal stepper.";
  return new SolverError("too-many-windows", `${MAX_ATTEMPTS} windows reached only t = ${time}. ${advice}`);
}
