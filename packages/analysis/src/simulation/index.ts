export { renewalMethod } from "../methods/renewal.ts";
export { type RunRequest, runMethod } from "./runMethod.ts";
export { type Simulation, type SimulationOptions, simulate } from "./simulate.ts";
export { Trajectory, type TrajectoryOptions } from "./trajectory.ts";
