import type { Task } from "../../core/task.ts";

export const continuationTasks: readonly Task[] = [];
