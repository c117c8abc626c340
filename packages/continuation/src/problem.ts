import type { Complex } from "@sizelab/numerics";

/** The part of a spectrum that decides stability. */
export interface Spectrum {
  /** The rightmost roots, by falling real part, with both members of each conjugate pair. */
  readonly roots: readonly Complex[];
  /** How many roots have a positive real part. Undefined if that cannot be known; `note` then says why. */
  readonly unstable: number | undefined;
  readonly note?: string;
}

/** A special point of a branch in one parameter, as a discretization has it. */
export interface ApproximatePoint {
  readonly type: "branch" | "fold" | "hopf";
  readonly state: Float64Array;
  readonly parameter: number;
  readonly frequency: number;
}

/**
 * Equations F(state, parameters) = 0 whose solutions are steady states. An ODE and a characteristic equation both fit.
 * `parameters` holds the one or two values being varied. Outside its domain a problem throws a `SizelabError`.
 */
export interface SteadyProblem {
  readonly dimension: number;
  residual(state: Float64Array, parameters: Float64Array, out: Float64Array): void;
  /** ∂F/∂state, row by row. */
  jacobian(state: Float64Array, parameters: Float64Array, out: Float64Array): void;
  /** `near` is the spectrum at a point close by, as a hint. Without this function, F is an ODE's right-hand side. */
  spectrum?(state: Float64Array, parameters: Float64Array, near?: Spectrum): Spectrum;
  /** det Δ(λ), analytic in λ and zero at the roots. Comes with `spectrum` when F is not an ODE's right-hand side. */
  characteristic?(state: Float64Array, parameters: Float64Array, lambda: Complex): Complex;
  /**
   * For equations that discretize others: how far the parameter of a special point may be from the true one. It is added
   * to the point's `precision`, and a point that is too far off is "unresolved".
   */
  discretizationError?(point: ApproximatePoint, range: { readonly from: number; readonly to: number }): number;
  /** Likewise in two parameters: how far the true root may be from the root i·`frequency` of a Hopf point. */
  rootError?(state: Float64Array, parameters: Float64Array, frequency: number): number;
}

/** A discretization has resolved a value if it leaves four of its digits. */
export const RESOLVED = 1e-4;
