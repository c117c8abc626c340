import type { Task } from "@sizelab/verification";

export const delayTasks: readonly Task[] = [];
