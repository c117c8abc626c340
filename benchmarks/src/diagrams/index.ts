import type { Task } from "@sizelab/verification";

export const diagramsTasks: readonly Task[] = [];
