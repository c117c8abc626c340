// Saves V8's bytecode beside the quick start's script. V8 compiles a function when it is first called, so some commands
// are run first. Only code is saved, and no result.
import { readFileSync, writeFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { Script } from "node:vm";

const REHEARSALS = [
  "equilibrium stem-cells --json",
  "continue daphnia --vary K=0.2:2 --method collocation --n 6",
  "simulate daphnia --until 1 --n 2",
];

const [node, , filename] = process.argv;
const script = new Script(readFileSync(filename, "utf8"), { filename });
for (const command of REHEARSALS) {
  process.argv = [node, filename, ...command.split(" ")];
  script.runInThisContext()(process.getBuiltinModule);
  // A command waits for nothing but its own promises.
  await setImmediate();
}
writeFileSync(`${filename}.cache`, script.createCachedData());
