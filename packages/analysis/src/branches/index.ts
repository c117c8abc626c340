export { continueModel } from "./continueModel.ts";
export { equilibriumFigure } from "./figure.ts";
export { type ModelProblem, steadyProblemOf, steadySystemOf } from "./steadySystem.ts";
export type * from "./types.ts";
