export { type LaguerreOptions, laguerreMethod } from "./method.ts";
