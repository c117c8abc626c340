import { expect, test } from "vitest";
import { traceBoundaries } from "../src/boundaries/traceBoundaries.ts";
import { continueModel } from "../src/branches/continueModel.ts";
import { ode } from "./ode.ts";

const diagramOf = (rates) => continueModel(ode({ p: 1 }, rates), { name: "p", from: 0.5, to: 8 });
const near = (value) => expect.closeTo(value, 9);
const placesOf = ({ bifurcations }, type) =>
  bifurcations.filter((point) => point.type === type).map(({ parameters }) => parameters.p);
const speciesOn = ({ points }) =>
  Object.entries(points[points.length >> 1].environment).reduce((all, [name, value]) => (value ? all + name : all), "");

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

/** The rates of two variables whose steady state (1, 1) has the roots re ± iω. */
const spiral = (x, y, re, omega) => ({
  [x]: `(${re})*(${x} - 1) - ${omega}*(${y} - 1)`,
  [y]: `${omega}*(${x} - 1) + (${re})*(${y} - 1)`,
});

test.each([
  ["both are stable", 6.0148, 6.0088],
  ["both are unstable", 6.0088, 6.0148],
  ["they are a millionth apart", 1.022061, 1.02206],
  ["they lie in the last step", 7.99, 7.98],
])("two like pairs cross opposite ways within a step, and between them %s", (_, rising, falling) => {
  const diagram = diagramOf({
    ...spiral("a", "b", `4*(p - ${rising})`, 1),
    ...spiral("c", "d", `1 - exp((p - ${falling})/3)`, 1.01),
  });
  expect(placesOf(diagram, "hopf").sort()).toEqual([rising, falling].sort().map(near));
});

test("a real part that comes to a sharp point crosses twice", () => {
  const diagram = diagramOf(spiral("a", "b", "0.005 - sqrt((p - 4.3)^2 + 0.003^2)", 1));
  expect(placesOf(diagram, "hopf").sort()).toEqual([near(4.296), near(4.304)]);
});

test.each([3e-3, 1e-4])("a Hopf point is found %s from the branch point at which its branch ends", (gap) => {
  const diagram = diagramOf({ e: "p - e", s: "s*(e - 2.3 - s)", ...spiral("a", "b", `s - ${gap}`, 1) });
  expect(placesOf(diagram, "hopf")).toEqual([near(2.3 + gap)]);
});

test("a fold is found right beside the branch point at which its branch ends", () => {
  const diagram = diagramOf({ e: "p - e", s: "s*(e - 2.3 + 0.002*s - s^2)" });
  expect(placesOf(diagram, "fold")).toEqual([near(2.3 - 1e-6)]);
});

test("a branch shorter than the first step from its branch point is found, and its neighbour is not listed twice", () => {
  const { branches } = diagramOf({
    a: "1.05*a*(1 - a/p) - 0.958*a/(1 + 0.85*a)*b - 1.07*a*c",
    b: "b*(0.617*a/(1 + 0.85*a) - 0.231 - 0.0317*b - 3.61*c/(1 + 1.48*b + 0.404*c))",
    c: "c*(0.523*a - 0.293 - 0.0196*c + 1.5*b/(1 + 1.48*b + 0.404*c))",
  });
  expect(branches.map(speciesOn).sort()).toEqual(["", "a", "ab", "abc", "ac"]);
});

/** Two consumers of one resource. They coexist only where both need the same amount of it: a = 0.129/0.430817. */
const RIVALS = {
  a: "0.145*(p - a) - 3.26*a/(1 + 1.96*a)*b - 0.683*a/(1 + 0.327*a)*c",
  b: "b*(1.8*a/(1 + 1.96*a) - q)",
  c: "c*(0.473*a/(1 + 0.327*a) - 0.129)",
};
const EVEN_MATCH = 1.8 / (0.430817 / 0.129 + 1.96);
const BOX = [
  { name: "p", from: 0.5, to: 8 },
  { name: "q", from: 0.02, to: 0.8 },
];

test("a line of steady states comes once, from end to end, and is called neither stable nor unstable", () => {
  const { branches } = continueModel(ode({ p: 2, q: 0.235 }, RIVALS), BOX[1]);
  const [line, ...copies] = branches.filter((branch) => speciesOn(branch) === "abc");
  expect([line.endings, copies]).toEqual([["inadmissible", "inadmissible"], []]);
  expect(line.points.map(({ parameters, stable }) => [parameters.q, stable])).toEqual(
    line.points.map(() => [near(EVEN_MATCH), null]),
  );
});

