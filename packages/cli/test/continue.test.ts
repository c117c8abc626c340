import { collocationMethod } from "@sizelab/analysis";
import { builtInModel } from "@sizelab/model";
import { expect, test } from "vitest";
import { boundaryCommand } from "../src/commands/boundary.ts";
import { continueCommand } from "../src/commands/continue.ts";
import { jsonText, summaryText } from "../src/print.ts";

const input = { model: builtInModel("stem-cells"), method: collocationMethod(), resolution: 8, progress() {} };
const range = { name: "p", from: 1.1, to: 2.7 };
const isRectangular = ({ columns, rows }) => rows.length > 0 && rows.every((row) => row.length === columns.length);

test("continue gives the public fields, and names its method", () => {
  const output = continueCommand(input, { range, cycles: false });
  const json = JSON.parse(jsonText(output.json));
  expect(json).toMatchObject({
    method: "collocation",
    resolution: 8,
    branches: [{ trivial: true }, { trivial: false }],
  });
  const number = expect.any(Number);
  expect(json.bifurcations).toMatchObject(
    ["branch", "hopf"].map((type) => ({
      type,
      parameters: { p: number },
      environment: { v: number, w: number },
      birthRate: number,
      frequency: number,
      errorEstimate: number,
    })),
  );
  expect(summaryText(output.summary())).toMatch(/collocation, n = 8.*branch +1\.25 .*hopf +2\.57/s);
  expect(isRectangular(output.table())).toBe(true);
  expect(output.figures()).toHaveLength(3);
});

test("with cycles, the orbits join the JSON, the table and the plot", () => {
  const output = continueCommand(input, { range, cycles: true });
  expect(output.json.cycles.branches[0].orbits.length).toBeGreaterThan(1);
  expect(isRectangular(output.table())).toBe(true);
  expect([...new Set(output.table().rows.map(([kind]) => kind))]).toEqual(["steady", "orbit"]);
  expect(output.figures()[0].series.some(({ name }) => name.includes("orbits"))).toBe(true);
});

test("boundary gives curves of points with both parameters, over shaded regions", () => {
  const output = boundaryCommand(input, { ranges: [range, { name: "muV", from: 1, to: 2 }] });
  const { curves } = JSON.parse(jsonText(output.json));
  expect(curves.map(({ type }) => type)).toEqual(["branch", "hopf"]);
  for (const { parameters } of curves[0].points)
    expect(parameters).toEqual({ p: expect.closeTo(1.25, 9), muV: expect.any(Number) });
  expect(isRectangular(output.table())).toBe(true);
  const shaded = output.figures()[0].series.filter(({ kind }) => kind === "region");
  expect(shaded.map(({ name }) => name)).toEqual(["extinct", "stable", "oscillating"]);
});
