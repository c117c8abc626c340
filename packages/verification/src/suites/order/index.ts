import type { Task } from "../../core/task.ts";
import { propertyTasks } from "./properties.ts";
import { trapTasks } from "./traps.ts";

export const orderTasks: readonly Task[] = [...trapTasks, ...propertyTasks];