test("the invasion of such a line by a predator is followed in two parameters", () => {
  const rates = { ...RIVALS, b: `${RIVALS.b} - b*d`, d: "d*(b - 0.2)" };
  const { curves, incomplete } = traceBoundaries(ode({ p: 2, q: 0.235 }, rates), { ranges: BOX });
  const onLine = curves.filter(({ type, points }) => type === "branch" && speciesOn({ points }) === "abc");
  expect([incomplete, onLine.length]).toEqual([undefined, 1]);
  for (const { parameters, environment } of onLine[0].points)
    expect([parameters.q, environment.b]).toEqual([near(EVEN_MATCH), near(0.2)]);
});

test("a fold curve is found on a branch that touches no other", () => {
  const model = ode(
    { p: 1.04, q: 0.2 },
    {
      a: "1.47*a*(a/0.164 - 1)*(1 - a/p) - 3.09*a*b/(1 + 0.267*a^2)",
      b: "b*(1.82619*a/(1 + 0.267*a^2) - q - 0.231*b)",
    },
  );
  expect(traceBoundaries(model, { ranges: BOX }).curves.map(({ type }) => type)).toContain("fold");
});

/** The values of p at which the box's curves of a type pass q. */
const crossingsOf = (model, type, q) =>
  traceBoundaries(model, { ranges: BOX })
    .curves.filter((curve) => curve.type === type)
    .flatMap(({ points }) => points.slice(1).map((point, k) => [points[k].parameters, point.parameters]))
    .filter(([from, to]) => from.q < q !== to.q < q)
    .map(([from, to]) => from.p + ((q - from.q) / (to.q - from.q)) * (to.p - from.p));

test("an invasion curve on an isolated sheet is found from the one edge that it crosses", () => {
  const model = ode(
    { p: 2, q: 0.2 },
    {
      a: "0.628*a*(a/0.13 - 1)*(1 - a/p) - 0.71*a^2/(1 + 0.813*a^2)*b - 2.11*a/(1 + 0.348*a)*c - 1.2*a/(1 + 0.44*a)*d",
      b: "-q*b - 0.0537*b^2 + 0.377*a^2/(1 + 0.813*a^2)*b",
      c: "-0.179*c - 0.0744*c^2 + 1.23*a/(1 + 0.348*a)*c - 0.973*c*d",
      d: "-0.126*d - 0.0469*d^2 + 0.349*c*d + 0.629*a/(1 + 0.44*a)*d",
    },
  );
  const expected = placesOf(continueModel(model.withParameters({ q: 0.41 }), BOX[0]), "branch");
  expect(expected).toContainEqual(expect.closeTo(6.57667, 4));
  expect(crossingsOf(model, "branch", 0.41).sort()).toEqual(expected.sort().map((p) => expect.closeTo(p, 1)));
});

test.each([
  {
    type: "fold",
    q: 0.11,
    rates: {
      a: "0.549*(p - a) - 1.28*a/(1 + 0.602*a)*b - 1.9*a/(1 + 0.686*a^2)*c",
      b: "-q*b + 0.9*a/(1 + 0.602*a)*b - 3.87*b^2/(1 + 0.349*b^2)*c - 2.05*b/(1 + 0.657*b)*d",
      c: "-0.126*c + 0.754*a/(1 + 0.686*a^2)*c + 2.59*b^2/(1 + 0.349*b^2)*c - 1.67*c/(1 + 0.482*c^2)*d",
      d: "-0.114*d - 0.0412*d^2 + 1.28*b/(1 + 0.657*b)*d + 1.14*c/(1 + 0.482*c^2)*d",
    },
  },
  {
    type: "hopf",
    q: 0.133,
    rates: {
      a: "0.871*a*(a/0.227 - 1)*(1 - a/p) - 1.48*a/(1 + 0.888*a^2)*b - 2.4*a^2/(1 + 0.344*a^2)*d",
      b: "-q*b + 0.315*a/(1 + 0.888*a^2)*b - 0.624*b/(1 + 1.94*b^2)*c - 1.25*b^2/(1 + 0.51*b^2)*d",
      c: "-0.353*c - 0.0317*c^2 + 0.163*b/(1 + 1.94*b^2)*c",
      d: "-0.295*d + 1.05*a^2/(1 + 0.344*a^2)*d + 0.714*b^2/(1 + 0.51*b^2)*d",
    },
  },
])("a short $type curve that crosses no search line is found from the curves that it ends on", ({ type, q, rates }) => {
  const model = ode({ p: 2, q: 0.2 }, rates);
  const expected = placesOf(continueModel(model.withParameters({ q }), BOX[0]), type);
  expect(expected.some((p) => p > 0.7 && p < 1.1)).toBe(true);
  expect(crossingsOf(model, type, q).sort()).toEqual(expected.sort().map((p) => expect.closeTo(p, 2)));
});
