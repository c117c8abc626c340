import type { Task } from "@sizelab/verification";
import { builtInMethodTasks } from "./tasks.ts";

export { builtInMethods } from "./builtIn.ts";
export { rankingTasks } from "./tasks.ts";

export const methodsTasks: readonly Task[] = builtInMethodTasks();
