export type * from "./figures/figure.ts";
export type * from "./method.ts";
export { collocationMethod } from "./methods/collocation.ts";
