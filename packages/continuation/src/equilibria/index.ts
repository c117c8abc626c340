export { solveSteady } from "./solveSteady.ts";
