import fc from "fast-check";
import { expect, test } from "vitest";
import { shadesOf } from "../src/plot/shading.ts";
import { thinLine } from "../src/plot/thin.ts";
import { chooseTicks } from "../src/plot/ticks.ts";
import { renderSvg } from "../src/svg.ts";
import { sampleFigures } from "./sampleFigures.ts";

const figureOf = (points, kind = "line", scale = "linear") => ({
  id: "figure",
  title: "Title",
  x: { label: "x", scale },
  y: { label: "y", scale },
  series: [{ name: "series", kind, points }],
});
const labels = (domain, log) =>
  chooseTicks(domain, log)
    .map(({ label }) => label)
    .join(" ");

test("several figures make one SVG element, with each series and the shading in a legend", async () => {
  const svg = await renderSvg(sampleFigures);
  expect(svg.match(/<svg/g)).toHaveLength(1);
  for (const text of ["method number 8", "N⁻²", "Hopf", "unstable", "density (1/mm)"])
    expect(svg).toContain(`>${text}</text>`);
  expect(svg).toContain("1 point at or below zero");
});

test("ticks are round numbers, and powers of ten on a long logarithmic axis", () => {
  expect(labels([-0.21, 0.5], false)).toBe("−0.2 −0.1 0 0.1 0.2 0.3 0.4 0.5");
  expect(labels([5, 51], true)).toBe("5 10 20 50");
  expect(labels([1e-15, 2], true)).toBe("10⁻¹⁴ 10⁻¹² 10⁻¹⁰ 10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰");
});

test("thinning keeps the ends, the extremes and the breaks of a line", () => {
  const spikes = new Map([
    [12_345, 9],
    [77_777, -9],
  ]);
  const points = Array.from({ length: 100_000 }, (_, i) => (i === 50_500 ? null : [i, spikes.get(i) ?? Math.sin(i)]));
  const kept = thinLine(points, (x) => Math.floor(x / 1000));
  expect(kept.length).toBeLessThanOrEqual(4 * 101 + 1);
  expect(kept).toEqual(expect.arrayContaining([points[0], [12_345, 9], null, [77_777, -9], points.at(-1)]));
});

test("a series of 300,000 points gives a small file", async () => {
  const svg = await renderSvg([figureOf(Array.from({ length: 300_000 }, (_, i) => [i, Math.sin(i)]))]);
  expect(svg.length).toBeLessThan(100_000);
});

test("any numbers on any axes give a drawing without NaN", async () => {
  const points = fc.array(fc.option(fc.tuple(fc.double(), fc.double())), { maxLength: 4 });
  const kinds = fc.constantFrom("line", "dots", "lineWithDots", "guide", "region", "markers");
  await fc.assert(
    fc.asyncProperty(points, kinds, fc.constantFrom("linear", "log"), async (...parts) => {
      expect(await renderSvg([figureOf(...parts)])).not.toMatch(/NaN|Infinity|undefined/);
    }),
  );
});

test("shading spends its steps on the usual values, not on a spike or on round-off below zero", () => {
  const levels = (row) => {
    const shading = { label: "m", x: Array.from({ length: row.length + 1 }, (_, i) => i), y: [0, 1], values: [row] };
    return shadesOf({ ...figureOf([]), shading })
      .levels.map(({ label }) => label)
      .join(" ");
  };
  expect(levels([-1e-17, 345, ...Array.from({ length: 200 }, (_, i) => i / 200)])).toBe("0 0.2 0.4 0.6 0.8 1 345");
  expect(levels([0, 0])).toBe("−1 −0.5 0 0.5 1");
  expect(levels([Number.NaN])).toBe("0 0.2 0.4 0.6 0.8 1");
});
