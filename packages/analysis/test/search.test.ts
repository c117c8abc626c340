import { createModel } from "@sizelab/model";
import { describe, expect, test } from "vitest";
import { continueModel } from "../src/branches/continueModel.ts";
import { conservedTotalsOf } from "../src/equilibria/conserved.ts";
import { findEquilibria } from "../src/equilibria/findEquilibria.ts";
import { collocationMethod } from "../src/methods/collocation.ts";

/** Each variable is given as its rate and its initial value. */
const ode = (variables, parameters = {}) =>
  createModel({
    parameters,
    environment: Object.fromEntries(
      Object.entries(variables).map(([name, [rate, initial]]) => [name, { rate, initial }]),
    ),
  });
const firstOf = (model) => findEquilibria(model).map(({ conditions }) => conditions[0]);
const near = (value) => expect.closeTo(value, 9);

function missedIn(model) {
  const messages = [];
  const states = findEquilibria(model, { onMissed: ({ message }) => messages.push(message) });
  return { states, messages };
}

describe("plain ODEs", () => {
  test("states of either sign are found where the variables differ by twenty powers of ten", () => {
    const model = ode({ u: ["1e-20*v - u", 0], v: ["1e10*(1e10*u - (1e10*u)^3) - 0.75*v", 0] });
    expect(firstOf(model).map((u) => 1e10 * u)).toEqual([0, near(-0.5), near(0.5)]);
  });

  test("poles at negative numbers, which no run reaches, raise no alarm", () => {
    const patches = ode({
      a: ["a*(1 - a/0.6) - a*b/(0.607 + a) + 0.044*(c - a)", 0.5],
      b: ["b*(a/(0.5 + a) - 0.4)", 0.5],
      c: ["c*(1 - c/0.6) - c*d/(0.6 + c) + 0.05*(a - c)", 0.5],
      d: ["d*(c/(0.6 + c) - 0.407)", 0.5],
    });
    const { states, messages } = missedIn(patches);
    // Nobody, prey alone, and a predator in either patch or in both.
    expect([states.filter(({ conditions }) => Math.min(...conditions) >= 0).length, messages]).toEqual([5, []]);
  });

  test("a closed curve gives all its states", () => {
    const states = firstOf(ode({ u: ["u^2 + v^2 - 25", 9], v: ["u*v - 12", -1] }));
    expect(states).toEqual([-4, -3, 3, 4].map(near));
  });

  test("round-off in 1 − exp(−u) gives no states beside zero", () => {
    expect(firstOf(ode({ u: ["v - u", 1], v: ["0.466*(1 - exp(-2*u)) - v", -1] }))).toEqual([
      0,
      expect.closeTo(-0.0696, 4),
    ]);
    expect(firstOf(ode({ u: ["1.22*u*(1 - u) - 0.108*(1 - exp(-6.69*u))", 0.5] }))).toEqual([
      0,
      expect.closeTo(0.9021, 4),
    ]);
  });

  test("nor does round-off in √(1 + u) − 1", () => {
    expect(firstOf(ode({ u: ["u*(1 - u) - 1.5*(sqrt(1 + u) - 1)", 0.5] }))).toEqual([0, near(0.298975715)]);
  });

  test("Ivlev's response to a rare prey raises no alarm", () => {
    const { messages } = missedIn(
      ode({
        a: ["a*(4.48*exp(-a/1.4) - 1) - 1.82*(1 - exp(-0.547*a))*c - 0.695*a*b", 0.5],
        b: ["1.64*b*(b/0.207 - 1)*(1 - b/1.87) - 1.56*b/(1 + 1.44*b^2)*c - 0.144*a*b", 0.5],
        c: ["-0.156*c + 0.418*1.82*(1 - exp(-0.547*a))*c + 0.242*1.56*b/(1 + 1.44*b^2)*c", 0.5],
      }),
    );
    expect(messages).toEqual([]);
  });

  test("a double state gets no verdict, and is no continuum", () => {
    const states = findEquilibria(ode({ u: ["u^2 - 4*u + 4", 0], v: ["u - v", 1] }));
    expect(states).toMatchObject([{ stable: undefined, notes: [expect.stringMatching(/imaginary axis/)] }]);
  });

  test("a branch over five powers of ten is not left for the negative one that passes close to it", () => {
    const oregonator = ode(
      { u: ["77.27*(v - u*v + u - 8.375e-6*u^2)", 1], v: ["(f*w - v - u*v)/77.27", 2], w: ["0.161*(u - w)", 3] },
      { f: 1 },
    );
    const { bifurcations, branches } = continueModel(oregonator, { name: "f", from: 0.3, to: 3 });
    expect(bifurcations.map(({ type }) => type)).toEqual(["hopf", "hopf"]);
    for (const { points } of branches)
      expect(new Set(points.map(({ environment }) => Math.sign(environment.u))).size).toBe(1);
  });

  test("a long search reports its progress", () => {
    const ring = Array.from({ length: 12 }, (_, i) => [`u${i}`, [`1 - u${i}^3 - 0.3*u${(i + 1) % 12}`, 0.1]]);
    const said = [];
    findEquilibria(ode(Object.fromEntries(ring)), { progress: (message) => said.push(message) });
    expect(new Set(said).size).toBeGreaterThan(12);
  });
});

