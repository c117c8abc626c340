import type { Task } from "../../core/task.ts";

export const collocationTasks: readonly Task[] = [];
