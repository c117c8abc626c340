export { type RunRequest, runMethod } from "./runMethod.ts";
export { Trajectory, type TrajectoryOptions } from "./trajectory.ts";
