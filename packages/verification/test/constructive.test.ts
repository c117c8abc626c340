import { characteristicsTasks } from "../src/suites/characteristics/index.ts";
import { renewalTasks } from "../src/suites/renewal/index.ts";
import { holdTasks } from "./holdTasks.ts";

holdTasks([...characteristicsTasks, ...renewalTasks]);
