import type { Task } from "../../core/task.ts";

export const numericsTasks: readonly Task[] = [];
