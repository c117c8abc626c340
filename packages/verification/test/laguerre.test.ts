import { laguerreTasks } from "../src/suites/laguerre/index.ts";
import { holdTasks } from "./holdTasks.ts";

holdTasks(laguerreTasks);
