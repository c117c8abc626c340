import { expect, test } from "vitest";
import { workerCount } from "../src/run/schedule.ts";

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
