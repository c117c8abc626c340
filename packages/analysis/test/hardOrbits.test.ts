import { readFileSync } from "node:fs";
import { createModel, readModel } from "@sizelab/model";
import { expect, test } from "vitest";
import { traceBoundaries } from "../src/boundaries/traceBoundaries.ts";
import { continueModel } from "../src/branches/continueModel.ts";
import { hopfStartsOf } from "../src/cycles/continueCycles.ts";
import { ode } from "./ode.ts";
import { diagramOf, near } from "./orbitDiagram.ts";

// Unless a closed form is named, the expected values for the files of test/cases are AUTO-07p's.
const load = (name) => readModel(readFileSync(`test/cases/orbits/${name}.yaml`, "utf8"));

test("nested branches each end at their own Hopf point, with their folds", () => {
  const { spans, places, bifurcations, incomplete } = diagramOf(load("two-reactions"), "D", 0, 0.4);
  expect(spans).toEqual([
    [...near([0.204185, 0.346209], 4), "hopf"],
    [...near([0.229839, 0.259958], 4), "hopf"],
  ]);
  expect(places("cycle-fold")).toEqual(near([0.2136973692, 0.2119032771, 0.2249620655], 7));
  expect([bifurcations.length, incomplete]).toEqual([3, undefined]);
});

test("a branch that nears a heteroclinic loop stays positive, and its period grows without bound", () => {
  const { spans, branches, bifurcations } = diagramOf(load("harvested-prey"), "q", 0, 1);
  expect([spans, bifurcations]).toEqual([[[...near([0.671594, 0.7080728], 5), "long-period"]], []]);
  expect(branches[0].orbits.every(({ environment: { u, v } }) => u.min > 0 && v.min > 0)).toBe(true);
});

test("the turn in a canard explosion is a fold", () => {
  const { spans, places, bifurcations } = diagramOf(load("fitzhugh"), "I", -2.1, 5.1);
  expect(spans).toEqual([[...near([-0.5437, 0.5437], 3), "hopf"]]);
  expect([places("cycle-fold"), bifurcations.length]).toEqual([near([-0.5508214775, 0.5508214775], 7), 2]);
});

test("twin Hopf points each get their branch, and huge multipliers invent no bifurcation", () => {
  const { spans, branches, bifurcations } = diagramOf(load("lorenz"), "rho", 0, 30);
  expect([spans, bifurcations]).toEqual([Array(2).fill([...near([470 / 19, 13.92656]), "long-period"]), []]);
  expect(branches.map(({ orbits }) => Math.sign(orbits[0].environment.u.max)).sort()).toEqual([-1, 1]);
  expect(branches.every(({ orbits }) => orbits.every(({ unstableMultipliers }) => unstableMultipliers === 1))).toBe(
    true,
  );
});

test("folds and branch points side by side are all found, and both arms of a pitchfork are followed", () => {
  const { branches, bifurcations, places, incomplete } = diagramOf(load("oscillator"), "nu", -0.9, -0.4, {
    switches: 2,
  });
  expect(places("cycle-fold", 1).slice(0, 4)).toEqual(near([-0.584335, -0.832514, -0.78759, -0.799899]));
  expect(places("cycle-branch", 1).slice(0, 2)).toEqual(near([-0.587029, -0.832438]));
  // A symmetric orbit cannot double its period.
  expect([places("period-doubling", 1), incomplete]).toEqual([[], undefined]);
  const [one, other] = branches.slice(1, 3).map(({ orbits }) => orbits[0].environment.u);
  expect(one.max).toBeCloseTo(-other.min, 3);
  expect([2, 3].map((branch) => places("torus", branch))).toEqual(Array(2).fill(near([-0.59165])));
  // This doubled branch does not turn. Its multiplier starts next to 1, and passes −1 within 2e-7.
  const doubled = 1 + branches.findIndex(({ from }) => Math.abs(from?.parameters.nu + 0.718842) < 1e-6);
  expect(bifurcations.filter(({ branch, parameters }) => branch === doubled && parameters.nu > -0.72)).toMatchObject([
    { type: "period-doubling", located: true },
  ]);
});

test("a branch on which a species dies out ends on the orbits without it", () => {
  const { spans, branches, places } = diagramOf(load("food-chain"), "q", 0, 1);
  expect(spans.map(([, , end]) => end).sort()).toEqual(["branch-point", "hopf"]);
  expect(places("cycle-branch")).toEqual(near([0.301234]));
  expect(branches.flatMap(({ orbits }) => orbits).every(({ environment }) => environment.w.min >= 0)).toBe(true);
});

