import type { Task } from "@sizelab/verification";

export const horizonTasks: readonly Task[] = [];
