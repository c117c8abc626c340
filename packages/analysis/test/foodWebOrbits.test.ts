import { expect, test } from "vitest";
import { findCycle } from "../src/cycles/findCycle.ts";
import { ode } from "./ode.ts";
import { diagramOf, near } from "./orbitDiagram.ts";

test.each([
  [
    "a period doubling, while a species is absent",
    "period-doubling",
    ["a", "b", "c"],
    {
      a: "1.3*a*(a/0.205 - 1)*(1 - a/p) - 0.896*a/(1 + 0.391*a^2)*b",
      b: "b*(0.53*a/(1 + 0.391*a^2) - 0.15 - 0.663*c/(1 + 0.874*b + 0.253*c))",
      c: "c*(0.336*b/(1 + 0.874*b + 0.253*c) - 0.0846 - d)",
      d: "d*(0.1*c - 0.5)",
    },
  ],
  [
    "a branch point, where one of two absent species invades",
    "cycle-branch",
    ["a", "b", "d"],
    {
      a: "1.83*a*(1 - a/p) - 0.784*a/(1 + 0.493*a)*b - 1.26*a^2/(1 + 0.219*a^2)*d",
      b: "b*(0.677*a/(1 + 0.493*a) - 0.265 - 0.595*b/(1 + 1.66*b^2)*c)",
      c: "c*(0.324*b^2/(1 + 1.66*b^2) - 0.423 - 2.19*d)",
      d: "d*(0.43*a^2/(1 + 0.219*a^2) - 0.142 + 0.554*c)",
    },
  ],
])("a branch of orbits is left at %s", (_, type, present, rates) => {
  const { branches, incomplete } = diagramOf(ode({ p: 1 }, rates), "p", 0.5, 4, { switches: 1 });
  const { environment } = branches.find(({ from }) => from?.type === type).orbits[1];
  expect([Object.keys(environment).filter((name) => environment[name].max !== 0), incomplete]).toEqual([
    present,
    undefined,
  ]);
});

test("an absent species that would gain and lose twenty powers of ten in a period brings no folds", () => {
  const eaten = "(1 + 1.19*(1.46*a + 3.55*b + 2.2*c))";
  const rates = {
    a: `0.937*a*(1 - (a + 0.557*b)/p) - 1.46*a*d/${eaten}`,
    b: `1.36*b*(1 - (b + 0.736*a)/p) - 0.579*b*c/(1 + 0.261*b) - 3.55*b*d/${eaten}`,
    c: `c*(0.322*b/(1 + 0.261*b) - 0.114 - 2.2*d/${eaten})`,
    d: `d*((1.013*a + 1.605*b + 0.759*c)/${eaten} - 0.0685)`,
  };
  const { spans, bifurcations, incomplete } = diagramOf(ode({ p: 1 }, rates), "p", 0.1, 3.16, { maxWork: 5 });
  expect([spans.map(([, , end]) => end), bifurcations, incomplete]).toEqual([["range", "range"], [], undefined]);
});

test("a species with deep troughs has the right multiplier while it is absent, and invades where that is 1", () => {
  const [byC, byD] = ["(1 + 1.08*(0.883*a + 1.08*b))", "(1 + 1.1*(2.54*a + 0.584*b + 3.67*c))"];
  const rates = {
    a: `1.15*a*(1 - (a + 0.992*b)/p) - 0.883*a*c/${byC} - 2.54*a*d/${byD}`,
    b: `1.36*b*(1 - (b + 0.815*a)/p) - 1.08*b*c/${byC} - 0.584*b*d/${byD}`,
    c: `c*((0.66*0.883*a + 0.413*1.08*b)/${byC} - 0.0799 - 3.67*d/${byD})`,
    d: `d*((0.659*2.54*a + 0.876*0.584*b + 0.657*3.67*c)/${byD} - 0.454)`,
  };
  const { branches, incomplete } = diagramOf(ode({ p: 1 }, rates), "p", 0.1, 3.8);
  const present = ({ environment }) => Object.keys(environment).filter((name) => environment[name].max !== 0);
  const { orbits } = branches.find((branch) => present(branch.orbits[0]).join() === "a,c");
  // The growth of d and of b along the orbit of a and c at p = 3.8, by SciPy's DOP853 at a tolerance of 1e-12.
  expect(
    orbits
      .at(-1)
      .multipliers.slice(1, 3)
      .map(({ re }) => re),
  ).toEqual(near([0.9347062, 0.4993792], 4));
  const invaded = branches
    .filter(({ from }) => from?.type === "cycle-branch")
    .map((branch) => present(branch.orbits[0]));
  expect([invaded.map(String), incomplete]).toEqual([["a,c,d", "a,b,c,d"], undefined]);
});

