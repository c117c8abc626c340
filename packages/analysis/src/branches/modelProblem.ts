import type { SteadyProblem } from "@sizelab/continuation";
import type { Model } from "@sizelab/model";
import type { Profile, SteadySystem } from "../method.ts";
import { sameShape } from "../systems.ts";

/** A steady system as a function of some of its model's parameters. */
export interface ModelProblem extends SteadyProblem {
  modelAt(parameters: ArrayLike<number>): Model;
  /** Valid until the problem is next used at other parameter values. */
  systemAt(parameters: ArrayLike<number>): SteadySystem;
  profileAt(state: Float64Array, parameters: ArrayLike<number>): Profile;
}

/** The problem in the parameters `names`, which may be none. `build` makes the system for a model. */
export function steadyProblemOf(
  build: (model: Model) => SteadySystem,
  base: Model,
  names: readonly string[] = [],
): ModelProblem {
  let model = base;
  let system = build(base);
  const { dimension } = system;

  const systemAt = (parameters: ArrayLike<number>): SteadySystem => {
    let moved = false;
    for (let k = 0; k < names.length; k++) moved ||= model.parameters[names[k]] !== parameters[k];
    if (!moved) return system;
    const changes: Record<string, number> = {};
    for (let k = 0; k < names.length; k++) changes[names[k]] = parameters[k];
    const next = base.withParameters(changes);
    if (system.retarget) system.retarget(next);
    else system = sameShape(build(next), dimension);
    model = next;
    return system;
  };

  return {
    dimension,
    systemAt,
    modelAt(parameters) {
      systemAt(parameters);
      return model;
    },
    profileAt: (state, parameters) => ({
      ...systemAt(parameters).observe(state),
      cumulative: (size) => systemAt(parameters).cumulative(state, size),
    }),
    residual: (state, parameters, out) => systemAt(parameters).residual(state, out),
    jacobian: (state, parameters, out) => systemAt(parameters).jacobian(state, out),
    // Every system of one method has the same optional parts as the first.
    spectrum:
      system.spectrum &&
      ((state, parameters, near) => (systemAt(parameters) as Required<SteadySystem>).spectrum(state, near)),
    characteristic:
      system.characteristic &&
      ((state, parameters, lambda) => (systemAt(parameters) as Required<SteadySystem>).characteristic(state, lambda)),
  };
}
