import type { Task } from "../../core/task.ts";

export const steadyTasks: readonly Task[] = [];
