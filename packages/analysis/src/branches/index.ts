export { continueModel } from "./continueModel.ts";
export { equilibriumFigure } from "./figure.ts";
export { type ModelProblem, steadyProblemOf } from "./modelProblem.ts";
export type * from "./types.ts";
