import { builtInModel, createModel, definitionOf } from "@sizelab/model";
import { expect, test } from "vitest";
import { continueModel } from "../src/branches/continueModel.ts";
import { continueCycles, hopfStartsOf } from "../src/cycles/continueCycles.ts";
import { findCycle } from "../src/cycles/findCycle.ts";
import { collocationMethod } from "../src/methods/collocation.ts";
import { renewalMethod } from "../src/methods/renewal.ts";

const daphnia = builtInModel("daphnia");
const coarse = { resolution: 6 };
const usual = findCycle(daphnia, coarse);

/** A planar oscillator around (2, 2), with r′ = r(p + r² − r⁴), that drives a population. */
const bistable = (p, u) =>
  createModel({
    parameters: { p },
    size: { birth: 0, max: 1 },
    define: { s: "(u - 2)^2 + (v - 2)^2", outwards: "p + s - s^2" },
    growth: 0.1,
    mortality: 1,
    influx: "u",
    environment: {
      u: { rate: "outwards*(u - 2) - (v - 2)", initial: u },
      v: { rate: "u - 2 + outwards*(v - 2)", initial: 2 },
    },
  });

test("the unit of numbers changes neither period nor food", () => {
  for (const factor of [1e-9, 1e9]) {
    const definition = { ...definitionOf(daphnia), initial: { density: `${0.01 / factor}*exp(-(x - xb))` } };
    const scaled = findCycle(createModel(definition).withParameters({ nu: 1.8 * factor }), coarse);
    expect(scaled.period / usual.period).toBeCloseTo(1, 7);
    expect(scaled.environment.S.min / usual.environment.S.min).toBeCloseTo(1, 6);
    expect((scaled.total.max * factor) / usual.total.max).toBeCloseTo(1, 6);
  }
});

test("plain functions, whose kinks nobody declares, give the same orbit", () => {
  const f = ({ S }) => (7 * S) / (1 + 7 * S);
  const model = createModel({
    size: { birth: 0.8, breaks: [2.5], max: 6 },
    growth: (x, v) => Math.max(0, 0.15 * (6 * f(v) - x)),
    mortality: 0.2,
    fertility: (x, v) => (x > 2.5 ? 0.1 * f(v) * x * x : 0),
    integrals: { grazing: (x, v) => 1.8 * f(v) * x * x },
    environment: { S: { rate: ({ S, grazing }) => 0.5 * S * (1 - S) - grazing, initial: 0.3 } },
    initial: { density: "0.01*exp(0.8 - x)" },
  });
  const found = findCycle(model, coarse);
  expect(found.period / usual.period).toBeCloseTo(1, 6);
  expect(found.multipliers[1].re).toBeCloseTo(usual.multipliers[1].re, 3);
});

test("a predator that is absent stays absent, and its multiplier says whether it could invade", () => {
  const definition = definitionOf(daphnia);
  const withPredator = (rate) =>
    createModel({ ...definition, environment: { ...definition.environment, P: { rate, initial: 0 } } });
  const found = findCycle(withPredator("0.01*P"), { ...coarse, searchHopfPoints: false });
  expect([found.environment.P, found.stable]).toEqual([{ min: 0, max: 0 }, false]);
  expect(found.multipliers[0].re).toBeCloseTo(Math.exp(0.01 * usual.period), 5);
  expect(found.notes.join()).not.toMatch(/chaotic/);
});

test("a model that settles says where, and gives no period", () => {
  const found = findCycle(daphnia.withParameters({ xmax: 4.5 }), { ...coarse, searchHopfPoints: false });
  expect([found.kind, found.period]).toEqual(["steady", undefined]);
  expect(found.notes[0]).toMatch(/settles to a steady state with S = 0\.5/);
  expect(findCycle(daphnia.withParameters({ xmax: 3.7 }), { ...coarse, searchHopfPoints: false })).toMatchObject({
    environment: { S: expect.closeTo(1, 9) },
    total: 0,
  });
});

test("a steady state that only the discretisation makes stable is flagged", () => {
  // The Hopf point is at 4.9288, and at 4.9374 for this degree.
  const { kind, notes } = findCycle(daphnia.withParameters({ xmax: 4.93 }), {
    resolution: 10,
    searchHopfPoints: false,
  });
  expect([kind, notes[1]]).toEqual(["steady", expect.stringMatching(/exact equations have no stable/)]);
});

test("an unstable orbit around the stable steady state is found from a Hopf point", () => {
  const model = createModel({
    ...definitionOf(bistable(0, 2.01)),
    parameters: { q: 0.84 },
    define: { s: "(u - 2)^2 + (v - 2)^2", outwards: "q - 1 + s - s^2" },
  });
  const found = findCycle(model, { resolution: 3 });
  expect([found.kind, found.stable]).toEqual(["cycle", false]);
  // r² = 0.2 solves −0.16 + r² − r⁴ = 0.
  expect(found.environment.u.max).toBeCloseTo(2 + Math.sqrt(0.2), 6);
  expect(found.notes[0]).toMatch(/settles to a steady state.*Hopf point at q = 1\b/);
});

