import { builtInModel, createModel } from "@sizelab/model";
import { describe, expect, test } from "vitest";
import {
  expandInGenerations,
  historyOf,
  initialStateOf,
  RenewalEquation,
  solveByContraction,
} from "../src/constructive/index.ts";

const code = (name) => expect.objectContaining({ code: name });
const modelOf = (rates) => createModel({ size: { birth: 0, max: 1 }, growth: 1, mortality: 0, ...rates });

function environmentOf(solution, time) {
  const out = new Float64Array(solution.distribution.characteristics.model.conditionCount);
  solution.conditions(time, out);
  return out[0];
}

describe("the contraction", () => {
  test.each([1e-9, 1e9])("scaling numbers, sizes, time and food by %d changes nothing", (scale) => {
    const run = (s) => {
      const model = createModel({
        parameters: { s },
        size: { birth: "s", max: "3*s" },
        growth: "S/(s + S)*(4 - x/s)",
        mortality: "0.3/s",
        fertility: "if(x > 2*s, 2/s, 0)",
        integrals: { eaten: "S/(s + S)/s" },
        environment: { S: { rate: "1 - S/s - eaten", initial: "s" } },
        initial: { density: "exp(-x/s)" },
      });
      return environmentOf(solveByContraction(model, s), s) / s;
    };
    expect(run(scale)).toBeCloseTo(run(1), 9);
  });

  test("a point mass that leaves makes the environment jump, and can be born again", () => {
    const environment = { v: { rate: "2*outflux", initial: 0 } };
    const initial = { cohorts: [{ size: 0.3, number: 1 }] };
    const solution = solveByContraction(modelOf({ mortality: 0.3, influx: "outflux", environment, initial }), 2);
    expect(environmentOf(solution, 0.69)).toBe(0);
    expect(environmentOf(solution, 2)).toBeCloseTo(2 * (Math.exp(-0.21) + Math.exp(-0.51)), 9);
    expect(solution.total(2)).toBeCloseTo(Math.exp(-0.6), 9);
    expect(solution.distribution.cumulative(2, 0.31)).toBeCloseTo(Math.exp(-0.6), 9);
  });

  test("a rate that is not linear in the outflux refuses a point mass", () => {
    const environment = { v: { rate: "outflux^2", initial: 0 } };
    const model = modelOf({ environment, initial: { cohorts: [{ size: 0.5, number: 1 }] } });
    expect(() => solveByContraction(model, 1)).toThrow(code("outflux-impulse"));
  });

  test("newborns that pile up while growth stops all leave later", () => {
    const environment = { left: { rate: "outflux", initial: 0 } };
    const solution = solveByContraction(modelOf({ growth: "if(t < 1, 0, 1)", influx: 1, environment }), 2.5);
    expect(solution.total(1.9)).toBeCloseTo(1.9, 9);
    expect(environmentOf(solution, 2.5)).toBeCloseTo(1.5, 8);
  });

  test("a fast environment does not force short windows", () => {
    const environment = { S: { rate: "1e4*(1 - S - N)", initial: 0.5 } };
    const rates = { growth: "1 - x", mortality: 1, integrals: { N: 1 }, environment, initial: { density: 0.5 } };
    const solution = solveByContraction(modelOf(rates), 2);
    expect(environmentOf(solution, 2)).toBeCloseTo(1 - (0.5 * Math.exp(-2)) / (1 - 1e-4), 8);
    expect(solution.windows.length).toBeLessThan(60);
  });

  test("a rate that switches with the environment ends a window", () => {
    const environment = { S: { rate: "-S", initial: 1 } };
    const rates = { growth: "1 - x", fertility: "if(S < 0.5, 1, 0)", environment, initial: { density: 1 } };
    expect(solveByContraction(modelOf(rates), 2).total(2)).toBeCloseTo(Math.exp(2) / 2, 7);
  });

  test("a narrow peak in the initial density is found", () => {
    const model = modelOf({ initial: { density: "exp(-((x - 0.4)/0.002)^2)" } });
    expect(solveByContraction(model, 0.1).total(0.1) / 0.002).toBeCloseTo(Math.sqrt(Math.PI), 8);
  });

  test("an empty population stays empty", () => {
    expect(solveByContraction(modelOf({ fertility: 2 }), 5).birthRate(5)).toBe(0);
  });

  test("ten times the horizon costs at most twelve times as much", () => {
    const model = builtInModel("stem-cells");
    const [short, long] = [10, 100].map((until) => solveByContraction(model, until, { tolerance: 1e-6 }).evaluations);
    expect(long / short).toBeLessThan(12);
  });

  test("blow-up and chattering are errors, not answers", () => {
    const run = (rate) => () => solveByContraction(modelOf({ environment: { S: { rate, initial: 1 } } }), 3);
    expect(run("S^2")).toThrow(/t = (1\.0000|0\.9999)/);
    expect(run("if(S > 0.5, -1, 1)")).toThrow(/t = 0\.(5|4999)/);
  });

  test("bad input is refused by name", () => {
    const model = modelOf({});
    expect(() => solveByContraction(model, -1)).toThrow(code("bad-time-span"));
    expect(() => solveByContraction(model, 1, { tolerance: 1e-20 })).toThrow(code("bad-tolerance"));
    expect(() => solveByContraction(model, 1).birthRate(2)).toThrow(code("time-out-of-range"));
    expect(() => solveByContraction(modelOf({ mortality: "1 - t", influx: 1 }), 2)).toThrow(code("negative-rate"));
    expect(() => solveByContraction(modelOf({ influx: "1 - t" }), 2)).toThrow(code("negative-rate"));
  });
});

