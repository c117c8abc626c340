import type { Task } from "../../core/task.ts";

export const simulationTasks: readonly Task[] = [];
