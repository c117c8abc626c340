import type { Task } from "@sizelab/verification";

export const methodsTasks: readonly Task[] = [];
