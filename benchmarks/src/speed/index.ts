import type { Task } from "@sizelab/verification";

export const speedTasks: readonly Task[] = [];
