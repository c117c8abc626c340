import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { test } from "vitest";
import { scratch } from "../../packages/cli/test/scratch.ts";
import { expectWorking, projectWith, succeed } from "./project.ts";

test("a git URL installs, runs workers with a plug-in, and has types", () => {
  const project = projectWith(`git+${pathToFileURL(resolve("."))}`, scratch());
  succeed("npx sizelab new-method first.ts", project);
  expectWorking(project, "verify --method first.ts");
});
