import type { Task } from "@sizelab/verification";

export const orbitsTasks: readonly Task[] = [];
