import { InputError } from "@sizelab/numerics";

export type NamedValues<Name extends string> = Readonly<Record<Name, number>>;

/** The lags that an integral covers. The limits may depend on the history. */
export interface LagRange {
  /** @defaultValue 0 */
  readonly from?: number;
  /** @defaultValue Infinity */
  readonly to?: number;
  /** Lags at which the integrand jumps or bends. Each piece gets its own quadrature rule. */
  readonly breaks?: readonly number[];
}

/** What a rule may read. A lag s ≥ 0 stands for the time t − s. */
export interface History<Differential extends string, Renewal extends string> {
  readonly time: number;
  /** The differential variables at the present time. A renewal variable has no value at a point. */
  readonly now: NamedValues<Differential>;
  /** The differential variables a lag ago. */
  at(lag: number): NamedValues<Differential>;
  /** ∫ integrand(s, values at t − s) ds. */
  integral(integrand: (lag: number, values: NamedValues<Differential | Renewal>) => number, range?: LagRange): number;
}

/** A system of delay differential equations y′ = F(history) and renewal equations b = F(history). */
export interface DelayEquation<Differential extends string = never, Renewal extends string = never> {
  readonly differential?: readonly Differential[];
  readonly renewal?: readonly Renewal[];
  /** A typical size of each variable. Derivatives are taken on this scale. @defaultValue 1 each */
  readonly scales?: Partial<NamedValues<NoInfer<Differential | Renewal>>>;
  /** F: the slope of each differential variable and the value of each renewal variable. It must keep no state. */
  rule(history: History<NoInfer<Differential>, NoInfer<Renewal>>): NamedValues<NoInfer<Differential | Renewal>>;
}

/** Gives an equation its type: the variables' names are inferred, and the rule is held to them. */
export function delayEquation<const Differential extends string = never, const Renewal extends string = never>(
  equation: DelayEquation<Differential, Renewal>,
): DelayEquation<Differential, Renewal> {
  return equation;
}

/** An equation's variables, the differential ones first. */
export interface Variables {
  readonly names: readonly string[];
  readonly differentialCount: number;
  readonly scales: readonly number[];
}

export type AnyEquation = DelayEquation<string, string>;

export function variablesIn({ differential = [], renewal = [], scales = {} }: AnyEquation): Variables {
  const names = [...differential, ...renewal];
  if (names.length === 0) throw new InputError("bad-equation", "List a variable under differential or renewal.");
  const repeated = names.find((name, v) => names.indexOf(name) < v);
  if (repeated !== undefined) throw new InputError("bad-equation", `The variable "${repeated}" is listed twice.`);
  const sizes = names.map((name) => (Object.hasOwn(scales, name) ? (scales[name] as number) : 1));
  const bad = sizes.findIndex((size) => !(size > 0 && size < Infinity));
  if (bad >= 0) throw new InputError("bad-equation", `The scale of "${names[bad]}" has to be a positive number.`);
  return { names, differentialCount: differential.length, scales: sizes };
}

/** The first `count` variables by name. */
export function named(
  names: readonly string[],
  value: (variable: number) => number,
  count = names.length,
): Record<string, number> {
  const values: Record<string, number> = {};
  for (let v = 0; v < count; v++) values[names[v]] = value(v);
  return values;
}

export function assertLag(lag: number): void {
  if (!(lag >= 0 && lag < Infinity)) throw new InputError("bad-lag", `A lag is a finite number from 0 on, not ${lag}.`);
}

/** The ends of a range's pieces, ascending. The last may be infinite. */
export function edgesOf({ from = 0, to = Infinity, breaks = [] }: LagRange = {}): number[] {
  for (const lag of [from, ...breaks]) assertLag(lag);
  if (!(to >= from)) throw new InputError("bad-lag", `An integral cannot run from the lag ${from} to ${to}.`);
  return [from, ...breaks.filter((lag) => lag > from && lag < to).sort((a, b) => a - b), to];
}

/** Relative step of the fourth-order differences, where truncation and round-off both come to about 1e-12. */
const STEP = 3e-4;

/** f′(0) to fourth order, for an argument of the given size. f may have several values. */
export function slopesOf(f: (shift: number) => readonly number[], size: number): number[] {
  const step = STEP * size;
  const [up, down, farUp, farDown] = [step, -step, 2 * step, -2 * step].map(f);
  return up.map((_, k) => (8 * (up[k] - down[k]) - (farUp[k] - farDown[k])) / (12 * step));
}

export type Integrand = (lag: number, values: NamedValues<string>) => number;

/** The slope of an integrand in each variable, at one lag. */
export function kernelOf(
  integrand: Integrand,
  lag: number,
  values: NamedValues<string>,
  variables: Variables,
): number[] {
  return variables.names.map((name, v) => {
    const shifted = (shift: number): number[] => [integrand(lag, { ...values, [name]: values[name] + shift })];
    return slopesOf(shifted, Math.max(Math.abs(values[name]), variables.scales[v]))[0];
  });
}
