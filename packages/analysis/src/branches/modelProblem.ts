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

  /** The model before this one. A difference quotient in a parameter comes back to it. */
  let previous = base;

  const isAt = ({ parameters: values }: Model, parameters: ArrayLike<number>): boolean => {
    for (let k = 0; k < names.length; k++) if (values[names[k]] !== parameters[k]) return false;
    return true;
  };
  const movedTo = (parameters: ArrayLike<number>): Model => {
    const changes: Record<string, number> = {};
    for (let k = 0; k < names.length; k++) changes[names[k]] = parameters[k];
    return base.withParameters(changes);
  };
  const systemAt = (parameters: ArrayLike<number>): SteadySystem => {
    if (isAt(model, parameters)) return system;
    const next = isAt(previous, parameters) ? previous : movedTo(parameters);
    if (system.retarget) system.retarget(next);
    else system = sameShape(build(next), dimension);
    previous = model;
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
