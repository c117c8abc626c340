import type { Model } from "@sizelab/model";
import { InputError } from "@sizelab/numerics";
import type { PrescribedEnvironment } from "./types.ts";

/** Checks an environment against a model, fills in its defaults, and adds the model's own breaks in time. */
export function resolveEnvironment(model: Model, environment: PrescribedEnvironment): Required<PrescribedEnvironment> {
  const { from = 0, until, breaks = [], conditions } = environment;
  requireSpan(from, until);
  const [read] = model.structure.reads.flat();
  if (!conditions && read !== undefined) {
    const name = [...model.environment, ...model.integrals, "outflux"][read];
    throw new InputError(
      "conditions-missing",
      `A rate of ${model.name} reads ${name}, so conditions have to be given.`,
    );
  }
  const inside = [...breaks, ...model.timeBreaks(from, until)].filter((time) => time > from && time < until);
  return { from, until, conditions: conditions ?? ((_, out) => out.fill(0)), breaks: ascending(inside) };
}

export function requireSpan(from: number, until: number): void {
  if (!(until > from && Number.isFinite(until - from))) {
    throw new InputError("bad-time-span", `A span of time has to be finite and positive, not ${from} to ${until}.`);
  }
}

export function requireWithin(name: "time" | "size", value: number, low: number, high: number): void {
  if (!(value >= low && value <= high)) {
    throw new InputError(`${name}-out-of-range`, `The ${name} ${value} is not between ${low} and ${high}.`);
  }
}

export function checkedTolerance(tolerance: number, least: number): number {
  if (tolerance >= least && tolerance < 1) return tolerance;
  throw new InputError("bad-tolerance", `The tolerance has to be at least ${least} and below 1, not ${tolerance}.`);
}

/** Sorted, without repeats. */
export function ascending(values: readonly number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}
