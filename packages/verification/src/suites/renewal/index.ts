import type { Task } from "../../core/task.ts";

export const renewalTasks: readonly Task[] = [];
