import { attempt, maxAbs, ScaledLu, SolverError } from "@sizelab/numerics";
import { dropRoundOff, scaledSize } from "../path/scaled.ts";
import type { SteadyProblem } from "../problem.ts";
import { stateScales } from "./scales.ts";
import type { SquareSystem } from "./scan/types.ts";

const MAX_ITERATIONS = 60;
const SMALLEST_DAMPING = 2 ** -20;
/** After a Newton step this small, the error left is round-off. */
const CONVERGED = 1e-11;
/** A step this small is not taken. What a problem remembers of its last state then serves the caller too. */
const ROUND_OFF = 8 * Number.EPSILON;
/** A step this small that cannot be improved on is the noise of an ill-conditioned or adaptively computed residual. */
const NOISE = 1e-8;

/**
 * The steady state near `guess`, by Newton's method in scaled unknowns. A step is halved until the next correction is
 * smaller than it (Deuflhard's natural monotonicity test), which does not depend on the units of the equations.
 * Throws a `SolverError` if it does not converge.
 */
export function solveSteady(
  problem: SteadyProblem,
  guess: ArrayLike<number>,
  parameters: Float64Array = new Float64Array(0),
): Float64Array {
  const n = problem.dimension;
  const state = Float64Array.from(guess);
  const [step, trial, nextStep] = [0, 1, 2].map(() => new Float64Array(n));
  const jacobian = new Float64Array(n * n);
  const lu = new ScaledLu(n);
  problem.residual(state, parameters, step);
  if (maxAbs(step) === 0) return state;
  const scale = stateScales(problem, state, parameters, step);

  const improves = (damping: number, size: number): boolean => {
    for (let i = 0; i < n; i++) trial[i] = state[i] - damping * step[i];
    problem.residual(trial, parameters, nextStep);
    lu.solve(nextStep);
    return scaledSize(nextStep, scale) <= (1 - damping / 4) * size;
  };

  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    problem.jacobian(state, parameters, jacobian);
    if (!lu.factor(jacobian, scale)) throw notConverged("the Jacobian is singular or not finite");
    if (iteration > 0) problem.residual(state, parameters, step);
    lu.solve(step);
    const size = scaledSize(step, scale);
    let damping = size < ROUND_OFF ? 0 : 1;
    let settled = size < CONVERGED;
    while (!settled && !attempt(() => improves(damping, size))) {
      settled = size < NOISE;
      damping /= 2;
      if (damping < SMALLEST_DAMPING) throw notConverged("no step brings it closer");
    }
    for (let i = 0; i < n; i++) {
      state[i] -= damping * step[i];
      scale[i] = Math.max(scale[i], Math.abs(state[i]));
    }
    if (settled) {
      dropRoundOff(state, scale, n);
      return state;
    }
  }
  throw notConverged(`it is still moving after ${MAX_ITERATIONS} steps`);
}

/** {@link solveSteady} for equations without parameters. */
export function solveSystem(system: SquareSystem, guess: ArrayLike<number>): Float64Array {
  const problem: SteadyProblem = {
    dimension: system.dimension,
    residual: (state, _, out) => system.residual(state, out),
    jacobian: (state, _, out) => system.jacobian(state, out),
  };
  return solveSteady(problem, guess);
}

function notConverged(cause: string): SolverError {
  return new SolverError(
    "steady-state-not-converged",
    `Newton's method found no steady state: ${cause}. There may be none nearby, or the resolution may be too low.`,
  );
}
