import type { Task } from "@sizelab/verification";

export const sizeTimePlaneTasks: readonly Task[] = [];
