export * from "./constructive/index.ts";
export * from "./steady/index.ts";
export * from "./stepper/index.ts";
