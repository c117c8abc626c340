import { InputError } from "@sizelab/numerics";
import type { Histories } from "../history/histories.ts";
import {
  type AnyEquation,
  assertLag,
  edgesOf,
  type History,
  type Integrand,
  type LagRange,
  type NamedValues,
  named,
  type Variables,
} from "./equation.ts";
import type { LagQuadrature } from "./lagQuadrature.ts";

/** Beyond ρ·lag = REACH, undoing the weight would turn round-off into errors of 1e-5, so a history reads as its level. */
const REACH = 25;
/** The share of an integral that may lie beyond the reach. */
const NEGLIGIBLE = 1e-6;

/** One number that a rule took from the history: a variable at a lag, or an integral. */
export type Reading = { readonly value: number } & (
  | { readonly variable: number; readonly lag: number }
  | { readonly integrand: Integrand; readonly edges: readonly number[] }
);

/** Runs a user's rule on the loaded histories. It can list what the rule reads, and shift one of those readings. */
export class Reader {
  private readonly histories: Histories;
  private readonly quadrature: LagQuadrature;
  private readonly variables: Variables;
  private log: Reading[] = [];
  private shifted = -1;
  private shift = 0;

  constructor(histories: Histories, quadrature: LagQuadrature, variables: Variables) {
    this.histories = histories;
    this.quadrature = quadrature;
    this.variables = variables;
  }

  /** The rule's values in the order of the variables, with `shift` added to reading number `shifted`. */
  apply(equation: AnyEquation, time: number, shifted = -1, shift = 0): { values: number[]; readings: Reading[] } {
    this.log = [];
    this.shifted = shifted;
    this.shift = shift;
    const history: History<string, string> = {
      time,
      now: this.at(0),
      at: (lag) => this.at(lag),
      integral: (integrand, range) => this.integral(integrand, range),
    };
    const result = equation.rule(history);
    const values = this.variables.names.map((name) => {
      if (typeof result?.[name] === "number") return result[name];
      throw new InputError("bad-equation", `The rule has to return a number for "${name}".`);
    });
    // An integrand that is called later may read the history too. That must neither be listed nor shifted.
    const readings = this.log;
    this.log = [];
    this.shifted = -1;
    return { values, readings };
  }

  /** Sums terms over the quadrature lags. At each the probe is aimed, and `term` gets the weight and the values there. */
  sumOver(
    edges: readonly number[],
    term: (lag: number, weight: number, values: NamedValues<string>) => number,
  ): number {
    const { histories } = this;
    const read = (variable: number): number => histories.read(variable);
    let [sum, near, far] = [0, 0, 0];
    this.quadrature.forEach(edges, histories.rho, (lag, weight) => {
      this.lookAt(lag);
      const value = term(lag, weight, named(this.variables.names, read));
      sum += value;
      if (this.isBeyondReach(lag)) far += Math.abs(value);
      else near += Math.abs(value);
    });
    if (far > NEGLIGIBLE * near) throw this.tooFar("Part of an integral is");
    return sum;
  }

  lookAt(lag: number): void {
    this.histories.lookAt(this.isBeyondReach(lag) ? Infinity : lag);
  }

  private isBeyondReach(lag: number): boolean {
    return this.histories.rho * lag > REACH;
  }

  private at(lag: number): NamedValues<string> {
    const { histories, variables } = this;
    assertLag(lag);
    if (this.isBeyondReach(lag)) throw this.tooFar(`The lag ${lag} is`);
    histories.lookAt(lag);
    const read = (variable: number): number => this.note({ variable, lag, value: histories.read(variable) });
    return named(variables.names, read, variables.differentialCount);
  }

  private integral(integrand: Integrand, range?: LagRange): number {
    const edges = edgesOf(range);
    const value = this.sumOver(edges, (lag, weight, values) => weight * integrand(lag, values));
    return this.note({ integrand, edges, value });
  }

  private note(reading: Reading): number {
    return this.log.push(reading) - 1 === this.shifted ? reading.value + this.shift : reading.value;
  }

  private tooFar(subject: string): InputError {
    const { rho } = this.histories;
    return new InputError("rho-too-large", `${subject} too far back for ρ = ${rho}. Choose a smaller ρ.`);
  }
}
