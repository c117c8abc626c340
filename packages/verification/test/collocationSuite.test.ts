import { collocationTasks } from "../src/suites/collocation/index.ts";
import { holdTasks } from "./holdTasks.ts";

holdTasks(collocationTasks);
