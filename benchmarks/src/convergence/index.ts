import type { Task } from "@sizelab/verification";

export const convergenceTasks: readonly Task[] = [];
