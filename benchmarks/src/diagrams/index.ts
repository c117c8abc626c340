import type { Task } from "@sizelab/verification";
import { stabilityDiagrams } from "./stabilityDiagrams.ts";

export const diagramsTasks: readonly Task[] = [stabilityDiagrams];