test("orbits start from the characteristic equation's Hopf points, and the diagram says that they use collocation", () => {
  const model = bistable(-0.1, 2.01);
  const vary = { name: "p", from: 0.1, to: -0.5 };
  const hopfPoints = hopfStartsOf(continueModel(model, vary));
  const diagram = continueCycles(model, { vary, hopfPoints, method: renewalMethod, steps: 3, tolerance: 1e-6 });
  expect(diagram.note).toMatch(/collocation/);
  expect(diagram.branches.map(({ hopf, end }) => [hopf.criticality, end])).toEqual([["subcritical", "range"]]);
  expect(diagram.bifurcations).toMatchObject([{ type: "cycle-fold", parameters: { p: expect.closeTo(-0.25, 4) } }]);
});

test("a Hopf point that the ODE lacks makes the diagram incomplete", () => {
  const profile = { conditions: Float64Array.of(1, 0, 0), birthRate: 0, total: 0, cumulative: () => 0 };
  const request = { vary: { name: "xmax", from: 3.5, to: 3.8 }, method: collocationMethod(), ...coarse };
  const diagram = continueCycles(daphnia, { ...request, hopfPoints: [{ value: 3.6, frequency: 0.2, profile }] });
  expect([diagram.branches, diagram.incomplete]).toEqual([[], expect.stringMatching(/No orbit was started/)]);
});

test("growth without bound and forcing that does not repeat are each named", () => {
  expect(() => findCycle(builtInModel("medfly"), { resolution: 8 })).toThrow(/without bound/);
  expect(() => findCycle(createModel({ ...definitionOf(daphnia), mortality: "0.2 + 0.1*exp(-t)" }))).toThrow(
    /depend on time/,
  );
});

test("an orbit whose food crashes to 1e-24 is solved without differences of whole trajectories", () => {
  let calls = 0;
  const ode = (model, degree) => {
    const system = collocationMethod().ode(model, degree);
    const rightHandSide = system.rightHandSide.bind(system);
    system.rightHandSide = (time, state, out) => {
      calls++;
      rightHandSide(time, state, out);
    };
    return system;
  };
  const found = findCycle(daphnia.withParameters({ K: 5 }), {
    method: { ...collocationMethod(), ode },
    resolution: 10,
  });
  // The renewal stepper gives 263.5 and 6.0e-25.
  expect(found.period).toBeCloseTo(263.5, 0);
  expect(Math.log10(found.environment.S.min)).toBeCloseTo(-24.2, 0);
  expect(calls).toBeLessThan(200_000);
});

test("a default resolution that is too dear for an orbit is lowered", () => {
  const method = { ...collocationMethod(), defaultResolution: 300 };
  const progress = (message) => {
    throw new Error(message);
  };
  // On two pieces degree 44 has 89 unknowns, and the first rung is 0.7 of that.
  expect(() => findCycle(daphnia, { method, progress })).toThrow(/initial state with n = 31$/);
});

test("an orbit that collocation does not resolve comes from a method that does", () => {
  const model = createModel({
    size: { birth: 0.1, max: 2.14 },
    define: { f: "R^2/(1 + R^2)" },
    growth: "0.0721*f*(2.14 - x)",
    mortality: "0.0175 + 0.008652*J",
    fertility: "if(x >= 0.668, 2.91*max(0, f - 0.2), 0)",
    integrals: { eat: "f*(x/0.668)^2", J: "if(x < 0.668, x/0.668, 0)" },
    environment: { R: { rate: "0.0594825*(1.41 - R) - eat", initial: 1 } },
    initial: { density: "0.1*exp(-x/0.668)" },
  });
  const { method, period, errorEstimate, incomplete, notes } = findCycle(model);
  expect([method, errorEstimate.resolved, incomplete]).toEqual(["galerkin", true, undefined]);
  expect(notes.join()).toMatch(/collocation does not resolve/);
  // A run of the renewal method has 117.977, to 8e-5. Collocation of degree 40 has 117.909.
  expect(period / 117.977).toBeCloseTo(1, 4);
});

test("an orbit that the chosen method leaves far from resolved is incomplete", () => {
  const found = findCycle(daphnia, { method: { ...collocationMethod(), defaultResolution: 3 } });
  expect(found).toMatchObject({ method: "collocation", incomplete: expect.stringMatching(/far from resolved/) });
});

test("an absent grazer with a vast multiplier leaves the orbits of a population as they are", () => {
  const definition = definitionOf(daphnia);
  const { S } = definition.environment;
  const environment = { S: { ...S, rate: `${S.rate} - S*Z` }, Z: { rate: "Z*(12*S - 3.6)", initial: 0.01 } };
  const model = createModel({ ...definition, environment });
  const [vary, choice] = [
    { name: "xmax", from: 4, to: 6 },
    { method: collocationMethod(), ...coarse },
  ];
  const hopfPoints = hopfStartsOf(continueModel(model, { ...vary, ...choice }));
  const { branches, bifurcations } = continueCycles(model, { vary, hopfPoints, ...choice, maxWork: 5 });
  expect([branches.map(({ end }) => end), bifurcations]).toEqual([["range"], []]);
  expect(branches[0].orbits.at(-1).period).toBeCloseTo(usual.period, 3);
});
