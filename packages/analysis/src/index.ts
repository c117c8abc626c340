export * from "./boundaries/index.ts";
export * from "./branches/index.ts";
export * from "./cycles/index.ts";
export * from "./equilibria/index.ts";
export type * from "./figures/figure.ts";
export * from "./laguerre/index.ts";
export type * from "./method.ts";
export { collocationMethod } from "./methods/collocation.ts";
export * from "./simulation/index.ts";
