export { type Extremes, extremesAlong } from "./extremes.ts";
export { continueFromHopf, continueOrbit, type HopfBranch, type OrbitGuess, solveOrbit } from "./orbits.ts";
export { type Attractor, type SettleOptions, settle } from "./settle.ts";
export type {
  Criticality,
  CycleBifurcation,
  CycleBifurcationType,
  CycleBranch,
  CycleBranchEnd,
  CycleBranchOptions,
  CycleOptions,
  FieldFamily,
  HopfGuess,
  Loop,
  PeriodicOrbit,
  VectorField,
} from "./types.ts";
