export {
  type CycleDiagram,
  type CycleDiagramRequest,
  continueCycles,
  type DiagramOrbit,
  type HopfStart,
  hopfStartsOf,
  type OrbitBifurcation,
  type OrbitBranch,
} from "./continueCycles.ts";
export { type CycleRequest, type FoundCycle, findCycle, type NoCycle } from "./findCycle.ts";
export { cycleFigures, cycleSeries, cycleSummary, cycleTable } from "./present.ts";
export type { CycleValues } from "./values.ts";