test("a species that can invade a cycle gets its branch, on the positive side alone", () => {
  const model = ode({ p: 0 }, { u: "(p - u^2 - v^2)*u - v", v: "u + (p - u^2 - v^2)*v", w: "w*(u^2 + v^2 - 0.4 - w)" });
  const { branches, places } = diagramOf(model, "p", -0.5, 1);
  expect([places("cycle-branch"), branches.length, branches[1].from.branch]).toEqual([near([0.4]), 2, 1]);
  // Closed form: w = p − 0.4.
  expect(branches[1].orbits.at(-1).environment.w).toEqual({ min: expect.closeTo(0.6, 5), max: expect.closeTo(0.6, 5) });
});

const foodChain = ode(
  { b: 2 },
  {
    u: "u*(1 - u) - 5*u*v/(1 + b*u)",
    v: "5*u*v/(1 + b*u) - 0.1*v*w/(1 + 2*v) - 0.4*v",
    w: "0.1*v*w/(1 + 2*v) - 0.01*w",
  },
);

test("a cascade of period doublings is followed as far as asked, and a doubled branch ends where it is single again", () => {
  const { branches, spans, places, warnings } = diagramOf(foodChain, "b", 2, 2.53, { switches: 2 });
  const [first, last] = places("period-doubling", 1);
  expect(spans[1]).toEqual([first, expect.closeTo(last, 3), "branch-point"]);
  const single = branches[0].orbits.find(({ parameters }) => parameters.b === first);
  expect(branches[1].orbits[0].period / single.period).toBeCloseTo(2, 2);
  expect(branches.map(({ from }) => from?.branch)).toEqual([undefined, 1, 2]);
  expect(warnings.join()).toMatch(/not followed.*--switches 2/);
});

test("a stiff orbit whose period only grows large reaches the end of the range", () => {
  const { branches, bifurcations } = diagramOf(ode({ mu: 1 }, { u: "v", v: "(mu - u^2)*v - u" }), "mu", -1, 300);
  // Dorodnitsyn's expansion: (3 − 2 ln 2)·μ + 7.0143·μ^(−1/3) − (2/3)·ln μ/μ − 1.3233/μ.
  const period = (3 - 2 * Math.LN2) * 300 + 7.0143 * 300 ** (-1 / 3) - ((2 / 3) * Math.log(300) + 1.3233) / 300;
  expect([branches[0].end, bifurcations]).toEqual(["range", []]);
  expect(branches[0].orbits.at(-1).period).toBeCloseTo(period, 2);
});

test("at the bound on work, the part that was found is given, with progress and the cause", () => {
  const messages = [];
  const options = { maxWork: 0.02, progress: (message) => messages.push(message) };
  const { branches, incomplete } = diagramOf(load("two-reactions"), "D", 0, 0.4, options);
  expect([branches[0].end, branches[0].orbits.length > 3]).toEqual(["orbit-limit", true]);
  expect(incomplete).toMatch(/stop at D = .*No orbit was started from D = 0\.229839.*--max-work/s);
  expect(messages[0]).toMatch(/of the allowed work/);
});

const specialPoints = (model, ...ranges) => {
  const box = ranges.map(([name, from, to]) => ({ name, from, to }));
  const { bifurcations } = traceBoundaries(model, { ranges: box });
  return bifurcations.map(({ type, parameters }) => [type, ...Object.values(parameters)]).sort();
};

test("a stirred tank has its Bautin point, Bogdanov–Takens point and cusp", () => {
  expect(specialPoints(load("tank"), ["Da", 0.05, 0.25], ["B", 6, 9.8])).toEqual([
    // From the first Lyapunov coefficient with exact derivatives, by SciPy.
    ["bautin", expect.closeTo(0.067227866, 6), expect.closeTo(8.9535044, 4)],
    ["bogdanov-takens", ...near([0.128703, 7.11895])],
    ["cusp", ...near([Math.exp(-2), 4 * 1.74], 7)],
  ]);
});

test("a Bautin point is found under a population too, and a pole of the coefficient is none", () => {
  const outwards = "(p + a*((u - 2)^2 + (v - 2)^2))";
  const rates = { u: `${outwards}*(u - 2) - (v - 2)`, v: `u - 2 + ${outwards}*(v - 2)` };
  const environment = Object.fromEntries(Object.entries(rates).map(([name, rate]) => [name, { rate, initial: 2.1 }]));
  const population = { size: { birth: 0, max: 1 }, growth: 0.5, mortality: 1, influx: "u" };
  const driven = createModel({ parameters: { p: 0.1, a: 0.3 }, ...population, environment });
  expect(specialPoints(driven, ["p", -0.3, 0.4], ["a", -1, 0.7])).toEqual([["bautin", ...near([0, 0])]]);
  // The coefficient is 1/a: w follows (u² + v²)/a.
  const slaved = ode({ p: 0.1, a: 0.3 }, { u: "(p + w)*u - v", v: "u + (p + w)*v", w: "u^2 + v^2 - a*w" });
  expect(specialPoints(slaved, ["p", -0.3, 0.4], ["a", -1, 0.7]).filter(([type]) => type === "bautin")).toEqual([]);
});