test("a mesh is found for an orbit of eight rounds, among whose many intervals the estimates of the error scatter", () => {
  const rates = {
    a: "1.08*a*(1 - a/p) - 0.506*a*b/(1 + 1.45*0.506*a)",
    b: "b*(0.393*0.506*a/(1 + 1.45*0.506*a) - 0.0786 - 2.78*c/(1 + 0.744*2.78*b))",
    c: "c*(0.828*2.78*b/(1 + 0.744*2.78*b) - 0.283)",
  };
  const { spans } = diagramOf(ode({ p: 1 }, rates), "p", 0.1, 2.98, { steps: 150 });
  expect(spans.map(([, , end]) => end)).toEqual(Array(5).fill("range"));
});

// The thresholds are where the disease's own linear equations, along the orbit without it, have the multiplier 1, by
// SciPy's DOP853 at a tolerance of 1e-12.
test.each([
  [
    "that gains and loses eighty powers of ten",
    4.91823,
    {
      s: "s*(1 - (s + i)/p) - 3.87*s*i - 0.35*s*y/(1 + s + i)",
      i: "i*(2*s - 0.139 - 1.7*y/(1 + s + i))",
      y: "y*((0.3*s + 0.754*i)/(1 + s + i) - 0.116)",
    },
  ],
  [
    "whose recovered refill the crashed prey",
    3.839391,
    {
      s: "s*(1 - s/p) - 0.68*s*y/(1 + s) - 1.27*s*i + 0.1*r",
      i: "i*(1.27*s - 0.2633 - 0.304*y/(1 + s))",
      r: "0.2*i - 0.3*r",
      y: "y*(0.759*s/(1 + s) - 0.116)",
    },
  ],
  [
    "with a latent stage",
    2.488236,
    {
      s: "s*(1 - s/p) - 1.53*s*y/(1 + s) - 2.5*s*i",
      e: "2.5*s*i - 3*e",
      i: "e - 0.11*i - 0.287*i*y/(1 + s)",
      y: "y*(0.717*s/(1 + s) - 0.128)",
    },
  ],
])("a disease %s enters the cycle of prey and predator once", (_, threshold, rates) => {
  const { places, branches, incomplete } = diagramOf(ode({ p: 1 }, rates), "p", 0.1, 5.7);
  expect([places("cycle-branch"), places("period-doubling"), incomplete]).toEqual([
    near([threshold], 4),
    [],
    undefined,
  ]);
  const withAll = branches.filter(({ orbits }) => Object.values(orbits[1].environment).every(({ min }) => min > 0));
  const ends = withAll.flatMap(({ from, orbits }) => [from ?? [], orbits.at(-1)].flat());
  expect(ends.map(({ parameters }) => parameters.p)).toContainEqual(expect.closeTo(threshold, 4));
});

test("a fold and a torus bifurcation within one step are each located", () => {
  const rates = {
    a: "0.642*a*(1-(a)/p)-3.46*a*b/(1+0.777*(3.46*a))-1.59*a*c/(1+1.04*(1.59*a+1.29*b))",
    b: "-0.0951*b+0.756*3.46*a*b/(1+0.777*(3.46*a))-1.29*b*c/(1+1.04*(1.59*a+1.29*b))-0.994*b*d/(1+1.17*(0.994*b+3.58*c))",
    c: "-0.0508*c+0.683*1.59*a*c/(1+1.04*(1.59*a+1.29*b))+0.785*1.29*b*c/(1+1.04*(1.59*a+1.29*b))-3.58*c*d/(1+1.17*(0.994*b+3.58*c))",
    d: "-0.0782*d+0.727*0.994*b*d/(1+1.17*(0.994*b+3.58*c))+0.593*3.58*c*d/(1+1.17*(0.994*b+3.58*c))",
  };
  const { bifurcations } = diagramOf(ode({ p: 1 }, rates), "p", 0.1, 3.46, { switches: 2 });
  const [fold] = bifurcations.filter(({ type, parameters }) => type === "cycle-fold" && parameters.p > 3.2);
  expect(fold.multipliers.filter(({ re, im }) => Math.hypot(re - 1, im) < 1e-4)).toHaveLength(2);
});

// The periods are those of long runs by SciPy's LSODA at a tolerance of 1e-9.
test("the orbit that is left when a rival with two stages dies out has its multipliers", () => {
  const found = findCycle(
    ode(
      { p: 1.8651961138606847 },
      {
        s: "s*(1-s/p)-0.468*s*y/(1+s)-0.873*s*a",
        y: "y*(0.379*s/(1+s)-0.11)",
        j: "0.873*s*a-6.155*j",
        a: "5.96*j-0.524673*a",
      },
    ),
  );
  expect([found.period, found.environment.a.max, found.multipliersReliable]).toEqual([
    expect.closeTo(25.8916, 3),
    0,
    true,
  ]);
});

test("an orbit is not taken for 29 rounds of itself", () => {
  const found = findCycle(
    ode(
      { p: 2.2842530584938223 },
      {
        x: "x*(1-x)-5.37*x*y/(1+p*x)",
        y: "5.37*x*y/(1+p*x)-0.131*y*z/(1+2*y)-0.44*y",
        z: "0.131*y*z/(1+2*y)-0.0125*z",
      },
    ),
  );
  expect(found.period).toBeCloseTo(50.3268, 3);
});
