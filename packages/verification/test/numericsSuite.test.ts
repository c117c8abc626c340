import { numericsTasks } from "../src/suites/numerics/index.ts";
import { holdTasks } from "./holdTasks.ts";

holdTasks(numericsTasks);
