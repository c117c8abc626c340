export * from "./estimateOrder.ts";
