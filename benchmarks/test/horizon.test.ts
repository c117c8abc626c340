import { holdTasks } from "../../packages/verification/test/holdTasks.ts";
import { horizonTasks } from "../src/horizon/index.ts";

holdTasks(horizonTasks.filter((task) => !task.benchOnly));
