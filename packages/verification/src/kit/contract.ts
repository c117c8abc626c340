// All that the author of a method needs. It loads none of the checks, so a method that imports it starts quickly.
export type {
  Method,
  Observation,
  OdeSystem,
  Profile,
  SimulationRequest,
  SteadySystem,
} from "@sizelab/analysis/method";
export {
  FERTILITY,
  FIRST_ENVIRONMENT_RATE,
  FIRST_WEIGHT,
  GROWTH,
  INFLUX,
  MORTALITY,
  type Model,
} from "@sizelab/model/model";
export { Cells, initialNumberBelow } from "./authoring/cells.ts";
export { featuresOf, type ModelFeature, withoutFeatures } from "./authoring/features.ts";
export { SampledPopulation } from "./authoring/sampledPopulation.ts";
export { type Rates, type Transport, type TransportDefinition, transportMethod } from "./authoring/transportMethod.ts";
