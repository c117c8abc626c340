// read.ts and record.ts are imported by path: they load zod, which the workers do not need.
export { assertComparable, BASELINE_TASK, compareWithBaseline } from "./baseline.ts";
export { joinStudies } from "./joinStudies.ts";
export { mergeResults, type ShardFile } from "./merge.ts";
export * from "./results.ts";
export { runTask, unfinished } from "./runTask.ts";
export { costliestFirst, costOf, selectTasks, shardTasks, type TaskOutline } from "./select.ts";
