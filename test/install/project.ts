import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect } from "vitest";
import manifest from "../../package.json";
import { run } from "../support/sizelab.ts";

// The tests beside this file install the last commit, as a stranger would get it.

const subpaths = Object.keys(manifest.exports)
  .filter((key) => /^\.(\/\w+)?$/.test(key))
  .map((key) => `sizelab${key.slice(1)}`);

export function succeed(line, cwd) {
  const [program, ...args] = Array.isArray(line) ? line : line.split(" ");
  const { status, stdout, stderr } = run(program, args, cwd);
  expect(status, `${line}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

export function projectWith(source, folder) {
  const project = join(folder, "project");
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  succeed(["npm", "install", "--prefer-offline", source], project);
  return project;
}

/** Workers load a plug-in and write a report, and every subpath imports, with types. */
export function expectWorking(project) {
  succeed("npx sizelab new-method mine.ts", project);
  const { checks } = JSON.parse(
    succeed("npx sizelab verify --method mine.ts --only method-mine/closed --out mine --json", project),
  );
  expect(checks.filter(({ status }) => status === "pass").length).toBeGreaterThan(1);
  expect(existsSync(join(project, "mine/index.html"))).toBe(true);

  const imports = subpaths
    .map(
      (path, i) =>
        `import * as m${i} from "${path}";\nif (Object.keys(m${i}).length === 0) throw new Error("${path}");\n`,
    )
    .join("");
  writeFileSync(join(project, "all.js"), imports);
  succeed("node all.js", project);
  // Without types the import would be `any`, and the expected error would be missing.
  writeFileSync(join(project, "all.ts"), `${imports}// @ts-expect-error\nm0.loadModel(1);\n`);
  const options = "--strict --noEmit --module nodenext --target es2023 all.ts mine.ts";
  succeed([resolve("node_modules/.bin/tsc"), ...options.split(" ")], project);
}
