export { continueCriticalCurves, refineSpecialPoint } from "./continueCurves.ts";
export type * from "./types.ts";
