import {
  continueModel,
  type DiagramBranch,
  type EquilibriumDiagram,
  equilibriumFigure,
  type Table,
} from "@sizelab/analysis";
import type { Model } from "@sizelab/model";
import type { ModelInput, ModelOutput, Range } from "./modelCommand.ts";
import { methodLine, steadyCells, steadyColumns } from "./steadyColumns.ts";

/** `sizelab continue`: the steady states along one parameter, with their bifurcations. */
export function continueCommand(input: ModelInput, { range }: { range: Range; cycles: boolean }): ModelOutput {
  const { model, method, resolution } = input;
  const diagram = continueModel(model, { ...range, method, resolution });
  const bifurcations = diagram.bifurcations.map(({ profile: _, ...plain }) => plain);
  return {
    json: { ...diagram, bifurcations },
    summary: () => [
      methodLine(diagram),
      bifurcations.length > 0 ? bifurcationTable(model, diagram) : "No bifurcation was found in this range.",
      ...(diagram.branches.length > 0 ? [stretchTable(model, diagram)] : []),
      ...diagram.notes,
    ],
    table: () => pointTable(model, diagram),
    figures: () => [...model.environment, "birthRate"].map((quantity) => equilibriumFigure(model, diagram, quantity)),
    incomplete: diagram.incomplete,
  };
}

function bifurcationTable(model: Model, { bifurcations, vary }: EquilibriumDiagram): Table {
  return {
    id: "bifurcations",
    title: `Bifurcations of ${model.name}`,
    columns: ["type", vary.name, "error below", ...model.environment, "birth rate", "frequency"],
    rows: bifurcations.map(({ type, parameters, errorEstimate, environment, birthRate, frequency }) => [
      type,
      parameters[vary.name],
      errorEstimate === null ? "unknown" : Number(errorEstimate.toPrecision(2)),
      ...model.environment.map((name) => environment[name]),
      birthRate,
      type === "hopf" ? frequency : null,
    ]),
  };
}

/** One row for each stretch of a branch between bifurcations. */
function stretchTable(model: Model, { branches, vary }: EquilibriumDiagram): Table {
  const rounded = (value: number): number => Number(value.toPrecision(6));
  const rows = branches.flatMap((branch, index) => {
    const { points } = branch;
    const cuts = [...points.keys()].filter((i) => i === 0 || i === points.length - 1 || points[i].bifurcation);
    return cuts.slice(1).map((end, k) => {
      const verdicts = new Set(points.slice(cuts[k], end + 1).flatMap(({ stable }) => stable ?? []));
      const [from, to] = [cuts[k], end].map((i) => rounded(points[i].parameters[vary.name]));
      return [
        index + 1,
        absentOn(model, branch),
        from,
        to,
        verdicts.size > 1 ? "in part" : ([...verdicts][0] ?? "unknown"),
      ];
    });
  });
  return {
    id: "branches",
    title: "Branches",
    columns: ["branch", "zero on it", `from ${vary.name}`, "to", "stable"],
    rows,
  };
}

function absentOn(model: Model, { trivial, points }: DiagramBranch): string | null {
  const zeros = model.environment.filter((name) => points.every(({ environment }) => environment[name] === 0));
  return [...(trivial ? ["population"] : []), ...zeros].join(", ") || null;
}

function pointTable(model: Model, { branches, vary }: EquilibriumDiagram): Table {
  return {
    id: "branch-points",
    title: `Steady states of ${model.name} against ${vary.name}`,
    columns: ["branch", ...steadyColumns(model, [vary.name]), "stable", "leadingRe", "leadingIm", "bifurcation"],
    rows: branches.flatMap(({ points }, index) =>
      points.map((point) => [
        index + 1,
        ...steadyCells(model, [vary.name], point),
        point.stable,
        point.leadingRoot?.re ?? null,
        point.leadingRoot?.im ?? null,
        point.bifurcation ?? null,
      ]),
    ),
  };
}
