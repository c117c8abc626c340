export { renewalMethod } from "../methods/renewal.ts";
export { describeNegativeDensity, type NegativeDensity, SizeDistribution } from "./distribution.ts";
export { distributionFigure, simulationFigures, simulationTable } from "./present.ts";
export { type RunRequest, runMethod } from "./runMethod.ts";
export { type Simulation, type SimulationOptions, simulate } from "./simulate.ts";
export { Trajectory, type TrajectoryOptions } from "./trajectory.ts";
