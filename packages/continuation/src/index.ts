export * from "./curves/index.ts";
export * from "./cycles/index.ts";
export * from "./equilibria/index.ts";
export type * from "./problem.ts";
