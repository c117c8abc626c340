import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { suitsQuickStart } from "../packages/cli/src/quickStart.ts";
import { scratch } from "../packages/cli/test/scratch.ts";
import { BIN, run, sizelab } from "./support/sizelab.ts";

const COMMAND = "continue daphnia --vary xmax=3.5:6 --method collocation --n 8 --json";

test.each([
  ["equilibrium model.yaml --csv out.csv", true],
  ["equilibrium model.ts", false],
  ["equilibrium daphnia --method=mine.MJS", false],
  ["equilibrium daphnia --plot=out.svg", false],
  ["verify", false],
])("whether `%s` can do without plots and users' modules: %s", (line, expected) => {
  expect(suitsQuickStart(line.split(" "))).toBe(expected);
});

test("the quick start gives the answer of the ordinary one", () => {
  const quick = sizelab(COMMAND);
  expect(quick.status, quick.stderr).toBe(0);
  expect(sizelab(`${COMMAND} --plot out.svg`, scratch()).stdout).toBe(quick.stdout);
});

test("the Node that built the bytecode accepts it", () => {
  const check = `
    const read = (end) => fs.readFileSync(process.argv[1] + end);
    new vm.Script(String(read("")), { cachedData: read(".cache") }).cachedDataRejected`;
  expect(run(process.execPath, ["-p", check, join(dirname(BIN), "quickStart.cjs")]).stdout.trim()).toBe("false");
});

test("bytecode that is cut short or missing changes no answer", () => {
  const folder = scratch({ "package.json": '{ "type": "module" }' });
  cpSync(dirname(BIN), folder, { recursive: true });
  const cache = join(folder, "quickStart.cjs.cache");
  const answer = () => run(process.execPath, [join(folder, "bin.js"), ...COMMAND.split(" ")]);
  const expected = sizelab(COMMAND);
  writeFileSync(cache, readFileSync(cache).subarray(0, 5000));
  expect(answer()).toEqual(expected);
  rmSync(cache);
  expect(answer()).toEqual(expected);
});