const threeLevels = (attack, top, death, topDeath) => ({
  x: `x*(1 - x) - ${attack}*x*y/(1 + p*x)`,
  y: `5*x*y/(1 + p*x) - ${top}*y*z/(1 + 2*y) - ${death}*y`,
  z: `0.1*y*z/(1 + 2*y) - ${topDeath}*z`,
});
const neuron = (b, r) => ({ x: `y - x^3 + ${b}*x^2 - z + p`, y: "1 - 5*x^2 - y", z: `${r}*(4*(x + 1.6) - z)` });

test.each([
  ["a step passes the single orbit", threeLevels(4.87, 0.122, 0.458, 0.00866), 1.5, 3.2],
  ["the rounds hardly ever differ", threeLevels(5.39, 0.105, 0.456, 0.00881), 1.5, 3.1],
  ["the mesh blurs the meeting into a fold", neuron(2.78, 0.0374), 3, 30],
  ["the turn is too flat to be seen", neuron(2.87, 0.0282), 3, 30],
])("a doubled branch joins two period doublings, and comes once, where %s", (_, rates, from, to) => {
  const { branches, places } = diagramOf(ode({ p: from }, rates), "p", from, to, { switches: 2 });
  const joined = branches.filter(({ end }) => end === "branch-point");
  expect([joined.length > 0, places("cycle-branch")]).toEqual([true, []]);
  for (const { from: start, orbits } of joined) {
    const isEnd = (place) => Math.abs(place - orbits.at(-1).parameters.p) < 1e-3;
    expect(places("period-doubling", start.branch).filter(isEnd)).toHaveLength(1);
    expect(branches.filter((other) => other.from?.branch === start.branch && isEnd(other.from.parameters.p))).toEqual(
      [],
    );
  }
});

test("orbits that lose their stability on the way to a homoclinic loop do so at a fold", () => {
  const tank = ode({ p: 0.02 }, { u: "-u + p*(1 - u)*exp(v)", v: "-v + 14.9*p*(1 - u)*exp(v) - 1.51*v" });
  const { branches, places } = diagramOf(tank, "p", 0.02, 0.3);
  const [{ orbits, end }] = branches;
  expect([orbits[0].stable, orbits.at(-1).stable, end]).toEqual([true, false, "long-period"]);
  expect(places("cycle-fold")).toEqual(near([orbits.at(-1).parameters.p], 6));
});

test("tiny orbits beside a Bogdanov–Takens point are followed to their homoclinic loop", () => {
  const model = ode({ p: 0 }, { e: "1/(1 + exp(10*i - 8.9*e - p)) - e", i: "1/(1 + exp(5.55 - 10*e - 1.93*i)) - i" });
  const { spans } = diagramOf(model, "p", -6, 6);
  expect(spans.map(([, , end]) => end)).toEqual(["long-period", "long-period"]);
});

test("a parameter that only jitters on the way to a homoclinic loop makes no fold", () => {
  const model = ode(
    { p: 2 },
    {
      a: "1.74*a*(a/0.161-1)*(1-a/p)-0.893*a^2/(1+0.364*a^2)*b-3.05*a*c",
      b: "-0.273*b+0.406*0.893*a^2/(1+0.364*a^2)*b-3.69*b/(1+1.14*b^2)*c",
      c: "-0.411*c+0.869*3.05*a*c+0.533*3.69*b/(1+1.14*b^2)*c",
    },
  );
  const { bifurcations, spans } = diagramOf(model, "p", 0.5, 8);
  expect([bifurcations, spans]).toEqual([[], [[...near([2.402397, 2.635116]), "long-period"]]]);
});

test.each([0.3, 0.47, 0.61, 0.83])(
  "a pair of multipliers that is outside the circle for a hundredth at %s is seen",
  (middle) => {
    const growth = `20*(0.005^2 - (p - ${middle})^2)`;
    const rates = {
      x: "p*x - y - x*(x^2 + y^2)",
      y: "x + p*y - y*(x^2 + y^2)",
      u: `(${growth})*u - 1.3*v`,
      v: `1.3*u + (${growth})*v`,
    };
    const model = ode({ p: 0 }, rates);
    const hopfPoints = hopfStartsOf(continueModel(model, { name: "p", from: -0.2, to: 0.2 }));
    const { places } = diagramOf(model, "p", -0.2, 1, { hopfPoints });
    expect(places("torus")).toEqual(near([middle - 0.005, middle + 0.005], 4));
  },
);

test("orbits with concentrations below zero, which grow without bound, leave the answer complete", () => {
  const model = ode({ p: 1 }, { x: "1/(1 + z^11) - p*x", y: "x - 0.377*y", z: "y - 0.565*z" });
  const { spans, warnings, incomplete } = diagramOf(model, "p", 0.02, 2);
  expect([spans.map(([, , end]) => end), incomplete]).toEqual([["failed", "hopf"], undefined]);
  expect(warnings[0]).toMatch(/branch 1,.*no run reaches/);
});
