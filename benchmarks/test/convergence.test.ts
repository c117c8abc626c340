import { holdTasks } from "../../packages/verification/test/holdTasks.ts";
import { convergenceTasks } from "../src/convergence/index.ts";

holdTasks(convergenceTasks);
