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
}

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
  return {
    dimension: system.dimension,
    systemAt,
    residual: (state, parameters, out) => systemAt(parameters).rightHandSide(0, state, out),
    jacobian: (state, parameters, out) => systemAt(parameters).jacobian(0, state, out),
    spectrum: (state, parameters) => systemAt(parameters).spectrum(state),
  };
}
