import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, normalize } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { BUNDLED } from "../tsdown.config.ts";

const SOLVERS = ["characteristics", "renewal", "pdeCollocation", "delayLaguerre", "continuation"];
const CHECKED = ["numerics", "model", ...SOLVERS, "analysis"];

/** What each package may import. docs/architecture.md gives the reasons. */
const ALLOWED = {
  numerics: [],
  model: ["numerics"],
  continuation: ["numerics"],
  characteristics: ["numerics", "model"],
  renewal: ["numerics", "model", "characteristics"],
  pdeCollocation: ["numerics", "model"],
  delayLaguerre: ["numerics", "model"],
  analysis: ["numerics", "model", ...SOLVERS],
  verification: CHECKED,
  classicMethods: ["numerics", "model", "verification"],
  report: ["numerics", "analysis", "verification"],
  benchmarks: [...CHECKED, "verification", "classicMethods"],
  cli: [...CHECKED, "verification", "classicMethods", "benchmarks", "report"],
};
const MAY_USE_NODE = ["benchmarks", "cli"];

const folderOf = (name) => (name === "benchmarks" ? name : join("packages", name));
const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

function sourcesOf(name) {
  const folder = join(folderOf(name), "src");
  return readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => join(folder, file));
}

function importsOf(name) {
  return sourcesOf(name).flatMap((file) =>
    ts.preProcessFile(readFileSync(file, "utf8")).importedFiles.map(({ fileName }) => ({ file, target: fileName })),
  );
}

test("every package has its place in the layers, and a README", () => {
  expect([...readdirSync("packages"), "benchmarks"].sort()).toEqual(Object.keys(ALLOWED).sort());
  expect(Object.keys(ALLOWED).filter((name) => !existsSync(join(folderOf(name), "README.md")))).toEqual([]);
});

test.each(Object.keys(ALLOWED))("%s imports only from the layers below it, and declares what it imports", (name) => {
  const used = [...new Set(importsOf(name).flatMap(({ target }) => /^@sizelab\/(\w+)/.exec(target)?.[1] ?? []))];
  expect(used.filter((other) => !ALLOWED[name].includes(other))).toEqual([]);
  expect(Object.keys(manifestOf(folderOf(name)).dependencies ?? {}).sort()).toEqual(
    used.map((other) => `@sizelab/${other}`).sort(),
  );
});

test.each(Object.keys(ALLOWED))("%s reaches no other package's code by a relative path", (name) => {
  const escaping = importsOf(name).filter(
    ({ file, target }) =>
      /^\..*\.ts$/.test(target) && !normalize(join(dirname(file), target)).startsWith(folderOf(name)),
  );
  expect(escaping).toEqual([]);
});

test.each(Object.keys(ALLOWED).filter((name) => !MAY_USE_NODE.includes(name)))(
  "%s uses no Node API and prints nothing",
  (name) => {
    expect(importsOf(name).filter(({ target }) => target.startsWith("node:"))).toEqual([]);
    expect(sourcesOf(name).filter((file) => /\b(process|console|Buffer)\.\w/.test(readFileSync(file, "utf8")))).toEqual(
      [],
    );
  },
);

test("the root package lists or bundles exactly the third-party packages that the source imports", () => {
  const imported = Object.keys(ALLOWED)
    .flatMap(importsOf)
    .flatMap(({ target }) => /^(?!node:|@sizelab|\.)(@[^/]+\/)?[^/]+/.exec(target)?.[0] ?? []);
  expect([...new Set(imported)].sort()).toEqual([...Object.keys(manifestOf(".").dependencies), ...BUNDLED].sort());
});
