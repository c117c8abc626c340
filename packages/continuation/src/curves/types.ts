import type { Evaluations, ParameterRange, SpecialPointType } from "../equilibria/types.ts";
import type { Ending } from "../path/curve.ts";

/** A steady state with a root on the imaginary axis. */
export interface CriticalPoint {
  readonly state: Float64Array;
  readonly parameters: ArrayLike<number>;
  /** ω at a Hopf point, and otherwise zero. */
  readonly frequency: number;
  /** The problem discretizes other equations, and does not resolve this point. */
  readonly unresolved?: true;
}

export interface CriticalStart extends CriticalPoint {
  readonly type: SpecialPointType;
}

export interface CriticalCurveOptions {
  readonly ranges: readonly [ParameterRange, ParameterRange];
  /** Starts on a curve that is known already are passed over. */
  readonly starts: readonly CriticalStart[];
  /** The longest step in either parameter, as a part of its range. @defaultValue 0.01 */
  readonly maxStep?: number;
  /** Curves are followed only as far as this holds. */
  admissible?(state: Float64Array, parameters: Float64Array): boolean;
}

/** At a Bogdanov–Takens point the frequency falls to zero; beyond it there are only neutral saddles. */
export type CurveEnding = Ending | "bogdanov-takens";

export interface CriticalCurve {
  readonly type: SpecialPointType;
  readonly points: readonly CriticalPoint[];
  readonly endings: readonly [start: CurveEnding, end: CurveEnding];
  /** On a fold curve: where two folds meet and vanish, and the curve doubles back in the plane of the parameters. */
  readonly cusps?: readonly CriticalPoint[];
}

export interface CriticalCurves {
  readonly curves: readonly CriticalCurve[];
  /** Starts from which no curve could be followed, each with the cause. */
  readonly failedStarts: readonly (CriticalStart & { readonly cause: string })[];
  readonly evaluations: Readonly<Evaluations>;
}
