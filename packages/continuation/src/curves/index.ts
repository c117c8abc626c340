export { continueCriticalCurves } from "./continueCurves.ts";
export { refineSpecialPoint } from "./refine.ts";
export type * from "./types.ts";