describe("the linear equation", () => {
  test("kernel and forcing have their closed forms", () => {
    const model = modelOf({ mortality: 1, fertility: "x", influx: 3, initial: { density: 2 } });
    const equation = new RenewalEquation(model, { until: 2 });
    expect(equation.kernel(1.5, 1)).toBeCloseTo(0.5 * Math.exp(-0.5), 11);
    expect(equation.kernel(1.5, 0.2)).toBe(0);
    expect(equation.forcing(0.5)).toBeCloseTo(3 + 0.75 * Math.exp(-0.5), 11);
    expect(() => equation.kernel(1, 1.5)).toThrow(code("time-out-of-range"));
  });

  test("with a juvenile delay there are finitely many generations, and no rest", () => {
    const model = modelOf({ fertility: "if(x > 0.5, 40, 0)", initial: { density: 1 } });
    const expansion = expandInGenerations(new RenewalEquation(model, { until: 1.2 }));
    expect(expansion.generations).toHaveLength(4);
    expect(expansion.restBound(1.2)).toBe(0);
  });

  test("with constant fertility and no deaths, the bound on the rest is sharp", () => {
    const model = modelOf({ growth: "1 - x", fertility: 1, initial: { density: 1 } });
    const equation = new RenewalEquation(model, { until: 2 });
    expect(expandInGenerations(equation, 2).restBound(2)).toBeCloseTo(Math.exp(2) - 3, 8);
    expect(() => expandInGenerations(equation, 0)).toThrow(code("bad-count"));
  });
});

describe("histories", () => {
  test("a history that leaves a point mass can be started from, though it has no density", () => {
    const model = modelOf({ growth: "if(t < 0, 0, 1)", fertility: "if(x > 0.5, 1, 0)" });
    const history = { duration: 2, births: () => 1 };
    expect(solveByContraction(model, 0.8, { history }).birthRate(0.7)).toBeCloseTo(2, 8);
    expect(initialStateOf(model, history).cumulative(0.1)).toBeCloseTo(2, 9);
    expect(() => solveByContraction(model, 1, { initial: initialStateOf(model, history) })).toThrow(/point mass/);
  });

  test("no history leads to a point mass, or to individuals too large to have grown", () => {
    expect(() => historyOf(modelOf({ initial: { cohorts: [{ size: 0.5, number: 1 }] } }), 5)).toThrow(
      code("no-history"),
    );
    expect(() => historyOf(builtInModel("daphnia"), 100)).toThrow(/nobody grows beyond x = 4\.06/);
  });

  test("a history has to give the environment", () => {
    const history = { duration: 1, births: () => 1 };
    expect(() => initialStateOf(builtInModel("daphnia"), history)).toThrow(code("conditions-missing"));
  });
});
