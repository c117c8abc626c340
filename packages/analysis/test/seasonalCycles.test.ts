import { readFileSync } from "node:fs";
import { createModel, readModel } from "@sizelab/model";
import { expect, test } from "vitest";
import { findCycle } from "../src/cycles/findCycle.ts";
import { findSeasonalGrowth } from "../src/cycles/growth.ts";

const load = (name) => readModel(readFileSync(`test/cases/${name}.yaml`, "utf8"));
const single = (rate, initial = 1) => createModel({ environment: { u: { rate, initial } } });

test("a seasonal population has the orbit and the multiplier of its closed moment equations", () => {
  const { period, forcingPeriod, integrals, stable, multipliersReliable } = findCycle(load("orbits/seasonal"));
  expect([period, forcingPeriod, stable, multipliersReliable]).toEqual([1, 1, true, true]);
  expect(integrals.X).toEqual({ min: expect.closeTo(107.8590033, 5), max: expect.closeTo(131.8236204, 5) });
});

test("a sprayed population without feedback has a growth rate, and no orbit", () => {
  const model = load("orbits/sprayed-medfly");
  const { period, growthRate, errorEstimate } = findSeasonalGrowth(model);
  expect([period, growthRate, errorEstimate.resolved]).toEqual([
    expect.closeTo(11.6, 12),
    expect.closeTo(0.00561305, 7),
    true,
  ]);
  expect(() => findCycle(model)).toThrow(/growth rate/);
  expect(findSeasonalGrowth(load("orbits/seasonal"))).toBeUndefined();
});

test("forcing that jumps gives the closed form's extremes and multiplier", () => {
  const { period, environment, multipliers } = findCycle(single("if(mod(t, 3) < 1, 1, 0) - u"));
  const max = (1 - Math.exp(-1)) / (1 - Math.exp(-3));
  expect([period, environment.u.max, environment.u.min, multipliers[0].re]).toEqual(
    [3, max, max * Math.exp(-2), Math.exp(-3)].map((value) => expect.closeTo(value, 6)),
  );
});

test("the period of the forcing is the shortest that all formulas share, and one that is given is checked", () => {
  const periodOf = (forcing, period) => findCycle(single(`${forcing} - u`), { period }).period;
  expect(periodOf("sin(pi*t) + cos(2*pi*t/3)")).toBeCloseTo(6, 12);
  expect(periodOf("sin(t)^2")).toBeCloseTo(Math.PI, 12);
  expect(periodOf("if(mod(t, 10) < 0.01, 100, 0)")).toBeCloseTo(10, 12);
  expect(
    findCycle(
      single(({ u, t }) => Math.sin(Math.PI * t) - u),
      { period: 2 },
    ).period,
  ).toBe(2);
  expect(() => periodOf("sin(t) + sin(sqrt(2)*t)")).toThrow(/no period was found/);
  expect(() => periodOf("sin(t)", 6)).toThrow(/do not repeat/);
  expect(() => periodOf("1", 6)).toThrow(/Leave out --period/);
});

test("a seasonal epidemic that returns every second year has twice the period", () => {
  const contacts = "1800*(1 + 0.2*cos(2*pi*t))*S*I";
  const environment = {
    S: { rate: `0.02*(1 - S) - ${contacts}`, initial: 0.055 },
    E: { rate: `${contacts} - 35.86*E`, initial: 5e-4 },
    I: { rate: "35.84*E - 100.02*I", initial: 2e-4 },
  };
  expect(findCycle(createModel({ environment }))).toMatchObject({ period: 2, forcingPeriod: 1, stable: true });
});

test("the cycle of a population with point masses is read off a run, and has no multipliers", () => {
  const { period, environment, multipliers, multipliersReliable, notes } = findCycle(load("steady/stage-biomass"));
  expect([period, environment.R.min, environment.R.max]).toEqual([
    expect.closeTo(129.39, 2),
    expect.closeTo(0.9299, 4),
    expect.closeTo(2.1973, 3),
  ]);
  expect([multipliers, multipliersReliable, notes.join()]).toEqual([[], false, expect.stringMatching(/not available/)]);
});

test("a very stiff oscillation is found with its multipliers, and is not called chaotic", () => {
  const environment = { u: { rate: "v", initial: 2 }, v: { rate: "1000*(1 - u^2)*v - u", initial: 0 } };
  const { period, stable, multipliersReliable, notes } = findCycle(createModel({ environment }));
  // Dorodnitsyn's expansion gives 1614.401.
  expect([period, stable, multipliersReliable, notes]).toEqual([expect.closeTo(1614.401, 2), true, true, []]);
});

test("a run that spirals in by a third of a turn a season has the period of one season", () => {
  const environment = {
    x: { rate: "9.77*x*(1 - x/(1 + 0.127*cos(6.283185307179586*t))) - 9.77*x*y/(0.566 + x)", initial: 0.5 },
    y: { rate: "9.77*y*(x/(0.3 + x) - 0.428)", initial: 0.3 },
  };
  const found = findCycle(createModel({ environment }));
  // The peak is that of a long run by SciPy's LSODA.
  expect([found.period, found.environment.x.max]).toEqual([expect.closeTo(1, 12), expect.closeTo(0.24398, 4)]);
});
