import type { Complex, OdeJacobian, RightHandSide } from "@sizelab/numerics";

/** An autonomous ODE at one parameter value. */
export interface VectorField {
  readonly dimension: number;
  readonly rightHandSide: RightHandSide;
  /** Row by row. Finite differences stand in if it is absent. */
  readonly jacobian?: OdeJacobian;
  /** Functions that change sign where the right-hand side has a kink. Steps then end there, and keep their order. */
  readonly switches?: { readonly count: number; evaluate(state: Float64Array, out: Float64Array): void };
  /**
   * Sets of components that together stand for one quantity which may fall by orders of magnitude and recover. Errors
   * in them are measured against the present size of the set. Other components are measured against their peak.
   */
  readonly groups?: readonly (readonly number[])[];
}

/** The ODE at each parameter value. Fields for different values must be usable side by side. */
export type FieldFamily = (parameter: number) => VectorField;

/** Floquet multipliers, and what they say. */
export interface Floquet {
  /** All of them, the trivial one included, by falling modulus. */
  readonly multipliers: readonly Complex[];
  /** The same without the trivial one. */
  readonly nontrivial: readonly Complex[];
  /** How far the computed trivial multiplier is from 1: a measure of the error in the others. */
  readonly trivialError: number;
  /** False if that error is above 1e-3, or the others are as sensitive. They are then noise, and no bifurcation is read from them. */
  readonly reliable: boolean;
  /** How many nontrivial multipliers lie outside the unit circle. On a branch, unreliable orbits repeat the last count. */
  readonly unstable: number;
}

/** A closed curve that is, or may be near, a periodic orbit. */
export interface Loop {
  readonly period: number;
  /** Ascending times from 0 to the period that resolve the curve. */
  readonly times: readonly number[];
  stateAt(time: number, out: Float64Array): void;
}

export interface PeriodicOrbit extends Loop, Floquet {
  readonly parameter: number;
}

/** A curve near an orbit. If multipliers come with it, they decide into how many segments it is cut. */
export type OrbitGuess = Loop & Partial<Pick<Floquet, "multipliers">>;

/** Near enough to a Hopf point for Newton's method. */
export interface HopfGuess {
  readonly state: Float64Array;
  readonly parameter: number;
  /** ω, with eigenvalues ±iω. */
  readonly frequency: number;
}

/** A multiplier crosses the unit circle: at 1 with a turn of the branch or without one, at −1, or as a complex pair. */
export type CycleBifurcationType = "cycle-fold" | "cycle-branch" | "period-doubling" | "torus";

export interface CycleBifurcation {
  readonly type: CycleBifurcationType;
  readonly orbit: PeriodicOrbit;
  /** The multiplier on the unit circle. */
  readonly multiplier: Complex;
  /** False if the search failed. The orbit is then only the nearer end of the step in which the crossing lies. */
  readonly located: boolean;
}

/**
 * Why a branch stops: it leaves the range, shrinks to a Hopf point, its period grows without bound, it closes, it ends
 * on another branch, it reaches the bound on orbits or on work, or it fails.
 */
export type CycleBranchEnd = "range" | "hopf" | "long-period" | "closed" | "branch-point" | "orbit-limit" | "failed";

export interface CycleBranch {
  /** In the order of the branch, with the located bifurcations among them. */
  readonly orbits: readonly PeriodicOrbit[];
  readonly bifurcations: readonly CycleBifurcation[];
  readonly end: CycleBranchEnd;
  /** The cause, if the branch failed. */
  readonly failure?: string;
  /** Right-hand-side calls in the integration of trajectories. */
  readonly evaluations: number;
}

/** Supercritical if the small orbits attract in the plane of the Hopf pair; degenerate if that is too weak to tell. */
export type Criticality = "supercritical" | "subcritical" | "degenerate";

export interface HopfBranch extends CycleBranch {
  /** The family's own Hopf point, refined from the guess. */
  readonly hopf: HopfGuess & { readonly criticality: Criticality };
}

export interface CycleOptions {
  /** The relative error allowed in one time step. An orbit closes to about a hundred times this. @defaultValue 1e-8 */
  readonly tolerance?: number;
}

export interface CycleBranchOptions extends CycleOptions {
  /** The parameter stays between these. */
  readonly range: readonly [number, number];
  /** No step covers more than one part in this many of the range. @defaultValue 30 */
  readonly steps?: number;
  /** @defaultValue 500 */
  readonly maxOrbits?: number;
  /** @defaultValue true */
  readonly locateBifurcations?: boolean;
  /** Called with each orbit as it is found. */
  readonly onOrbit?: (orbit: PeriodicOrbit) => void;
}
