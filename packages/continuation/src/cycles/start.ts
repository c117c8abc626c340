import { attempt, complex, InputError, orFailure, SizelabError } from "@sizelab/numerics";
import { Chart, chartFor } from "./collocation/chart.ts";
import { TimeCollocation } from "./collocation/collocation.ts";
import { type HopfPoint, smallOrbit } from "./hopfStart.ts";
import type { OrbitProblem } from "./problem.ts";
import { statesOf } from "./scales.ts";
import { Shooting } from "./shooting/shooting.ts";
import { fixedParameter, type Iterate, Metric, moved, type OrbitSolver, parameterOf, type Solution } from "./solver.ts";
import type { Loop, OrbitGuess } from "./types.ts";

/** From a large guess, Newton's method nears a small orbit by only a third each step. */
const MAX_PASSES = 40;
/**
 * Collocation factors a matrix of 7n rows for each interval, where shooting multiplies matrices of n rows. So it is the
 * first choice up to the first of these dimensions, and what a stiff orbit falls back on up to the second.
 */
const COLLOCATED = { first: 8, most: 48 };
/** The first orbit lies within this part of the range from its Hopf point, unless it would drown in the error. */
const FIRST_STEP = 0.005;
const LEAST_PART = 0.1;
const LEAST_RADIUS = 0.02;

/** The solvers that suit orbits like this loop, the better one first. Only shooting ends its steps at kinks. */
function solversFor(problem: OrbitProblem, loop: Loop, parameter: number): OrbitSolver[] {
  const field = problem.family(parameter);
  const { dimension, switches, groups = [] } = field;
  const shooting = new Shooting(problem, dimension);
  if (dimension > (switches?.count ? COLLOCATED.first : COLLOCATED.most)) return [shooting];
  const collocation = new TimeCollocation(problem, dimension, chartFor(field, statesOf(loop, dimension), new Chart()));
  const isPlain = dimension <= COLLOCATED.first && !switches?.count && groups.every((group) => group.length < 2);
  return isPlain ? [collocation, shooting] : [shooting, collocation];
}

/** The first solution with reliable multipliers that one of the solvers finds, or else the first at all. */
function firstSolution(solvers: readonly OrbitSolver[], solve: (solver: OrbitSolver) => Solution): Solution {
  const outcomes: (Solution | SizelabError)[] = [];
  for (const solver of solvers) {
    const outcome = orFailure(() => solver.adapt(solve(solver)));
    if (outcome instanceof SizelabError ? outcome.code === "cycle-collapsed" : outcome.orbit.reliable) {
      outcomes.unshift(outcome);
      break;
    }
    outcomes.push(outcome);
  }
  const found = outcomes.find((outcome): outcome is Solution => !(outcome instanceof SizelabError));
  if (!found) throw outcomes[0];
  return found;
}

function cutGuess(solver: OrbitSolver, guess: OrbitGuess, parameter: number): Iterate {
  const logGrowth = guess.multipliers ? Math.log(complex.abs(guess.multipliers[0])) : 0;
  return solver.cut(guess, solver.firstCuts(guess, logGrowth, parameter), parameter);
}

/** The orbit near a guess at a fixed parameter value. Its tangent points to larger values if `direction` is 1. */
export function startFromGuess(problem: OrbitProblem, guess: OrbitGuess, parameter: number, direction = 1): Solution {
  if (!(guess.period > 0 && guess.period < Infinity)) {
    throw new InputError("bad-period", `The period of the guess must be positive, not ${guess.period}.`);
  }
  return firstSolution(solversFor(problem, guess, parameter), (solver) => {
    const iterate = cutGuess(solver, guess, parameter);
    return solver.solve({ ...iterate, normal: fixedParameter(iterate.unknowns.length, direction) }, MAX_PASSES);
  });
}

/** A small orbit around a Hopf point, with the tangent pointing outwards. */
export function startFromHopf(problem: OrbitProblem, hopf: HopfPoint): Solution {
  // An orbit that just grazes a kink may defeat Newton's method, where a smaller or a larger one does not.
  const tried = (part: number): Solution | undefined => attempt(() => orbitAround(problem, hopf, part));
  const first = tried(1) ?? tried(0.4) ?? orbitAround(problem, hopf, 2.5);
  // In a narrow range that may be too far out. The distance goes with the square of the amplitude.
  const part = Math.sqrt((FIRST_STEP * problem.parameterUnit) / Math.abs(first.orbit.parameter - hopf.parameter));
  const allowed = Math.max(part, LEAST_PART, LEAST_RADIUS / first.radius);
  return (allowed < 1 ? tried(allowed) : undefined) ?? first;
}

function orbitAround(problem: OrbitProblem, hopf: HopfPoint, part: number): Solution {
  const { parameter } = hopf;
  const loop = smallOrbit(problem.family(parameter), hopf, part);
  const opposite: Loop = { ...loop, stateAt: (time, out) => loop.stateAt(time + loop.period / 2, out) };
  return startAwayFrom(problem, loop, opposite, parameter, hopf.roots[0].re * loop.period);
}

/** The orbit near a loop on the branch that heads away from the loop `behind`. The parameter is only a guess. */
export function startAwayFrom(
  problem: OrbitProblem,
  loop: Loop,
  behind: Loop,
  parameter: number,
  logGrowth = 0,
): Solution {
  return firstSolution(solversFor(problem, loop, parameter), (solver) => {
    const times = solver.firstCuts(loop, logGrowth, parameter);
    const [iterate, { unknowns }] = [loop, behind].map((curve) => solver.cut(curve, times, parameter));
    const normal = new Metric(solver, iterate).normal(moved(iterate.unknowns, unknowns, -1));
    return solver.solve({ ...iterate, normal }, MAX_PASSES);
  });
}

/** The same orbit by the other solver, heading the same way in period and parameter. Undefined if that fails. */
export function handOver({ solver: from, orbit, tangent, derivatives }: Solution): Solution | undefined {
  const solver = solversFor(from.problem, orbit, orbit.parameter).find(
    (other) => other.constructor !== from.constructor,
  );
  if (!solver) return undefined;
  const n = solver.dimension;
  const growth = derivatives.durations.reduce((sum, duration, k) => sum + duration * tangent[k * from.stride + n], 0);
  return attempt(() => {
    const iterate = cutGuess(solver, orbit, orbit.parameter);
    const direction = iterate.unknowns.map((_, at) => (at % solver.stride === n ? growth / orbit.period : 0));
    direction[direction.length - 1] = parameterOf(tangent);
    return solver.adapt(
      solver.solve({ ...iterate, normal: new Metric(solver, iterate).normal(direction) }, MAX_PASSES),
    );
  });
}
