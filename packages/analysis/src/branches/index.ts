export { type ModelProblem, steadyProblemOf, steadySystemOf } from "./steadySystem.ts";
