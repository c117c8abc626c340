import { expect, onTestFinished, test, vi } from "vitest";
import { runSchedule, workerCount } from "../src/run/schedule.ts";

const tasks = Array.from({ length: 100 }, (_, k) => ({ id: `suite/${k}`, cost: 1 }));

test("there are three workers at most on any machine, unless more are asked for", () => {
  expect([1, 2, 64].map((cores) => workerCount(tasks, cores, undefined))).toEqual([1, 2, 3]);
  expect(workerCount(tasks, 64, "16")).toBe(16);
  expect(() => workerCount(tasks, 64, "all")).toThrow('SIZELAB_WORKERS is "all"');
});

test("no worker is started that could not shorten the run", () => {
  expect(workerCount([{ id: "suite/long", cost: 100 }, ...tasks], 64, "16")).toBe(2);
  expect(workerCount([], 64, undefined)).toBe(1);
});

test("a method that always hangs is given up on, and the tasks that are left fail", async () => {
  vi.stubEnv("SIZELAB_WORKERS", "1");
  onTestFinished(() => vi.unstubAllEnvs());
  const hanging = { run: vi.fn(async () => ({ findings: {}, seconds: 1, timedOut: true })), stop() {} };
  const outcomes = [];
  const finished = (_, outcome) => outcomes.push(outcome);
  await runSchedule({ settings: { depth: "quick" }, tasks, timeout: 1, finished }, hanging);
  expect(hanging.run).toHaveBeenCalledTimes(8);
  expect(outcomes).toHaveLength(tasks.length);
  expect(outcomes.at(-1).findings.checks).toMatchObject([
    { status: "fail", detail: expect.stringContaining("not started") },
  ]);
});
