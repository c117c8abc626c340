import type { Task } from "../../core/task.ts";

export const cyclesTasks: readonly Task[] = [];
