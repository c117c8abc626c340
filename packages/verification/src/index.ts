export * from "./core/check.ts";
export * from "./core/property.ts";
export type * from "./core/task.ts";
export { default as references } from "./references.json" with { type: "json" };
