import { holdTasks } from "../../packages/verification/test/holdTasks.ts";
import { diagramsTasks } from "../src/diagrams/index.ts";

holdTasks(diagramsTasks);
