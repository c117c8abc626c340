import { createModel } from "@sizelab/model";
import { expect, test } from "vitest";
import { traceBoundaries } from "../src/boundaries/traceBoundaries.ts";
import { continueModel } from "../src/branches/continueModel.ts";

const ode = (parameters, rates) =>
  createModel({
    parameters,
    environment: Object.fromEntries(Object.entries(rates).map(([name, rate]) => [name, { rate, initial: 0.5 }])),
  });
const diagramOf = (rates) => continueModel(ode({ p: 1 }, rates), { name: "p", from: 0.5, to: 8 });
const near = (value) => expect.closeTo(value, 9);
const placesOf = ({ bifurcations }, type) =>
  bifurcations.filter((point) => point.type === type).map(({ parameters }) => parameters.p);

test("one species stops invading and another starts within a step, and the stable stretch between is found", () => {
  const diagram = diagramOf({ a: "p - a", b: "b*(3.001 - a - b)", c: "c*(a - 3.002 - c)" });
  expect(placesOf(diagram, "branch")).toEqual([near(3.001), near(3.002)]);
  const [alone, ...others] = diagram.branches;
  expect([alone.points.some(({ stable }) => stable), others.length]).toEqual([true, 2]);
});

test("a branch that ends just past another branch point has both, and comes once", () => {
  // Without b, c is p − 3. Then b can invade below p = 3.004.
  const diagram = diagramOf({ a: "p - a", b: "b*(0.004 - c - b)", c: "c*(a - 3 - c - b/2)" });
  expect(placesOf(diagram, "branch")).toEqual([near(3), near(3.002), near(3.004)]);
  expect(diagram.branches).toHaveLength(4);
});

test("a pole in the rate of an absent species is no branch point", () => {
  const diagram = diagramOf({ a: "p - a", b: "b*(1/(a - 2.3)^3 - 1 - b)" });
  const alone = diagram.branches.filter(({ points }) => points.every(({ environment }) => environment.b === 0));
  expect([placesOf(diagram, "branch"), alone.length]).toEqual([[near(3.3)], 1]);
});

test("no step leaves a branch for the one on which its dwindling species is absent", () => {
  const diagram = diagramOf({
    a: "3.68*a*(a/0.209 - 1)*(1 - a/p) - 0.745*a*b - 2.97*a/(1 + 0.277*a^2)*d",
    b: "-0.369*b + 0.28*0.745*a*b - 3.14*b/(1 + 0.378*b + 0.794*c)*c - 0.813*b/(1 + 1.33*b)*e",
    c: "-0.0784*c - 0.0194*c^2 + 0.702*3.14*b/(1 + 0.378*b + 0.794*c)*c - 1.47*(1 - exp(-0.713*c))*d",
    d: "d*(0.59697*a/(1 + 0.277*a^2) - 0.128 + 0.36309*(1 - exp(-0.713*c)) - 3.41*e/(1 + 0.684*d + 0.456*e))",
    e: "e*(0.639831*b/(1 + 1.33*b) + 1.01277*d/(1 + 0.684*d + 0.456*e) - 0.423)",
  });
  expect(diagram.bifurcations.filter(({ status }) => status !== "converged")).toEqual([]);
  expect(placesOf(diagram, "fold")).toEqual([expect.closeTo(0.740057, 5), expect.closeTo(2.029259, 5)]);
});

test("two real roots that meet right beside a fold make no Hopf point", () => {
  const model = ode({ p: 0 }, { e: "1/(1 + exp(10*i - 10.2*e - p)) - e", i: "1/(1 + exp(6.12 - 10*e - 1.73*i)) - i" });
  const { bifurcations } = continueModel(model, { name: "p", from: -6, to: 6 });
  expect(bifurcations.map(({ type }) => type)).toEqual(Array(4).fill("fold"));
});

test("a Hopf point is found where it and a fold take a saddle to a stable state within one step", () => {
  const model = ode(
    { p: 1 },
    {
      a: "2.07*a*(a/0.164 - 1)*(1 - a/p) - 3.63*a*b/(1 + 0.875*a)",
      b: "b*(2.14533*a/(1 + 0.875*a) - 0.113 - 0.163*b)",
    },
  );
  const { bifurcations } = continueModel(model, { name: "p", from: 0.5, to: 8 });
  expect(bifurcations).toMatchObject([
    { type: "fold", parameters: { p: expect.closeTo(3.952783, 5) } },
    { type: "hopf", parameters: { p: expect.closeTo(3.96902048, 7) } }, // Where the trace vanishes, by SciPy.
  ]);
});

test("a fold curve is found on a branch that touches no other", () => {
  const model = ode(
    { p: 1.04, q: 0.2 },
    {
      a: "1.47*a*(a/0.164 - 1)*(1 - a/p) - 3.09*a*b/(1 + 0.267*a^2)",
      b: "b*(1.82619*a/(1 + 0.267*a^2) - q - 0.231*b)",
    },
  );
  const ranges = [
    { name: "p", from: 0.5, to: 8 },
    { name: "q", from: 0.02, to: 0.8 },
  ];
  expect(traceBoundaries(model, { ranges }).curves.map(({ type }) => type)).toContain("fold");
});