test("a window of fertility with nothing on either side is found at any scale", () => {
  const rates = { growth: 1, mortality: 0, fertility: "max(0, (N/1e7 - 1)*(4 - N/1e7) - 1)", integrals: { N: 1 } };
  const states = findEquilibria(createModel({ size: { birth: 0, max: 1 }, ...rates }));
  expect(states.map(({ total }) => total / 1e7)).toEqual([0, near(2), near(3)]);
});

describe("an answer that lacks states says so", () => {
  test("a rate that jumps over zero is named with its place, and a pole is not", () => {
    const sliding = ode({ u: ["if(u > 2, -1, 1)", 0] });
    expect(missedIn(sliding).messages).toEqual([expect.stringMatching(/lies near u = 2\.0000/)]);
    expect(() => findEquilibria(sliding)).toThrow(/could not be resolved/);
    expect(findEquilibria(ode({ u: ["1/(u - 2)", 0] }))).toEqual([]);
  });

  test("R0 that jumps over one makes a diagram incomplete, with no claim that there is no positive state", () => {
    const rates = { growth: 1, mortality: 0, fertility: "if(N > 3, 0.5, p)", integrals: { N: 1 } };
    const model = createModel({ parameters: { p: 2 }, size: { birth: 0, max: 1 }, ...rates });
    const { incomplete, notes } = continueModel(model, { name: "p", from: 2, to: 3 });
    expect(incomplete).toMatch(/lies near b = 3\.0000/);
    expect(notes).toEqual([]);
  });

  test("endless states are cut off", () => {
    const { states, messages } = missedIn(ode({ angle: ["speed", 0], speed: ["0.5 - sin(angle) - speed", 0] }));
    expect([states.length, messages]).toEqual([64, [expect.stringMatching(/at least 64/)]]);
  });
});

