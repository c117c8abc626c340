import type { Task } from "../../core/task.ts";

export const orderTasks: readonly Task[] = [];
