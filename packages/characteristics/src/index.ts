export { Characteristics, type CharacteristicsOptions, type Derivatives } from "./characteristics.ts";
export { ascending, checkedTolerance, requireSpan, requireWithin, resolveEnvironment } from "./environment.ts";
export { HAZARD, SIZE } from "./pathEquations.ts";
export { type Course, type PathEnd, PathFollower, type Segment } from "./pathFollower.ts";
export {
  type BirthPulse,
  type InitialPopulation,
  NOBODY,
  type PlaneData,
  SizeDistribution,
  type Weight,
} from "./sizeDistribution.ts";
export type * from "./types.ts";
