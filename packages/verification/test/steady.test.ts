import { steadyTasks } from "../src/suites/steady/index.ts";
import { holdTasks } from "./holdTasks.ts";

holdTasks(steadyTasks);
