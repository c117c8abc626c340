export { boundaryFigure, boundarySeries } from "./figure.ts";
export { stabilityRegions } from "./regions.ts";
export { traceBoundaries } from "./traceBoundaries.ts";
export type {
  BoundaryCurve,
  BoundaryDiagram,
  BoundaryPoint,
  BoundaryRequest,
  Regime,
  Region,
} from "./types.ts";
