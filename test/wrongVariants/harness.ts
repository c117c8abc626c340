import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdir, mkdtemp, readFile, rm } from "node:fs/promises";
import { isAbsolute, join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { rawImports } from "../../scripts/rawImports.mjs";
import type { WrongVariant } from "./variant.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** Inside the repository, so that a bundle finds the third-party packages. */
const CACHE = join(ROOT, ".cache");
const TIME_LIMIT_SECONDS = 120;

export const SEED = 1;

async function alteredSource({ file, find, replace }: WrongVariant): Promise<string> {
  const parts = (await readFile(join(ROOT, file), "utf8")).split(find);
  if (parts.length !== 2) throw new Error(`${file} has ${parts.length - 1} occurrences, not one, of: ${find}`);
  return parts.join(replace);
}

async function bundle(directory: string, variant?: WrongVariant): Promise<string> {
  const altered = variant && (await alteredSource(variant));
  const path = variant && join(ROOT, variant.file);
  let used = false;
  const mistake = {
    name: "wrong-variant",
    load(id: string) {
      used ||= id === path;
      return id === path ? altered : null;
    },
  };
  const file = join(directory, "tasks.mjs");
  await build({
    cwd: ROOT,
    input: "test/wrongVariants/runTasks.ts",
    platform: "node",
    logLevel: "silent",
    external: (source) => !isAbsolute(source) && !/^(\.|@sizelab\/)/.test(source),
    plugins: [mistake, rawImports],
    output: { file, codeSplitting: false },
  });
  if (variant && !used) throw new Error(`No task imports ${variant.file}.`);
  return file;
}

async function runChild(file: string, tasks: readonly string[]) {
  const child = fork(file, [String(SEED), ...tasks], {
    execArgv: [],
    stdio: ["ignore", "ignore", "pipe", "ipc"],
    timeout: 1000 * TIME_LIMIT_SECONDS,
  });
  const messages = [];
  child.on("message", (message) => messages.push(message));
  const [errors] = await Promise.all([text(child.stderr), once(child, "close")]);
  if (messages.length > 0) return messages[0];
  throw new Error(child.killed ? `The tasks did not finish in ${TIME_LIMIT_SECONDS} s.` : errors);
}

/** The checks of some tasks, run in a process of their own on the sources with one mistake, or with none. */
export async function checksOf(tasks: readonly string[], variant?: WrongVariant) {
  await mkdir(CACHE, { recursive: true });
  const directory = await mkdtemp(join(CACHE, "variant-"));
  try {
    return await runChild(await bundle(directory, variant), tasks);
  } finally {
    await rm(directory, { recursive: true });
  }
}
