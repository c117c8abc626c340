import type { Spectrum } from "@sizelab/continuation";
import type { Model } from "@sizelab/model";
import type { Observation } from "../method.ts";
import type { SteadyValues } from "./types.ts";

export function steadyValues(model: Model, varied: readonly string[], observation: Observation): SteadyValues {
  const { conditions, birthRate, total } = observation;
  // Adding zero turns −0 into 0.
  const named = (names: readonly string[], first: number): Record<string, number> =>
    Object.fromEntries(names.map((name, k) => [name, conditions[first + k] + 0]));
  return {
    parameters: Object.fromEntries(varied.map((name) => [name, model.parameters[name]])),
    environment: named(model.environment, 0),
    birthRate: birthRate + 0,
    total: total + 0,
    integrals: named(model.integrals, model.environment.length),
  };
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

export const BIFURCATION_NAMES = { branch: "branch point", fold: "fold", hopf: "Hopf point" } as const;

/** One root on the right decides, even where the roots cannot be counted. Null if nothing does. */
export function isStable({ roots, unstable }: Spectrum): boolean | null {
  if (unstable !== undefined) return unstable === 0;
  return roots.length > 0 && roots[0].re > 0 ? false : null;
}
