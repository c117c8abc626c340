import type { Task } from "@sizelab/verification";

export const eigenvaluesTasks: readonly Task[] = [];
