import { continuationTasks } from "../src/suites/continuation/index.ts";
import { holdTasks } from "./holdTasks.ts";

holdTasks(continuationTasks);
