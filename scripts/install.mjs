// Installs the dependencies, development ones included, unless they are there already.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

const read = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));

/** Whether every package that the lock file requires on all platforms is there, in its locked version. */
function isInstalled() {
  return Object.entries(read("package-lock.json").packages)
    .filter(([path, entry]) => path.startsWith("node_modules/") && !entry.optional)
    .every(
      ([path, entry]) =>
        existsSync(join(root, path, "package.json")) &&
        (entry.link || read(`${path}/package.json`).version === entry.version),
    );
}

/** Runs a program in the repository, and ends this one if it fails. Its output goes to stderr or stdout, as asked. */
export function run(program, args, { env = {}, output = 1 } = {}) {
  const options = {
    cwd: root,
    env: { ...process.env, ...env },
    stdio: [0, output, 2],
    shell: process.platform === "win32",
  };
  const { status } = spawnSync(program, args, options);
  if (status !== 0) process.exit(status ?? 1);
}

if (!isInstalled()) {
  console.error("Installing dependencies…");
  // Under `npm pack` or `npm install --global`, the outer npm's settings would leak into this one.
  run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-global", "--no-dry-run", "--prefix", "."], {
    output: 2,
  });
}
