import { type Extremes, extremesAlong, type Loop, type PeriodicOrbit } from "@sizelab/continuation";
import type { Observation, Profile } from "@sizelab/method";
import { type Model, outfluxIndex } from "@sizelab/model";
import type { Complex } from "@sizelab/numerics";
import { byName } from "../naming.ts";
import type { ModelField } from "./field.ts";

/** The others are smaller still. Those of a discretised PDE soon fall below the error. */
const LISTED_MULTIPLIERS = 8;
export const COURSE_POINTS = 401;

/** A periodic orbit in the model's own names. */
export interface CycleValues {
  readonly period: number;
  readonly environment: Readonly<Record<string, Extremes>>;
  readonly birthRate: Extremes;
  readonly total: Extremes;
  readonly integrals: Readonly<Record<string, Extremes>>;
  /** The largest Floquet multipliers by falling modulus, the trivial one among them. */
  readonly multipliers: readonly Complex[];
  /** How far the computed trivial multiplier is from 1. It shows the error of the others, and is infinite without any. */
  readonly trivialMultiplierError: number;
  /** False if that error is above 1e-3, if the others are that sensitive, or if there are no multipliers. */
  readonly multipliersReliable?: boolean;
  /** How many multipliers, the trivial one aside, lie outside the unit circle. */
  readonly unstableMultipliers: number;
  readonly stable: boolean;
}

/** The environment, the integrals, the birth rate and the total. */
export function quantitiesOf(model: Model, { conditions, birthRate, total }: Observation): number[] {
  const values: number[] = [];
  for (let c = 0, count = outfluxIndex(model); c < count; c++) values.push(conditions[c]);
  values.push(birthRate, total);
  return values;
}

export function quantitiesAt({ model, system }: ModelField, state: Float64Array, time = 0): number[] {
  return quantitiesOf(model, system.observe(time, state));
}

/** Puts values that are in the order of {@link quantitiesAt} under their names. */
export function named<T>(
  model: Model,
  values: readonly T[],
): { environment: Record<string, T>; birthRate: T; total: T; integrals: Record<string, T> } {
  const [birthRate, total] = values.slice(-2);
  const environment = byName(model.environment, values);
  return { environment, birthRate, total, integrals: byName(model.integrals, values, model.environment.length) };
}

export function cycleValues(field: ModelField, orbit: PeriodicOrbit): CycleValues {
  const { period, multipliers, trivialError, reliable, unstable } = orbit;
  const listed = Math.max(LISTED_MULTIPLIERS, unstable + 2);
  const splitsPair = multipliers[listed - 1]?.im > 0;
  return {
    period,
    ...named(
      field.model,
      extremesAlong(orbit, field.dimension, (state, time) => quantitiesAt(field, state, time)),
    ),
    multipliers: multipliers.slice(0, splitsPair ? listed + 1 : listed),
    trivialMultiplierError: trivialError,
    multipliersReliable: reliable,
    unstableMultipliers: unstable,
    stable: unstable === 0,
  };
}

function profileAt({ system }: ModelField, state: Float64Array): Profile {
  return { ...system.observe(0, state), cumulative: (size) => system.cumulative(0, state, size) };
}

/** The same curve in the state of another discretisation. */
export function transferLoop({ period, times, stateAt }: Loop, from: ModelField, to: ModelField): Loop {
  const state = new Float64Array(from.dimension);
  return {
    period,
    times,
    stateAt(time, out) {
      stateAt(time, state);
      out.set(to.system.stateFrom(profileAt(from, state)));
    },
  };
}
