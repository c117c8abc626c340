import type { Task } from "@sizelab/verification";
import { orbitDiagram } from "./diagram.ts";

export const orbitsTasks: readonly Task[] = [orbitDiagram];
