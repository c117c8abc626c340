// A model command is often over in less time than Node takes to load and compile it from modules. So the build also
// puts those commands into one script, and saves the bytecode that V8 made of it (scripts/quickStart.mjs).
import { isModule } from "./load/isModule.ts";

const COMMANDS = ["equilibrium", "continue", "boundary", "cycle", "simulate", "export"];

/** The script has no plots. Nor can it load a user's module, which has to share the library's copy of each class. */
export function suitsQuickStart(args: readonly string[]): boolean {
  // Node 21 and the first releases of 22 lack this.
  if (!process.getBuiltinModule) return false;
  return COMMANDS.includes(args[0]) && !args.some((arg) => isModule(arg) || arg.startsWith("--plot"));
}

export function runQuickly(): void {
  // An import would also load all that these modules export lazily.
  const { existsSync, readFileSync } = process.getBuiltinModule("node:fs");
  const { Script } = process.getBuiltinModule("node:vm");
  const filename = `${import.meta.dirname}/quickStart.cjs`;
  // V8 refuses the bytecode of another version or of other flags, and then compiles the script as usual.
  const cachedData = existsSync(`${filename}.cache`) ? readFileSync(`${filename}.cache`) : undefined;
  new Script(readFileSync(filename, "utf8"), { filename, cachedData }).runInThisContext()(process.getBuiltinModule);
}
