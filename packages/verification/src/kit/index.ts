export { assertMethod } from "./assertMethod.ts";
export * from "./contract.ts";
