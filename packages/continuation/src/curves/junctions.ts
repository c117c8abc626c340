import { attempt, complex, ScaledLu } from "@sizelab/numerics";
import { fullSpectrum } from "../equilibria/branchCurve.ts";
import { stateScales } from "../equilibria/scales.ts";
import { scaledDot, scaledSize } from "../path/scaled.ts";
import type { Spectrum, SteadyProblem } from "../problem.ts";
import type { CriticalCurve, CriticalPoint } from "./types.ts";

// All of these are empirical.
/** One point in so many is looked at. */
const STRIDE = 3;
/** How far a state is moved towards the branch that leaves a branch point, in scaled unknowns. */
const NUDGE = 1e-5;
/** A sign that changes more often than this along a curve is round-off. */
const MOST_CHANGES = 5;

/**
 * The stretches of a curve of folds or branch points from which another curve should start. A Hopf curve does where
 * a further root crosses the axis, and a fold curve where the branch through a branch point changes sides.
 */
export function junctionsOn(problem: SteadyProblem, { type, points }: CriticalCurve): CriticalPoint[][] {
  const sampled = points.filter((_, k) => k % STRIDE === 1 && k + 1 < points.length);
  if (type === "hopf" || sampled.length < 2) return [];
  const signs = type === "branch" ? [otherUnstableRoots, sideOfBranch] : [otherUnstableRoots];
  return signs.flatMap((sign) => {
    const signAt = sign(problem);
    const known = sampled
      .map((point) => ({ point, value: attempt(() => signAt(point.state, Float64Array.from(point.parameters))) }))
      .filter(({ value }) => value !== undefined);
    const changes = known.flatMap(({ point, value }, k) =>
      k > 0 && value !== known[k - 1].value ? [[known[k - 1].point, point]] : [],
    );
    return changes.length > MOST_CHANGES ? [] : changes;
  });
}

/** To be called at points of a curve in their order. */
type Sign = (state: Float64Array, parameters: Float64Array) => number | undefined;

function otherUnstableRoots(problem: SteadyProblem): Sign {
  const jacobian = new Float64Array(problem.dimension ** 2);
  let near: Spectrum | undefined;
  return (state, parameters) => {
    if (!problem.spectrum) problem.jacobian(state, parameters, jacobian);
    near = problem.spectrum?.(state, parameters, near) ?? fullSpectrum(jacobian, problem.dimension, near);
    const zero = Math.min(...near.roots.map(complex.abs));
    return near.unstable && near.roots.filter((root) => root.re > 0 && complex.abs(root) > zero).length;
  };
}

/** The sign of the determinant a little way along the null vector, which inverse iteration carries from point to point. */
function sideOfBranch(problem: SteadyProblem): Sign {
  const n = problem.dimension;
  const [jacobian, lu] = [new Float64Array(n * n), new ScaledLu(n)];
  let scale: Float64Array | undefined;
  let heading: Float64Array | undefined;
  return (state, parameters) => {
    scale ??= stateScales(problem, state, parameters, new Float64Array(n));
    let along = heading ?? scale;
    for (let round = heading ? 1 : 0; round < 3; round++) {
      const nudged = state.map((value, j) => value + NUDGE * along[j]);
      problem.jacobian(nudged, parameters, jacobian);
      if (!lu.factor(jacobian, scale)) return undefined;
      const next = along.slice();
      lu.solve(next);
      const size = Math.sign(scaledDot(next, along, scale)) * scaledSize(next, scale);
      along = next.map((entry) => entry / size);
    }
    heading = along;
    return lu.determinantSign();
  };
}
