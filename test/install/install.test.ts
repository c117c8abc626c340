import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import manifest from "../../package.json";
import { scratch } from "../../packages/cli/test/scratch.ts";
import { run } from "../support/sizelab.ts";

// Both tests install the last commit, as a stranger would get it.

const subpaths = Object.keys(manifest.exports)
  .filter((key) => /^\.(\/\w+)?$/.test(key))
  .map((key) => `sizelab${key.slice(1)}`);

function succeed(line, cwd) {
  const [program, ...args] = Array.isArray(line) ? line : line.split(" ");
  const { status, stdout, stderr } = run(program, args, cwd);
  expect(status, `${line}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

function projectWith(source, folder) {
  const project = join(folder, "project");
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  succeed(["npm", "install", "--prefer-offline", source], project);
  return project;
}

function expectWorking(project, verify) {
  const { checks } = JSON.parse(succeed(`npx sizelab ${verify} --json`, project));
  expect(checks.filter(({ status }) => status === "pass").length).toBeGreaterThan(3);
  expect(existsSync(join(project, "reports/latest/index.html"))).toBe(true);

  succeed("npx sizelab new-method mine.ts", project);
  expect(
    JSON.parse(succeed("npx sizelab simulate stem-cells --until 1 --method mine.ts --json", project)).t.at(-1),
  ).toBe(1);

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

test("the tarball packed from a fresh clone installs, verifies, loads plug-ins and has types", () => {
  const folder = scratch();
  succeed(["git", "clone", "--quiet", resolve("."), "clone"], folder);
  succeed("npm pack --pack-destination ..", join(folder, "clone"));
  expect(succeed("git status --porcelain", join(folder, "clone"))).toBe("");
  const project = projectWith(join(folder, `sizelab-${manifest.version}.tgz`), folder);
  expectWorking(project, "verify");
  expect(readFileSync(join(project, "node_modules/sizelab/schemas/model.schema.json"), "utf8")).toContain("growth");
});

test("a git URL installs, runs workers with a plug-in, and has types", () => {
  const project = projectWith(`git+${pathToFileURL(resolve("."))}`, scratch());
  succeed("npx sizelab new-method first.ts", project);
  expectWorking(project, "verify --method first.ts");
});
