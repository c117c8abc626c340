import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { InputError, SizelabError } from "@sizelab/numerics";
import { createJiti } from "jiti";

/** sizelab's own modules, so that a file anywhere on disk can import them and share their classes. */
async function ownModules(): Promise<Record<string, unknown>> {
  return {
    sizelab: await import("../public.ts"),
    "sizelab/analysis": await import("@sizelab/analysis/public"),
    "sizelab/characteristics": await import("@sizelab/characteristics/public"),
    "sizelab/classicMethods": await import("@sizelab/classicMethods/public"),
    "sizelab/continuation": await import("@sizelab/continuation/public"),
    "sizelab/delayLaguerre": await import("@sizelab/delayLaguerre/public"),
    "sizelab/model": await import("@sizelab/model/public"),
    "sizelab/numerics": await import("@sizelab/numerics/public"),
    "sizelab/pdeCollocation": await import("@sizelab/pdeCollocation/public"),
    "sizelab/renewal": await import("@sizelab/renewal/public"),
    "sizelab/report": await import("@sizelab/report/public"),
    "sizelab/verification": await import("@sizelab/verification/public"),
  };
}

/** Runs a TypeScript or JavaScript file, and returns its export called `name`, its default export or its only one. */
export async function importValue(file: string, name: string): Promise<unknown> {
  if (!existsSync(file)) throw new InputError("unreadable-file", "There is no such file.", { file });
  const jiti = createJiti(import.meta.url, {
    virtualModules: await ownModules(),
    fsCache: false,
    interopDefault: false,
  });
  let exports: Record<string, unknown>;
  try {
    exports = { ...(await jiti.import<object>(resolve(file))) };
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    const code = error instanceof SizelabError ? error.code : "module-failed";
    throw new InputError(code, `The file did not load: ${message.split("\n")[0].trim()}`, {
      file,
      ...placeIn(file, error),
    });
  }
  const values = Object.values(exports);
  const value = exports[name] ?? exports.default ?? (values.length > 1 ? exports : values[0]);
  if (value === undefined)
    throw new InputError("no-export", `The file exports nothing. Write "export default" before the ${name}.`, { file });
  return value;
}

function placeIn(file: string, error: unknown): { line?: number; column?: number } {
  const trace = error instanceof Error ? `${error.message}\n${error.stack}` : "";
  const [, line, column] = /^:(\d+):(\d+)/.exec(trace.split(resolve(file))[1] ?? "") ?? [];
  return line ? { line: Number(line), column: Number(column) } : {};
}
