export { type ManufacturedErrors, manufacturedErrors } from "./error.ts";
export { type ManufacturedProblem, manufacture, type Recipe as ManufacturedRecipe } from "./manufacture.ts";
export { MANUFACTURED_NAMES, type ManufacturedName, manufacturedProblem } from "./problems.ts";
