import { builtInModel } from "@sizelab/model";
import { expect, test } from "vitest";
import { cycleCommand } from "../src/commands/cycle.ts";
import { exportCommand } from "../src/commands/export.ts";

const input = (name, changes = {}) => ({
  model: builtInModel(name).withParameters(changes),
  method: undefined,
  resolution: 6,
  progress() {},
});

test("cycle gives the public fields, and one period as a table and as figures", () => {
  const output = cycleCommand(input("daphnia"));
  const near = (value) => expect.closeTo(value, 1);
  expect(output.json).toMatchObject({
    period: near(47.1),
    environment: { S: { min: near(0.01), max: near(0.91) } },
    stable: true,
  });
  expect(output.json.multipliers[0]).toEqual({ re: expect.closeTo(1, 5), im: 0 });
  const { columns, rows } = output.table();
  expect(columns).toEqual(["t", "S", "grazing", "birth rate", "total"]);
  expect(rows.at(-1)).toEqual([output.json.period, ...rows[0].slice(1).map((value) => expect.closeTo(value, 6))]);
  expect([output.figures().length, output.incomplete]).toEqual([3, undefined]);
});

test("cycle makes up no period for a model that comes to rest", () => {
  const { json, incomplete } = cycleCommand(input("stem-cells"));
  expect(json).toMatchObject({ period: null, steadyState: { environment: { v: expect.closeTo(0.08, 8) } } });
  expect(incomplete).toMatch(/settles to a steady state/);
});

test("export starts where a population lives, inside the range", () => {
  const startOf = (changes, from, to) =>
    exportCommand(input("daphnia", changes), { to: "xpp", vary: { name: "xmax", from, to } }).notes[0];
  expect(startOf({}, 3.5, 8)).toMatch(/xmax = 6 at a steady state\./);
  expect(startOf({ xmax: 3.5 }, 3.5, 9.5)).toMatch(/xmax = 4.5 at a steady state\./);
  expect(startOf({}, 3, 3.5)).toMatch(/without a population/);
});

test("export refuses another method", () => {
  expect(() => exportCommand({ ...input("daphnia"), method: { name: "upwind" } }, { to: "auto" })).toThrow(
    /not upwind/,
  );
});
