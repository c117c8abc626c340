// The parts of the build that serve packages/cli/src/quickStart.ts.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** What the quick start never reaches. The last is commander's, for commands that are programs of their own. */
const LEFT_OUT = /\/(commands\/(verify|bench|merge|newMethod)\.ts|module\.ts|report\/svg)$|^node:child_process$/;
const EMPTY = "\0left-out";

export const leaveOutTheRest = {
  name: "leave-out-the-rest",
  resolveId: { order: "pre", handler: (source) => (LEFT_OUT.test(source) ? EMPTY : null) },
  load: (id) => (id === EMPTY ? "module.exports = {};" : null),
};

/** The script's value is a function of `require`, as Node makes of a module. */
export const asFunction = { postBanner: "(function (require) {", postFooter: "})" };

/** The commands work without the bytecode, and it is for the checks to say what is wrong, so this cannot fail the build. */
export function saveBytecode(script) {
  const rehearsal = fileURLToPath(new URL("saveBytecode.mjs", import.meta.url));
  spawnSync(process.execPath, [rehearsal, script], { stdio: ["ignore", "ignore", "inherit"], timeout: 30_000 });
}
