import { collocationMethod } from "@sizelab/analysis";
import { builtInModel, createModel } from "@sizelab/model";
import { expect, test } from "vitest";
import { equilibriumCommand } from "../src/commands/equilibrium.ts";
import { jsonText, summaryText } from "../src/print.ts";

const run = (model, method, resolution) => equilibriumCommand({ model, method, resolution, progress() {} });

test("the JSON lists the trivial states too, with the public fields and the rightmost root first", () => {
  const { equilibria, method } = JSON.parse(jsonText(run(builtInModel("daphnia")).json));
  expect(method).toBe("renewal");
  expect(equilibria.map((state) => state.environment.S)).toEqual([0, 1, expect.closeTo(0.24938, 5)]);
  expect(equilibria[2]).toMatchObject({
    birthRate: expect.closeTo(0.0032426, 7),
    integrals: { grazing: expect.closeTo(0.0936, 4) },
    R0: expect.closeTo(1, 12),
    stable: false,
  });
  expect(equilibria[1].roots.map((root) => Math.sign(root.re))).toEqual([1, -1]);
});

test("a model with no positive steady state gets that answer with R0, and still a table and a figure", () => {
  const output = run(builtInModel("daphnia").withParameters({ xmax: 3.5 }));
  expect(output.incomplete).toBeUndefined();
  expect(summaryText(output.summary())).toMatch(/No positive steady state.*R0 = 0\.5154.*dies out/);
  expect(output.table().rows).toHaveLength(2);
  expect(output.figures().map((figure) => figure.id)).toEqual(["steady-roots"]);
});

test("an infinite R0 and an unknown verdict are null in the JSON, with a note", () => {
  const immortal = (fertility) => createModel({ size: { birth: 0, max: 1 }, growth: "1 - x", mortality: 0, fertility });
  const first = (model) => JSON.parse(jsonText(run(model).json)).equilibria[0];
  expect(first(immortal("x"))).toMatchObject({ R0: null, stable: false, note: expect.stringMatching(/infinite/) });
  expect(first(immortal(0))).toMatchObject({ R0: 0, stable: null, note: expect.stringMatching(/never die/) });
});

test.each([undefined, collocationMethod()])("the table holds the steady distribution of the stem cells", (method) => {
  const output = run(builtInModel("stem-cells"), method, 4);
  // Nobody dies and growth is 1/2 at every size, so m̄ = 0.14/0.5.
  for (const [, size, density, cumulative] of output.table().rows) {
    expect(density).toBeCloseTo(0.28, 8);
    expect(cumulative).toBeCloseTo(0.28 * (size - 1), 10);
  }
  expect(output.table().rows.length).toBeGreaterThan(100);
  expect(output.figures()).toHaveLength(method ? 3 : 4);
});

test("--n is said to have no effect on the exact equations, but counts for a method that only shares their name", () => {
  const said = [];
  const input = { model: builtInModel("daphnia"), resolution: 10, progress: (message) => said.push(message) };
  expect(equilibriumCommand({ ...input, method: { ...collocationMethod(), name: "renewal" } }).json.resolution).toBe(
    10,
  );
  expect(said).toEqual([]);
  equilibriumCommand(input);
  expect(said).toEqual([expect.stringMatching(/--n has no effect.*--method collocation/)]);
});
