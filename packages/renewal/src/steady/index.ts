export { LIFE_TOLERANCE, SteadyEquations, type SteadyPoint } from "./equations.ts";
export type { LifeCourse, LifePoint } from "./life/distribution.ts";
export type { CharacteristicRoots } from "./roots/spectrum.ts";
export { type FoundState, findSteadyStates, type SearchOptions } from "./search/search.ts";
export { SteadyState } from "./steadyState.ts";
