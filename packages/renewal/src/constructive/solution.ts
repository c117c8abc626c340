import { Characteristics, type ConditionsAt, type InitialPopulation, SizeDistribution } from "@sizelab/characteristics";
import type { Model } from "@sizelab/model";
import { type March, rowsOf, type Stop, type WindowReport } from "./march.ts";
import type { Timeline } from "./timeline.ts";

export interface ConstructiveOptions {
  /** The relative error allowed on one window. @defaultValue 1e-9 */
  readonly tolerance?: number;
}

export const DEFAULT_TOLERANCE = 1e-9;
/** Below this the estimates of the error are themselves round-off. */
export const LEAST_TOLERANCE = 1e-12;

/** A population built as the paper builds it: first b(t), then M and m from their explicit formulas. */
export interface ConstructiveSolution {
  /** b(t): all newborns per unit time, the influx included. */
  birthRate(time: number): number;
  /** The number of individuals, as the solver counted them. Far cheaper than `distribution.total`. */
  total(time: number): number;
  /** The conditions at a time: environment variables, integrals and outflux. */
  readonly conditions: ConditionsAt;
  /** M(t, x) and m(t, x), and through its `characteristics` X_S, T_S and F_S. */
  readonly distribution: SizeDistribution;
  /** On each window, b and the conditions are smooth. */
  readonly windows: readonly WindowReport[];
  /** Evaluations of the model's rates along paths. */
  readonly evaluations: number;
}

/** Stops at given breaks, where anything may jump, and at the end. */
export function stopsAt(breaks: readonly number[], until: number): Stop[] {
  return [...breaks, until].map((time) => ({ time, smoothness: 0 }));
}

/** `characteristics` are those of the prescribed conditions; without them the timeline's conditions are used. */
export function solutionOf(
  model: Model,
  timeline: Timeline,
  initial: InitialPopulation,
  { windows, pulses, evaluations }: March,
  characteristics?: Characteristics,
): ConstructiveSolution {
  const { times } = timeline;
  const rows = rowsOf(model);
  const birthRate = (time: number): number => timeline.at(time).value(rows.births, time);
  const paths =
    characteristics ??
    new Characteristics(model, {
      conditions: (time, out) => timeline.at(time).values(time, out),
      from: times[0],
      until: times[times.length - 1],
      breaks: times,
    });
  return {
    birthRate,
    total: (time) => timeline.at(time).value(rows.total, time),
    conditions: paths.environment.conditions,
    distribution: new SizeDistribution(paths, { births: birthRate, birthBreaks: times, pulses, initial }),
    windows,
    evaluations,
  };
}