describe("conserved totals", () => {
  test("an epidemic's roots are those of the system with one variable eliminated", () => {
    const full = findEquilibria(ode({ S: ["0.1*R - 2*S*I", 0.99], I: ["2*S*I - I", 0.01], R: ["I - 0.1*R", 0] }));
    const reduced = findEquilibria(ode({ S: ["0.1*(1 - S - I) - 2*S*I", 0.99], I: ["2*S*I - I", 0.01] }));
    expect(full.map(({ roots }) => roots)).toEqual(
      reduced.map(({ roots }) => roots.map(({ re, im }) => ({ re: near(re), im: near(im) }))),
    );
  });

  test("two totals leave the one state of a reaction in which no amount is negative", () => {
    const model = ode({ A: ["C - A*B", 2], B: ["C - A*B", 3], C: ["A*B - C", 0] });
    expect(conservedTotalsOf(model)).toHaveLength(2);
    expect(firstOf(model)).toEqual([near(Math.sqrt(3) - 1)]);
  });

  test("a slow leak is no conservation, and nor is one value of a varied parameter", () => {
    expect(conservedTotalsOf(ode({ A: ["B - A", 1], B: ["A - B - 1e-9*B", 1] }))).toEqual([]);
    const leaky = ode({ A: ["B - A", 1], B: ["A - B + p*(3 - B)", 1] }, { p: 1 });
    const { branches } = continueModel(leaky, { name: "p", from: -1, to: 1 });
    expect(branches[0].points.at(-1).environment.A).toBeCloseTo(3, 8);
  });

  test.each([undefined, collocationMethod()])("a total may hold a sum that the model does not list", (method) => {
    const model = createModel({
      parameters: { hosts: 1 },
      size: { birth: 0, max: 4 },
      growth: 1,
      mortality: "0.5*x",
      fertility: "S*x",
      integrals: { force: "x", recovery: "0.5*x" },
      environment: { S: { rate: "recovery + outflux - S*force", initial: "hosts - 0.04" } },
      initial: { density: 0.01 },
    });
    expect(conservedTotalsOf(model)).toEqual([{ formula: "S + ∫m", value: near(1) }]);
    const threshold = 0.5 / (1 - Math.exp(-4));
    const state = findEquilibria(model, { method, resolution: 20 }).at(-1);
    expect([state.conditions.length, state.conditions[0], state.total, state.stable]).toEqual([
      4,
      near(threshold),
      near(1 - threshold),
      true,
    ]);
    const { bifurcations } = continueModel(model, {
      name: "hosts",
      from: 0.2,
      to: 1,
      method,
      resolution: 20,
      maxStep: 0.1,
    });
    expect(bifurcations).toMatchObject([{ type: "branch", parameters: { hosts: near(threshold) } }]);
  });
});

describe("a predator without its prey", () => {
  const preyFree = (rate) =>
    findEquilibria(ode({ u: ["u*(1 - u - v)", 0.5], v: [`v*(2*u + (${rate}))`, 0.5] }, { d: 1 }))
      .map(({ conditions }) => conditions)
      .filter(([u]) => u === 0)
      .map(([, v]) => v);

  test("has no state if it only dies", () => {
    expect(preyFree("-d")).toEqual([0]);
  });

  test.each([
    ["d - v/4", 4],
    ["if(v > 2, 7 - v, d)", 7],
    ["-d*(v - 3)/(v + 1)", 3],
  ])("keeps its own state if it grows at the rate %s", (rate, level) => {
    expect(preyFree(rate)).toEqual([0, near(level)]);
  });
});

test("a disease whose stages vanish only together raises no alarm where it is absent", () => {
  const rates = {
    s: "s*(1 - s/p) - 1.98*s*y/(1 + s) - 1.16*s*i",
    e: "1.16*s*i - 2.24*e",
    i: "e - 0.428*i - 1.78*i*y/(1 + s)",
    y: "y*(0.39*s/(1 + s) - 0.184)",
  };
  const variables = Object.fromEntries(Object.entries(rates).map(([name, rate]) => [name, [rate, 0.5]]));
  const prey = findEquilibria(ode(variables, { p: 3.385 })).map(({ conditions }) => conditions[0]);
  const [withPredator, withDisease] = [0.184 / (0.39 - 0.184), (2.24 * 0.428) / 1.16];
  const expected = [0, withDisease, withPredator, withPredator, 3.385];
  expect(prey.sort((a, b) => a - b)).toEqual(expected.map((value) => expect.closeTo(value, 9)));
});
