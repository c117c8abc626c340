export type { Ending } from "../path/curve.ts";
export { fullSpectrum } from "./branchCurve.ts";
export { assertValidSteps, continueEquilibria } from "./continueEquilibria.ts";
export { solveSteady } from "./solveSteady.ts";
export type * from "./types.ts";
