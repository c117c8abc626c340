import type { Task } from "../../core/task.ts";
import { modelTasks } from "./models.ts";
import { textbookTasks } from "./textbook.ts";

export const cyclesTasks: readonly Task[] = [...textbookTasks, ...modelTasks];
