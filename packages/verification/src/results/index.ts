export { runTask, unfinished } from "./runTask.ts";
