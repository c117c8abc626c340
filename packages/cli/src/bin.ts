#!/usr/bin/env node
import { runQuickly, suitsQuickStart } from "./quickStart.ts";

if (suitsQuickStart(process.argv.slice(2))) runQuickly();
else await import("./main.ts");
