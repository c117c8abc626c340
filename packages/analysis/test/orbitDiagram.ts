import { expect } from "vitest";
import { continueModel } from "../src/branches/continueModel.ts";
import { continueCycles, hopfStartsOf } from "../src/cycles/continueCycles.ts";

export const near = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));

export function diagramOf(model, name, from, to, options = {}) {
  const vary = { name, from, to };
  const diagram = continueCycles(model, { vary, hopfPoints: hopfStartsOf(continueModel(model, vary)), ...options });
  const at = ({ parameters }) => parameters[name];
  const places = (type, branch) =>
    diagram.bifurcations.filter((point) => point.type === type && (!branch || point.branch === branch)).map(at);
  const spans = diagram.branches.map((branch) => [
    at(branch.from ?? branch.hopf),
    at(branch.orbits.at(-1)),
    branch.end,
  ]);
  return { ...diagram, places, spans };
}
