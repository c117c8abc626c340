import { collocationMethod, renewalMethod, runMethod } from "@sizelab/analysis";
import { transportMethod, withoutFeatures } from "@sizelab/method";
import { evenlySpaced } from "@sizelab/numerics";
import { describe, expect, test } from "vitest";
import { catalogue } from "../src/catalogue/catalogue.ts";
import { measureConvergence } from "../src/checks/convergence.ts";
import { withCoverage } from "../src/checks/coverage.ts";
import { measureLimit } from "../src/checks/limit.ts";
import { diagnose } from "../src/diagnosis/diagnose.ts";
import { ALL_INGREDIENTS, generatedProblem, ingredientsOf } from "../src/generated/generate.ts";
import { shrink } from "../src/generated/shrink.ts";
import { runMeter } from "../src/measure/runMeter.ts";
import { methodTasks } from "../src/methodTasks.ts";
import { sampleMethod } from "./sampleMethod.ts";

/** The findings of the tasks whose names match. */
function findings(method, names, seed = 1) {
  const tasks = methodTasks(method).filter(({ id, benchOnly }) => !benchOnly && names.test(id.split("/")[1]));
  const all = tasks.map((task) => task.run({ seed, depth: "quick" }));
  return { checks: all.flatMap(({ checks }) => checks), studies: all.flatMap(({ studies = [] }) => studies) };
}
const failures = (...given) => findings(...given).checks.filter(({ status }) => status === "fail");
const lawsOf = (checks) => checks.map(({ id }) => id.split("/").slice(1).join("/"));

/** The sample method, which makes a mistake only on some models. */
function wrongWhere(applies, mistake, declared = {}) {
  const [right, wrong] = [sampleMethod(declared), sampleMethod(mistake)];
  return { ...right, ode: (model, resolution) => (applies(model) ? wrong : right).ode(model, resolution) };
}

const generated = (seed, index) =>
  generatedProblem({ name: "g", seed, index, ingredients: ingredientsOf(seed, index) });

describe("the exact answers", () => {
  test.each(["daphnia-transient", "standstill", "cohorts", "tides", "long-run"])(
    "%s is met by the renewal method to 1e-9",
    (name) => {
      const solution = catalogue()
        .find((problem) => problem.name === name)
        .solution();
      expect(runMeter(renewalMethod, solution)(10).error).toBeLessThan(1e-9);
    },
  );

  test("generated problems are met by collocation to 1e-9", () => {
    for (const index of [2, 3, 4, 5]) {
      const measure = runMeter(collocationMethod(), generated(7, index).solution(), { stopsAtOutputs: true });
      expect(measure(12).error).toBeLessThan(1e-9);
    }
  });

  test("generated mortality keeps well above zero, so that a coarse run cannot turn it negative", () => {
    for (let seed = 1; seed <= 30; seed++) {
      const { model, horizon, conditions } = generated(seed, 1 + (seed % 5)).solution();
      const rates = new Float64Array(model.rateCount);
      const hazards = evenlySpaced(0, horizon, 9).flatMap((time) => {
        const now = conditions(time);
        return evenlySpaced(model.edges[0], model.edges.at(-1), 25).map((size) => {
          model.rates(model.pieceAt(size), size, time, now, rates);
          return rates[1] * horizon;
        });
      });
      expect(Math.min(...hazards)).toBeGreaterThan(0.2);
    }
  });

  test("each seed tries every ingredient with and without, and numbers both small and large", () => {
    for (const seed of [-3, 0, 1, 2 ** 32 - 1]) {
      expect([...ingredientsOf(seed, 2), ...ingredientsOf(seed, 3)].sort()).toEqual(ALL_INGREDIENTS.toSorted());
      const totals = [1, 2, 3].map((index) => generated(seed, index).solution().cumulative(0, Infinity));
      expect(Math.min(...totals)).toBeLessThan(1e-5);
      expect(Math.max(...totals)).toBeGreaterThan(1e5);
    }
  });
});

describe("a method that does nothing passes no check of convergence", () => {
  const declared = { name: "idle", order: 1, resolutions: [8, 12, 16], defaultResolution: 16 };
  const handsBack = {
    ...declared,
    simulate(model, { times, record }) {
      const conditions = new Float64Array(model.conditionCount);
      conditions.set(model.initial.environment);
      const { cumulative } = model.initial;
      for (const time of times)
        record(time, { conditions, birthRate: 0, total: cumulative(model.edges.at(-1)), cumulative });
    },
  };
  test.each([
    ["its own stepper", handsBack],
    ["an empty right-hand side", sampleMethod({ ...declared, births: 0, deaths: 0, growth: 0 })],
  ])("with %s", (_, method) => {
    const { checks } = findings(method, /^(?!generated-[1345])/);
    const ofConvergence = checks.filter(({ id }) =>
      /\/(order|convergence|bounded|limit|odd|fine|uneven-times)$/.test(id),
    );
    expect(ofConvergence.length).toBeGreaterThan(30);
    expect(lawsOf(ofConvergence.filter(({ status }) => status === "pass"))).toEqual([]);
  });
});

