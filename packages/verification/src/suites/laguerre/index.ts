import type { Task } from "../../core/task.ts";

export const laguerreTasks: readonly Task[] = [];
