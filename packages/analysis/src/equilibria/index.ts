export { distributionTable, equilibriumFigures } from "./distributions.ts";
export { renewalSteadySystem, steadyProfiles } from "./exact.ts";
export { type Equilibrium, type EquilibriumOptions, findEquilibria } from "./findEquilibria.ts";
