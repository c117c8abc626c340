import type { Model } from "@sizelab/model";

/** What an answer says of a state, an orbit or a run, in the model's own names. */
export interface Quantities<Value> {
  readonly environment: Readonly<Record<string, Value>>;
  readonly birthRate: Value;
  readonly total: Value;
  readonly integrals: Readonly<Record<string, Value>>;
}

/** Puts the values from index `first` on under the names. */
export function byName<Value>(names: readonly string[], values: ArrayLike<Value>, first = 0): Record<string, Value> {
  return Object.fromEntries(names.map((name, k) => [name, values[first + k]]));
}

/** `quantity` is the name of an environment variable or an integral, or "birthRate" or "total". */
export function quantityOf<Value>(values: Quantities<Value>, quantity: string): Value {
  if (Object.hasOwn(values.environment, quantity)) return values.environment[quantity];
  if (Object.hasOwn(values.integrals, quantity)) return values.integrals[quantity];
  return quantity === "total" ? values.total : values.birthRate;
}

/** Six digits, for a sentence. */
export function short(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** Such as "xA = 2.5, K = 1". */
export function placeText(parameters: Readonly<Record<string, number>>): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name} = ${short(value)}`)
    .join(", ");
}

export function labelOf(model: Model, name: string): string {
  const unit = model.units.get(name);
  return unit ? `${name} (${unit})` : name;
}
