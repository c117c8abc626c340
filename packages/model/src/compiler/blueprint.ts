import type { ModelDefinition, Values } from "../definition.ts";
import { constant, type Expression, MIDDLE, nodesOf, SIZE, TIME, variablesOf } from "../formula/expression.ts";
import type { ModelFormulas, ModelStructure } from "../model.ts";
import { CutFinder } from "./cut.ts";
import { allEdges, decidedByPiece, listedEdges, sameBreak, sizeThresholds, withBreaks } from "./edges.ts";
import { formulaKernels, type Trees } from "./formulaKernels.ts";
import { functionKernels } from "./functionKernels.ts";
import type { Kernels } from "./kernels.ts";
import { analyseStructure, type feedbackPasses } from "./structure.ts";
import { type Term, type Terms, treeAsFunction } from "./terms.ts";
import { switchOf, type Threshold, thresholdOf } from "./thresholds.ts";

/** All of a model that is the same for every parameter value. */
export interface Blueprint {
  readonly definition: ModelDefinition;
  readonly terms: Terms;
  readonly units: ReadonlyMap<string, string>;
  readonly structure: ModelStructure;
  readonly kernels: Kernels;
  /** Undefined if the definition gives a largest size. */
  readonly cuts: CutFinder | undefined;
  /** `shortestCut` is the least size at which an unbounded range may be cut. */
  edgesAt(parameters: Values, shortestCut: number): number[];
  formulasAt(parameters: Values, edges: readonly number[]): ModelFormulas | undefined;
  timeBreaks(parameters: Values, from: number, to: number): number[];
}

const treesOf = (terms: readonly Term[]): Expression[] => terms.flatMap((term) => term.tree ?? []);

/** One of several populations cannot order the conditions by itself, and passes no `order`. */
export function drawBlueprint(definition: ModelDefinition, terms: Terms, order?: typeof feedbackPasses): Blueprint {
  const { parameters } = terms.names;
  const defaults = definition.parameters ?? {};
  const thresholds = sizeThresholds(treesOf(terms.rates), parameters);
  const cuts = terms.bounded ? undefined : new CutFinder(terms, definition.initial?.histogram);
  const edgesAt = (values: Values, shortestCut: number): number[] => {
    const listed = listedEdges(terms, values);
    if (cuts) listed.push(Math.max(shortestCut, cuts.choose(values, listed)));
    return allEdges(terms, listed, thresholds, values);
  };
  const structure = analyseStructure(terms, defaults, edgesAt(defaults, -Infinity));
  const passes = order?.(terms, structure.reads) ?? [];
  const trees = [...terms.rates, ...terms.populationRates].every((term) => term.tree) ? kernelTrees(terms) : undefined;
  const inTime = nodesOf(treesOf([...terms.rates, ...terms.populationRates]))
    .filter(
      (node) => switchOf(node) && [...variablesOf(node)].filter((name) => !parameters.includes(name)).join() === TIME,
    )
    .map((node) => thresholdOf(node, TIME));
  return {
    definition,
    terms,
    units: new Map(Object.entries(definition.units ?? {})),
    structure: { ...structure, passes, switchCount: trees?.switches.length ?? 0 },
    kernels: trees ? formulaKernels(terms, trees) : functionKernels(terms, structure.reads),
    cuts,
    edgesAt,
    formulasAt: (values, edges) =>
      trees && {
        rates: trees.rates,
        populationRates: trees.populationRates,
        prescribed: terms.signals.map((signal) => signal.source),
        get edges() {
          return edgeFormulas(terms, thresholds, values, edges);
        },
      },
    timeBreaks(values, from, to) {
      // Eight samples for each unit of time resolve daily and yearly switches alike.
      const samples = Math.min(200_000, Math.max(512, Math.ceil(8 * (to - from))));
      const switches = inTime.flatMap((threshold) => threshold.between(from, to, values, samples));
      return withBreaks([from, to], [...switches, ...terms.signals.flatMap((signal) => signal.corners)]).slice(1, -1);
    },
  };
}

function switchesOf(trees: readonly Expression[]): Expression[] {
  return nodesOf(trees).flatMap((node) => switchOf(node) ?? []);
}

function kernelTrees({ rates, populationRates, names }: Terms): Trees {
  const byPiece = treesOf(rates).map((tree) => decidedByPiece(tree, names.parameters));
  const varies = (name: string): boolean => name === SIZE || (name !== MIDDLE && !names.parameters.includes(name));
  return {
    rates: byPiece,
    populationRates: treesOf(populationRates),
    switches: switchesOf(byPiece).filter((tree) => [...variablesOf(tree)].some(varies)),
  };
}

function edgeFormulas(
  terms: Terms,
  thresholds: readonly Threshold[],
  values: Values,
  edges: readonly number[],
): Expression[] | undefined {
  const cut = terms.bounded ? [] : [constant(edges[edges.length - 1])];
  const candidates = [...treesOf(terms.edges), ...cut, ...thresholds.flatMap((threshold) => threshold.formula ?? [])];
  const formulas = edges.flatMap(
    (edge) => candidates.find((tree) => sameBreak(treeAsFunction(tree)(0, values), edge)) ?? [],
  );
  return formulas.length === edges.length ? formulas : undefined;
}
