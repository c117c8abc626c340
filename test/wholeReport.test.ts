import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import {
  chromiumPath,
  launch,
  misplacedLabels,
  NO_BROWSER,
  open,
  sidewaysOverflow,
} from "../packages/report/test/browser.ts";
import { readResults } from "../packages/verification/src/results/read.ts";
import type { Results } from "../packages/verification/src/results/results.ts";

let folder: string;
let results: Results;

beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "sizelab-"));
  const env = { ...process.env, GITHUB_STEP_SUMMARY: "" };
  spawnSync(process.execPath, ["dist/bin.js", "verify", "--out", folder], { env, stdio: "ignore" });
  results = readResults(readFileSync(join(folder, "results.json"), "utf8"), "results.json");
});
afterAll(() => rmSync(folder, { recursive: true }));

test("every check of a whole run passes", () => {
  expect(results.checks.filter(({ status }) => status === "fail")).toEqual([]);
  expect(results.tasks.map(({ id }) => id)).toEqual(results.plan);
});

test("tasks, checks, claims, timings and figures each have an id of their own", () => {
  const { tasks, checks, claims, timings, studies } = results;
  for (const list of [tasks, checks, claims, timings, studies.flatMap(({ figures = [] }) => figures)]) {
    expect(list).not.toEqual([]);
    expect(list.map(({ id }) => id).filter((id, index, ids) => ids.indexOf(id) !== index)).toEqual([]);
  }
});

test("the real report has no error, request or overlapping label, and fits a phone", async ({ skip }) => {
  skip(!chromiumPath, NO_BROWSER);
  const browser = await launch();
  onTestFinished(() => browser.close());
  const { page, trouble } = await open(browser, pathToFileURL(join(folder, "index.html")).href, 360);
  for (const suite of await page.locator("details:not([open]) summary").elementHandles()) await suite.click();
  expect(await page.locator("svg").count()).toBe(results.studies.flatMap(({ figures = [] }) => figures).length);
  expect(await sidewaysOverflow(page)).toBe(0);
  await page.setViewportSize({ width: 1280, height: 900 });
  expect([...trouble, ...(await misplacedLabels(page))]).toEqual([]);
});
