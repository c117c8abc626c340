export { describeEstimate, type Estimate, medianOf, pairedRatios, ratioOf } from "./estimate.ts";
export { type InterleaveOptions, type Samples, timeInterleaved, type Workload } from "./interleave.ts";
export { yardstick } from "./yardstick.ts";
