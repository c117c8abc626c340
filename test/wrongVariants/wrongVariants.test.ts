import { basename } from "node:path";
import { describe, expect, test } from "vitest";
import { checksOf, SEED } from "./harness.ts";

const MATRIX = "../../benchmarks/src/wrongVariants/matrix.json";

const areas = Object.entries(import.meta.glob("./variants/*.ts", { eager: true, import: "variants" }))
  .map(([path, variants]) => ({ area: basename(path, ".ts"), variants }))
  .sort((a, b) => (a.area < b.area ? -1 : 1));
const allVariants = areas.flatMap(({ variants }) => variants);

const runs = new Map();
const once = (key, run) => runs.get(key) ?? runs.set(key, run()).get(key);
const checksAgainst = (variant) => once(variant, () => checksOf(variant.tasks, variant));
const checksUnchanged = (variants) =>
  once(variants, () => checksOf([...new Set(variants.flatMap(({ tasks }) => tasks))]));

const failures = (checks) => checks.filter(({ status }) => status === "fail");

for (const { area, variants } of areas) {
  describe.concurrent(`${area}:`, () => {
    test("the tasks pass on the sources as they are", async ({ expect }) => {
      expect(failures(await checksUnchanged(variants))).toEqual([]);
    });

    for (const variant of variants) {
      test(`${variant.id} is caught`, async ({ expect }) => {
        const checks = await checksAgainst(variant);
        const seen = checks.map(({ id, measured, tolerance }) => `${id}: ${measured} against ${tolerance}`);
        expect(failures(checks), seen.join("\n")).not.toEqual([]);
        // A replacement that names something which does not exist fails any check, and so proves nothing.
        for (const { detail = "" } of failures(checks)) expect(detail).not.toMatch(/is not defined|is not a function/);
      });
    }
  });
}

describe("the harness", () => {
  const variant = { file: "packages/numerics/src/findRoot.ts", replace: "", tasks: [] };

  test("refuses text that does not occur exactly once", async () => {
    await expect(checksOf([], { ...variant, find: "no such text" })).rejects.toThrow("has 0 occurrences");
    await expect(checksOf([], { ...variant, find: "const" })).rejects.toThrow("occurrences, not one");
  });

  test("refuses a task that does not exist", async () => {
    await expect(checksOf(["no/such-task"])).rejects.toThrow('There is no task "no/such-task"');
  });

  test("has at least 25 variants, each with its own id", () => {
    expect(allVariants.length).toBeGreaterThanOrEqual(25);
    expect(new Set(allVariants.map(({ id }) => id)).size).toBe(allVariants.length);
  });
});

test("the matrix in the report is current (update it with: npx vitest run test/wrongVariants --update)", async () => {
  // A check that fails anyway would be credited with every mistake.
  for (const area of areas) expect(failures(await checksUnchanged(area.variants))).toEqual([]);
  const variants = [];
  for (const variant of allVariants) {
    const checks = Object.fromEntries((await checksAgainst(variant)).map(({ id, status }) => [id, status]));
    variants.push({ id: variant.id, mistake: variant.mistake, file: variant.file, checks });
  }
  await expect(`${JSON.stringify({ seed: SEED, variants }, null, 2)}\n`).toMatchFileSnapshot(MATRIX);
});
