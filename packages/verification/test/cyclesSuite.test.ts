import { cyclesTasks } from "../src/suites/cycles/index.ts";
import { holdTasks } from "./holdTasks.ts";

holdTasks(cyclesTasks);
