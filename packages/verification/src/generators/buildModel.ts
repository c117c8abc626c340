import { createModel, FERTILITY, FIRST_WEIGHT, GROWTH, type Model, type ModelDefinition } from "@sizelab/model";
import { findRoot, integrate } from "@sizelab/numerics";
import type { ModelCase } from "./modelCases.ts";

/** Every number in a case, under its path in camel case: `growth.speed` is the parameter `growthSpeed`. */
function parametersOf(data: object, prefix = ""): Record<string, number> {
  const parameters: Record<string, number> = {};
  for (const [key, value] of Object.entries(data)) {
    const name = prefix ? prefix + key[0].toUpperCase() + key.slice(1) : key;
    if (typeof value === "object") Object.assign(parameters, parametersOf(value, name));
    else if (value !== undefined) parameters[name] = typeof value === "number" ? value : 0;
  }
  return parameters;
}

const sizeAt = (place: string): string => `birth + range*${place}`;

/** The formulas of a case. They depend only on which parts it has; its numbers are parameters. */
function formulasOf({ breaks, feedback, initial, countsDeaths }: ModelCase): ModelDefinition {
  const jumps = (rate: string): string =>
    breaks.map((_, i) => `*if(x > ${sizeAt(`breaks${i}At`)}, breaks${i}${rate}, 1)`).join("");
  const crowding = (rate: string): string => (feedback ? `feedbackCrowding${rate}*crowd` : "0");
  const block = `if(x > ${sizeAt("initialBlockFrom")}, if(x < ${sizeAt("initialBlockTo")}, initialBlockHeight, 0), 0)`;
  const hump = "initialHumpHeight*2*y*exp(-((y - initialHumpAt)/initialHumpWidth)^2)";
  const mortality = `(mortalityBase + mortalityAgeing*y^2 + mortalityStarvation/(1 + S) + ${crowding("Mortality")})${jumps("Mortality")}`;
  return {
    name: "generated",
    size: { birth: "birth", breaks: breaks.map((_, i) => sizeAt(`breaks${i}At`)), max: "birth + range" },
    define: {
      y: "(x - birth)/range",
      response: "(1 + 2*S)/(2 + S)",
      shape: "1 - growthSlowing*y^2 + growthRipple*sin(4*y)",
    },
    growth: `range*growthSpeed*shape*(response + y/4)/(1 + ${crowding("Growth")}/(1 + crowd))${jumps("Growth")}`,
    mortality,
    fertility: `fertilityLevel*response*y*(fertilityJuvenile + y)/(1 + ${crowding("Fertility")})${jumps("Fertility")}`,
    influx: "influxLevel*response",
    integrals: {
      grazing: `S/(1 + S)*(0.2 + y^2)${jumps("Uptake")}`,
      crowd: "0.5 + y/2",
      ...(countsDeaths && { deaths: mortality }),
    },
    environment: {
      S: feedback
        ? {
            rate: "feedbackTurnover*(foodMean - S) - feedbackUptake*grazing + feedbackRecycling*outflux",
            initial: "foodMean",
          }
        : { value: "foodMean*(1 + foodSwing*sin(foodFrequency*t + foodPhase))" },
    },
    initial: {
      density: `(${hump} + initialAtBirth*exp(-8*y) + ${initial.block ? block : 0})/range`,
      cohorts: initial.cohort ? [{ size: sizeAt("initialCohortAt"), number: "initialCohortNumber" }] : [],
    },
  };
}

/** g·m₀ − b at the birth size and time zero, by quadrature that owes nothing to any solver. */
function boundaryMismatch(model: Model): number {
  const { edges, density, environment } = model.initial;
  const conditions = new Float64Array(model.conditionCount);
  const rates = new Float64Array(model.rateCount);
  const rate = (r: number, size: number): number => {
    model.rates(model.pieceAt(size), size, 0, conditions, rates);
    return rates[r];
  };
  const total = (r: number): number =>
    edges.slice(1).reduce((sum, high, i) => sum + integrate((x) => rate(r, x) * density(x), edges[i], high), 0);
  conditions.set(environment);
  const crowd = model.integrals.indexOf("crowd");
  conditions[environment.length + crowd] = total(FIRST_WEIGHT + crowd);
  const population = new Float64Array(1 + environment.length);
  model.populationRates(0, conditions, population);
  return rate(GROWTH, edges[0]) * density(edges[0]) - population[0] - total(FERTILITY);
}

/** Compiling formulas costs more than most checks, so each set of them is compiled once. */
const compiled = new Map<string, Model>();

/** The model that a case describes. Its variable is `S` and its integrals are `grazing` and `crowd`. */
export function buildModel(sample: ModelCase): Model {
  const formulas = formulasOf(sample);
  const { influx, countsDeaths: _, ...rest } = sample;
  const parameters = { ...parametersOf(rest), influxLevel: influx };
  const key = JSON.stringify(formulas);
  const template = compiled.get(key) ?? createModel({ ...formulas, parameters });
  compiled.set(key, template);
  const model = template.withParameters(parameters);
  if (sample.initial.atBirth !== "compatible") return model;
  const withLayer = (initialAtBirth: number): Model => model.withParameters({ initialAtBirth });
  // Within the generated ranges, a layer this high sends in more than it and the hump give birth to.
  const highest = 1000;
  return withLayer(findRoot((height) => boundaryMismatch(withLayer(height)), 0, highest, { tolerance: 1e-12 }));
}
