import { refineSpecialPoint, type SteadyProblem } from "@sizelab/continuation";
import { attempt, complex } from "@sizelab/numerics";
import type { DelaySpectrum } from "../history/linearisation.ts";
import { type DelayOptions, DelaySystem } from "./delaySystem.ts";
import type { DelayEquation } from "./equation.ts";

/** The steady states of a family of delay equations. It is a `SteadyProblem` for the continuation drivers. */
export interface DelayProblem<Differential extends string, Renewal extends string> {
  readonly dimension: number;
  /** Valid until the problem is next used at other parameter values. */
  systemAt(parameters: ArrayLike<number>): DelaySystem<Differential, Renewal>;
  residual(state: Float64Array, parameters: Float64Array, out: Float64Array): void;
  jacobian(state: Float64Array, parameters: Float64Array, out: Float64Array): void;
  spectrum(state: Float64Array, parameters: Float64Array): DelaySpectrum;
  /** Solves for a special point again at another degree. Continuation calls it, and marks a point that moves "unresolved". */
  discretizationError?: SteadyProblem["discretizationError"];
  /** Likewise for the points of a Hopf curve, which are then marked `unresolved`. */
  rootError?: SteadyProblem["rootError"];
}

/** The other degree is this many times higher, or lower if there is no room for that. */
const DEGREE_RATIO = 1.5;
/** An error that falls at least like N⁻² is less than twice its change between those degrees. */
const SAFETY = 2;

/** `family` gives the equation for parameter values, and `start` is a first set of them. */
export function delayProblem<Differential extends string, Renewal extends string>(
  family: (...parameters: number[]) => DelayEquation<Differential, Renewal>,
  start: readonly number[],
  options: DelayOptions,
): DelayProblem<Differential, Renewal> {
  let current = start;
  const system = new DelaySystem(family(...start), options);
  const systemAt = (parameters: ArrayLike<number>): DelaySystem<Differential, Renewal> => {
    if (current.some((value, k) => value !== parameters[k])) {
      const next = Array.from(parameters);
      system.retarget(family(...next));
      current = next;
    }
    return system;
  };
  let second: DelayProblem<Differential, Renewal> | undefined;
  const atOtherDegree = (state: Float64Array, parameters: readonly number[]): [SteadyProblem, Float64Array] => {
    const at = (degree: number): DelayProblem<Differential, Renewal> =>
      delayProblem(family, parameters, { ...options, degree });
    second ??=
      attempt(() => at(Math.ceil(DEGREE_RATIO * options.degree))) ?? at(Math.ceil(options.degree / DEGREE_RATIO));
    return [second, second.systemAt(parameters).stateFrom(systemAt(parameters).valuesAt(0, state))];
  };
  return {
    dimension: system.dimension,
    systemAt,
    residual: (state, parameters, out) => systemAt(parameters).rightHandSide(0, state, out),
    jacobian: (state, parameters, out) => systemAt(parameters).jacobian(0, state, out),
    spectrum: (state, parameters) => systemAt(parameters).spectrum(state),
    discretizationError(point, range) {
      const [other, state] = atOtherDegree(point.state, [point.parameter]);
      const moved = refineSpecialPoint(other, { ...point, state }, range);
      if (moved) return SAFETY * Math.abs(moved.parameter - point.parameter);
      // Newton's method has no hold at a degenerate fold or branch point. Those depend on constant histories alone,
      // which every degree holds exactly. A Hopf point that the other degree does not have is in doubt.
      return point.type === "hopf" ? Math.abs(range.to - range.from) : 0;
    },
    rootError(own, parameters, frequency) {
      const [other, state] = atOtherDegree(own, [...parameters]);
      const roots = other.spectrum?.(state, parameters).roots ?? [];
      return SAFETY * Math.min(...roots.map((root) => complex.distance(root, complex.of(0, frequency))));
    },
  };
}
