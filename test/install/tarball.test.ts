import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json";
import { scratch } from "../../packages/cli/test/scratch.ts";
import { expectWorking, projectWith, succeed } from "./project.ts";

test("the tarball packed from a fresh clone installs, verifies, loads plug-ins and has types", () => {
  const folder = scratch();
  succeed(["git", "clone", "--quiet", resolve("."), "clone"], folder);
  succeed("npm pack --pack-destination ..", join(folder, "clone"));
  expect(succeed("git status --porcelain", join(folder, "clone"))).toBe("");
  const project = projectWith(join(folder, `sizelab-${manifest.version}.tgz`), folder);
  expectWorking(project, "verify");
  expect(readFileSync(join(project, "node_modules/sizelab/schemas/model.schema.json"), "utf8")).toContain("growth");
});
