export { continueCriticalCurves } from "./continueCurves.ts";
export { junctionsOn } from "./junctions.ts";
export { refineSpecialPoint } from "./refine.ts";
export type * from "./types.ts";
