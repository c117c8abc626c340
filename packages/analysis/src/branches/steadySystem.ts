import type { SteadyProblem } from "@sizelab/continuation";
import type { Model } from "@sizelab/model";
import { InputError, maxAbs } from "@sizelab/numerics";
import type { Method, OdeSystem, Profile, SteadySystem } from "../method.ts";

/** Balances truncation against round-off in a central difference. */
const DIFFERENCE_STEP = Math.cbrt(Number.EPSILON);

/** A method's equations for a model's steady states: its own if it has them, or else those of its ODE. */
export function steadySystemOf(method: Method, model: Model, resolution = method.defaultResolution): SteadySystem {
  if (!model.structure.autonomous) {
    throw new InputError("not-autonomous", `The rates of ${model.name} depend on time, so it has no steady states.`);
  }
  const reason = method.unsupported?.(model);
  if (reason) throw new InputError("unsupported-model", `${method.name} cannot treat ${model.name}: ${reason}`);
  if (method.steady) return method.steady(model, resolution);
  if (method.ode) return steadySystemOfOde(method.ode(model, resolution));
  throw new InputError(
    "unsupported-method",
    `${method.name} only simulates: it has no equations for steady states. Use renewal or collocation.`,
  );
}

function steadySystemOfOde(ode: OdeSystem): SteadySystem {
  const jacobian = ode.jacobian?.bind(ode, 0) ?? differenceJacobian(ode);
  return {
    dimension: ode.dimension,
    stateFrom: (profile) => ode.stateFrom(profile),
    retarget: ode.retarget?.bind(ode),
    residual: (state, out) => ode.rightHandSide(0, state, out),
    jacobian,
    spectrum: ode.spectrum?.bind(ode),
    observe: (state) => ode.observe(0, state),
    cumulative: (state, size) => ode.cumulative(0, state, size),
  };
}

/** Each environment variable has units of its own; the other unknowns are taken to share theirs. */
function differenceJacobian(ode: OdeSystem): SteadySystem["jacobian"] {
  const n = ode.dimension;
  const [moved, above, below] = [0, 1, 2].map(() => new Float64Array(n));
  const initial = ode.initialState();
  const environment = new Set(ode.environmentIndices);
  const populationSize = (state: Float64Array): number => maxAbs(state.filter((_, j) => !environment.has(j)));
  return (state, out) => {
    const shared = populationSize(state) || populationSize(initial);
    moved.set(state);
    for (let j = 0; j < n; j++) {
      const step = DIFFERENCE_STEP * ((environment.has(j) ? Math.abs(state[j] || initial[j]) : shared) || 1);
      moved[j] = state[j] + step;
      ode.rightHandSide(0, moved, above);
      moved[j] = state[j] - step;
      ode.rightHandSide(0, moved, below);
      moved[j] = state[j];
      for (let i = 0; i < n; i++) out[i * n + j] = (above[i] - below[i]) / (2 * step);
    }
  };
}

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

function sameShape(system: SteadySystem, dimension: number): SteadySystem {
  if (system.dimension === dimension) return system;
  throw new InputError("dimension-changed", "The method's number of unknowns changes with the parameter.");
}