describe("the limit", () => {
  const series = (error) =>
    [16, 24, 32, 48].map((resolution) => ({ resolution, deviations: { M: [error(1 / resolution)] } }));
  const smooth = { difficulty: "smooth" };

  test("an error that is a tenth of the method's own is found, whichever its sign", () => {
    for (const offset of [2e-3, -2e-3]) {
      expect(
        measureLimit(
          1,
          smooth,
          series((h) => offset + h + 0.1 * h * h),
        ).measured,
      ).toBeGreaterThan(1e-3);
    }
  });

  test("no mixture of first, second and third order is taken for a wrong limit", () => {
    for (const second of [-100, -30, -10, 0, 10]) {
      for (const third of [-1000, -100, 0, 100, 300, 1000]) {
        expect(
          measureLimit(
            1,
            smooth,
            series((h) => h + second * h ** 2 + third * h ** 3),
          ),
        ).toBe(0);
      }
    }
  });

  test("a start that is 0.5% too large breaks no balance and hides in a first-order error, but not in the limit", () => {
    const base = sampleMethod();
    const ode = (model, n) => {
      const system = base.ode(model, n);
      return Object.create(system, {
        initialState: { value: () => system.initialState().map((value) => 1.005 * value) },
      });
    };
    expect(lawsOf(failures({ ...base, ode }, /^competition$/))).toEqual(["competition/limit"]);
  });
});

describe("right methods are not failed", () => {
  test("for refusing a resolution, though they are for crashing at it", () => {
    const base = sampleMethod();
    const onlyEven = (error) => ({ ...base, ode: (model, n) => (n % 2 === 0 ? base.ode(model, n) : error()) });
    const odd = (method) => findings(method, /unusual/).checks.find(({ id }) => id.endsWith("/odd"));
    const refuse = () => {
      throw new Error("The resolution has to be even.");
    };
    expect(odd(onlyEven(refuse))).toMatchObject({ status: "skip", detail: expect.stringMatching(/has to be even/) });
    expect(odd(onlyEven(() => new Array(0.5)))).toMatchObject({ status: "fail" });
  });

  test("for a fixed tolerance in time, where they are exact in size", () => {
    const base = sampleMethod();
    const simulate = (model, request) => {
      const off = (profile) => ({ ...profile, conditions: profile.conditions.map((value) => value * (1 + 5e-8)) });
      runMethod(base, model, { ...request, record: (time, profile) => request.record(time, off(profile)) });
    };
    expect(failures({ ...base, simulate }, /^stem-cells$/)).toEqual([]);
  });

  test("for errors that jump about under a line of the declared order, though they are for a higher one", () => {
    const samples = [1, 0.05, 0.4, 0.1, 0.9, 1].map((share, k) => ({
      resolution: 16 * 1.5 ** k,
      error: share / 1.5 ** k,
      evaluations: 1,
    }));
    expect(measureConvergence(1, { difficulty: "smooth" }, samples).measured).toBeLessThan(0.4);
    expect(measureConvergence(2, { difficulty: "smooth" }, samples).measured).toBeGreaterThan(0.9);
  });

  test("for lacking a feature: the generated problems then do without it", () => {
    const { checks } = findings(sampleMethod({ unsupported: withoutFeatures("breaks", "environment") }), /generated-1/);
    expect(new Set(checks.map(({ status }) => status))).toEqual(new Set(["pass"]));
    expect(checks[0].features).toContain("an integral reads an integral");
    expect(checks[0].features).not.toContain("there is a break");
  });

  test("for a limiter's kink at a flat steady state, where eigenvalues are of first order", () => {
    const minmod = transportMethod({
      name: "minmod",
      order: 2,
      resolutions: [8, 12, 16, 24],
      discretize(model, n) {
        const plain = sampleMethod().ode(model, n);
        const h = (model.edges[1] - model.edges[0]) / n;
        const face = (state, i) => {
          const [below, above] = [Math.max(i, 1), Math.min(i + 1, n - 1)].map((j) => state[j] - state[j - 1]);
          return (
            (state[i] + (below * above > 0 ? Math.sign(below) * Math.min(Math.abs(below), Math.abs(above)) : 0) / 2) / h
          );
        };
        return {
          stateFrom: (cumulative) => plain.stateFrom({ cumulative, conditions: new Float64Array(0) }).subarray(0, n),
          cumulative: (state) => (size) => plain.cumulative(0, state, size),
          densityAtMax: (state) => face(state, n - 1),
          rightHandSide(state, { birthRate, growth, mortality }, out) {
            const flux = (i) => (i < 0 ? birthRate : growth(model.edges[0] + (i + 1) * h) * face(state, i));
            for (let i = 0; i < n; i++)
              out[i] = flux(i - 1) - flux(i) - mortality(model.edges[0] + (i + 0.5) * h) * state[i];
          },
        };
      },
    });
    const { checks } = findings(minmod, /steady-stem-cells/);
    expect(checks.find(({ id }) => id.endsWith("spectrum/order"))).toMatchObject({
      status: "pass",
      law: expect.stringMatching(/kink/),
    });
  });
});

