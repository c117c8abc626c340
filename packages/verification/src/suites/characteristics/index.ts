import type { Task } from "../../core/task.ts";

export const characteristicsTasks: readonly Task[] = [];
