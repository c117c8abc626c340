export { type ContractionOptions, solveByContraction } from "./feedback.ts";
export { expandInGenerations, type GenerationExpansion } from "./generations.ts";
export { type History, historyOf, initialStateOf } from "./history.ts";
export { RenewalEquation, type RenewalOptions } from "./linear.ts";
export type { WindowReport } from "./march.ts";
export type { ConstructiveSolution } from "./solution.ts";
