import type { WrongVariant } from "../variant.ts";

const SOURCE = "packages/delayLaguerre/src";

export const variants: WrongVariant[] = [
  {
    id: "laguerre-misprinted-matrix",
    mistake: "The weighted differentiation matrix leaves out the weight of node j, as the paper prints it.",
    file: `${SOURCE}/laguerre/weightedBasis.ts`,
    find: "scales[j] / (scales[i] * (nodes[i] - nodes[j]))",
    replace: "(scales[j] * Math.exp((nodes[i] - nodes[j]) / 2)) / (scales[i] * (nodes[i] - nodes[j]))",
    tasks: ["laguerre/weighted-interpolation"],
  },
  {
    id: "laguerre-misprinted-weight",
    mistake: "The quadrature rules are for the weight exp(−x/2) in place of exp(−x).",
    file: `${SOURCE}/laguerre/rules.ts`,
    find: "weight * Math.exp(-nodes[j])",
    replace: "weight * Math.exp(-nodes[j] / 2)",
    tasks: ["laguerre/rules-at-every-degree"],
  },
  {
    id: "laguerre-no-shift-by-rho",
    mistake: "The term −ρ·y_i is missing from the translation of the history.",
    file: `${SOURCE}/history/mesh.ts`,
    find: "(i === j ? 0.5 : 0)",
    replace: "0",
    tasks: ["laguerre/papers-system"],
  },
  {
    id: "laguerre-spurious-eigenvalues-count",
    mistake: "Every eigenvalue right of −ρ is taken for a characteristic root.",
    file: `${SOURCE}/history/linearisation.ts`,
    find: "if (this.isRoot(root))",
    replace: "if (true)",
    tasks: ["laguerre/spurious-eigenvalues"],
  },
  {
    id: "laguerre-fixed-maturation-age",
    mistake: "The Jacobian forgets that the ages at the breaks move with the history.",
    file: `${SOURCE}/population/sensitivity.ts`,
    find: "(above[rate] - below[rate]) * density",
    replace: "0 * density",
    tasks: ["laguerre/model-jacobian"],
  },
  {
    id: "laguerre-no-growth-ratio",
    mistake: "A change in size is not rescaled where growth jumps.",
    file: `${SOURCE}/population/march.ts`,
    find: "this.stretches[i] *= speedUp;",
    replace: "",
    tasks: ["laguerre/model-jacobian"],
  },
  {
    id: "laguerre-births-too-high",
    mistake: "Births in the delay formulation are 0.1% too high.",
    file: `${SOURCE}/population/present.ts`,
    find: "population[INFLUX] + this.sum(FERTILITY, 0)",
    replace: "population[INFLUX] + 1.001 * this.sum(FERTILITY, 0)",
    tasks: ["laguerre/steady-states"],
  },
];
