import { spawnSync } from "node:child_process";
import { resolve } from "node:path";

/** The built command. `npm test` builds it first. */
export const BIN = resolve("dist/bin.js");

/** Runs a program to its end, without the job summary that GitHub Actions would have it append to. */
export function run(program, args, cwd) {
  const env = { ...process.env, GITHUB_STEP_SUMMARY: "" };
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: 280_000,
  });
  return { status, stdout, stderr };
}

export function sizelab(line, cwd) {
  return run(process.execPath, [BIN, ...line.split(" ")], cwd);
}
