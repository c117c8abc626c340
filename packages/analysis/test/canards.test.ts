import { expect, test } from "vitest";
import { ode } from "./ode.ts";
import { diagramOf, near } from "./orbitDiagram.ts";

// Van der Pol's oscillator has one cycle, which is stable, for every |p| < 1.
test.each([0.00633, 0.00311])("the jitter of a canard makes no fold, at a ratio of time scales of %s", (ratio) => {
  const { spans, bifurcations } = diagramOf(
    ode({ p: 0 }, { x: `(y - x^3/3 + x)/${ratio}`, y: "p - x" }),
    "p",
    -1.5,
    1.5,
  );
  expect([spans, bifurcations]).toEqual([[[...near([-1, 1], 3), "hopf"]], []]);
});

test.each([
  [0.0452, 0.379],
  [0.012, 0.66],
  [0.00957, 1.37],
])("a variable that only follows a canard changes nothing, at %s and %s", (ratio, decay) => {
  const model = ode({ p: 0 }, { x: `(y - x^3/3 + x)/${ratio}`, y: "p - x", z: `x - ${decay}*z` });
  const { spans, branches, bifurcations, incomplete } = diagramOf(model, "p", -1.5, 1.5);
  expect([spans, bifurcations, incomplete]).toEqual([[[...near([-1, 1], 3), "hopf"]], [], undefined]);
  for (const { period, multipliers, multipliersReliable, stable } of branches[0].orbits) {
    const misses = multipliers.map(({ re, im }) => Math.hypot(re - Math.exp(-decay * period), im));
    expect([stable, !multipliersReliable || Math.min(...misses) < 0.01]).toEqual([true, true]);
  }
});

test("both folds of a symmetric pair of canards are folds, though the determinant is noise", () => {
  const model = ode({ p: 0 }, { u: "u - u^3/3 - v + p", v: "0.00312*(u + 0.126 - 0.681*v)" });
  const { bifurcations, places, incomplete } = diagramOf(model, "p", -2, 3);
  const [first, second] = places("cycle-fold");
  expect([bifurcations.length, (first + second) / 2, incomplete]).toEqual([
    2,
    expect.closeTo(0.126 / 0.681, 6),
    undefined,
  ]);
});

test("a slow canard of the Oregonator is no homoclinic loop", () => {
  const model = ode({ p: 1 }, { x: "(x*(1 - x) + p*z*(0.00014 - x)/(0.00014 + x))/0.0155", z: "x - z" });
  expect(diagramOf(model, "p", 0.2, 3).spans.map(([, , end]) => end)).toEqual(["hopf"]);
});