describe("the diagnosis", () => {
  const SOME = /^(exponential|closed|growth-jump|consumer|crowding|bloom|competition|tides|generated-[25])$/;

  test("gives the observed order and the level of the error", () => {
    const [order] = failures(sampleMethod({ deaths: 1.5, order: 3 }), /^closed$/).filter(({ id }) =>
      id.endsWith("/order"),
    );
    expect(order.detail).toMatch(
      /^Observed order -?0\.\d, declared 3: the error levels off at \de-1, so a term is inconsistent\./,
    );
  });

  test("names the feature that the failures share, and the term to look at", () => {
    const { checks } = findings(
      wrongWhere((model) => !model.structure.autonomous, { deaths: 1.05 }),
      SOME,
    );
    const said = diagnose(checks).join(" ");
    expect(said).toMatch(/fails only where rates depend on time: /);
    expect(said).toMatch(/look first at births, deaths and the outflux/);
  });

  test("shrinks a generated failure to its cause, and draws that case", () => {
    const { checks, studies } = findings(
      wrongWhere((model) => model.edges.length > 3, { growth: 1.1 }, { resolutions: [6, 8, 12, 16] }),
      /generated-1/,
    );
    expect(checks.find(({ status }) => status === "fail").detail).toMatch(
      /still fails with no more than two breaks\.$/,
    );
    const { figures } = studies.find(({ id }) => id === "method-sample-diagnosis");
    expect(figures.map(({ caption }) => caption)).toContain("Generated with two breaks.");
  });

  test("draws M over the exact one, the error in size and time, and the environment's error", () => {
    const { studies } = findings(sampleMethod({ deaths: 1.2 }), /^bloom$/);
    const [last, map, environment] = studies[0].figures;
    const [exact, found] = last.series.map(({ points }) => points.at(-1)[1]);
    expect(map.shading.values[0].at(-1)).toBeCloseTo(0, 12);
    expect(map.shading.values.at(-1).at(-1)).toBeCloseTo(found / exact - 1, 2);
    expect(found).toBeLessThan(0.9 * exact);
    // Fewer grazers leave more of the resource.
    expect(environment.series[0].points.at(-1)[1]).toBeGreaterThan(0);
  });

  test("remarks on an order well above the declared one, and is silent on a right one", () => {
    const said = (order) => diagnose(findings(sampleMethod({ order }), /^(exponential|closed|bloom|tides)$/).checks);
    expect(said(1)).toEqual([]);
    expect(said(0.2)).toEqual([expect.stringMatching(/well above the declared one\. Order is measured in M/)]);
  });

  test("shrinking keeps just the parts that are needed together", () => {
    expect(shrink([..."abcdefgh"], (kept) => kept.includes("b") && kept.includes("g"))).toEqual(["b", "g"]);
    expect(shrink([..."abc"], () => true)).toEqual([]);
  });
});

test("a model of which every check is skipped does not pass", () => {
  const skipped = { id: "model/simulation/ebt", task: "model/simulation", status: "skip", detail: "Too long." };
  const added = (checks, only = []) => withCoverage({ model: "m.yaml", only, checks }).checks.slice(checks.length);
  expect(added([skipped])).toMatchObject([
    { id: "model/coverage", status: "fail", detail: expect.stringMatching(/Too long/) },
  ]);
  expect(added([skipped, { ...skipped, status: "pass" }])).toEqual([]);
  expect(added([skipped], ["model/simulation/ebt"])).toEqual([]);
});
