import {
  assertValidSteps,
  type CriticalPoint,
  type CriticalStart,
  type CurveEnding,
  continueCriticalCurves,
  type Evaluations,
} from "@sizelab/continuation";
import type { Model } from "@sizelab/model";
import { attempt, InputError } from "@sizelab/numerics";
import { type Diagnostics, diagnoseEndings, summarise } from "../branches/diagnostics.ts";
import { meaningfulIn, methodUsed, problemOf, totalEvaluations } from "../branches/scan.ts";
import { BIFURCATION_NAMES, steadyValues } from "../branches/values.ts";
import { placeText } from "../naming.ts";
import { resolvedChoice } from "../wide/branches.ts";
import { bautinPoints } from "./bautin.ts";
import { looseJunctions, looseStarts } from "./looseEnds.ts";
import { searchAround, searchGrid } from "./searchLines.ts";
import type {
  BoundaryCurve,
  BoundaryDiagram,
  BoundaryPoint,
  BoundaryRequest,
  Box,
  CodimensionTwoPoint,
  Corner,
} from "./types.ts";

const DEFAULT_INNER_LINES = 2;
const MAX_INNER_LINES = 100;
/** A curve that stalls within this part of the box from where the model is not defined has reached that edge. */
const NEAR_UNDEFINED = 1e-3;

export const CURVE_NAMES = { branch: "branch-point curve", fold: "fold curve", hopf: "Hopf curve" } as const;

export const POINT_NAMES = {
  "bogdanov-takens": "Bogdanov–Takens point",
  cusp: "cusp",
  bautin: "Bautin point",
} as const;

/**
 * The curves of branch points, folds and Hopf points of a model in a box of two parameters. They start from the
 * bifurcations on the box's edges, on lines across it, and on lines round the places where a curve that was found
 * calls for another.
 */
export function traceBoundaries(model: Model, asked: BoundaryRequest): BoundaryDiagram {
  const { ranges, innerLines = DEFAULT_INNER_LINES } = asked;
  assertValidSteps(ranges, asked.maxStep);
  if (ranges[0].name === ranges[1].name) {
    throw new InputError("bad-range", `Vary two different parameters, not ${ranges[0].name} twice.`);
  }
  if (!Number.isInteger(innerLines) || innerLines < 0 || innerLines > MAX_INNER_LINES) {
    throw new InputError("bad-step", `The number of inner lines has to be whole, from 0 to ${MAX_INNER_LINES}.`);
  }
  const { note, ...choice } = resolvedChoice(model, asked, ranges);
  const request = { ...asked, ...choice };
  const diagnostics: Diagnostics = { notes: note ? [note] : [], gaps: [] };
  const scans = searchGrid(model, request, innerLines, diagnostics);
  const trace = (): Traced[] => {
    const starts = scans.flatMap((scan) => scan.starts);
    // A jump that leaves the size range takes a stage with it, and with that a discretization's unknowns.
    const stagesAt = (start: CriticalStart): number => modelAt(model, ranges, start.parameters).edges.length;
    return [...new Set(starts.map(stagesAt))].map((stages) => {
      const alike = starts.filter((start) => stagesAt(start) === stages);
      return curvesFrom(model, request, alike);
    });
  };
  const first = trace();
  const loose = first.flatMap((part) => part.looseJunctions());
  scans.push(...searchAround(model, request, loose, scans, diagnostics));
  const traced = loose.length > 0 ? trace() : first;
  const curves = traced.flatMap((part) => part.curves);
  diagnostics.gaps.push(...traced.flatMap((part) => part.gaps));
  for (const curve of curves) diagnoseEndings(diagnostics, `A ${CURVE_NAMES[curve.type]}`, curve);
  if (curves.length === 0) diagnostics.notes.push("No branch point, fold or Hopf point was found in this box.");
  return {
    model: model.name,
    ...methodUsed(request),
    vary: ranges,
    curves,
    bifurcations: traced.flatMap((part) => part.bifurcations),
    ...summarise(diagnostics),
    evaluations: totalEvaluations([...scans, ...new Set([...first, ...traced])]),
  };
}

export function modelAt(model: Model, [x, y]: Box, values: ArrayLike<number>): Model {
  return model.withParameters({ [x.name]: values[0], [y.name]: values[1] });
}

interface Traced {
  readonly curves: readonly BoundaryCurve[];
  readonly bifurcations: readonly CodimensionTwoPoint[];
  readonly gaps: readonly string[];
  readonly evaluations: Evaluations;
  looseJunctions(): Corner[];
}

function curvesFrom(model: Model, request: BoundaryRequest, starts: readonly CriticalStart[]): Traced {
  const { ranges, maxStep } = request;
  const names = ranges.map(({ name }) => name);
  const problem = problemOf(modelAt(model, ranges, starts[0].parameters), names, request);
  const found = continueCriticalCurves(problem, { ranges, starts, maxStep, admissible: meaningfulIn(problem) });
  const gaps = looseStarts(starts, found, ranges).map(({ type, parameters, cause }) => {
    const place = placeText({ [names[0]]: parameters[0], [names[1]]: parameters[1] });
    return `No curve could be followed from the ${BIFURCATION_NAMES[type]} at ${place}. ${cause}`;
  });
  const describe = ({ state, parameters, frequency }: CriticalPoint): BoundaryPoint => {
    const observation = problem.systemAt(parameters).observe(state);
    return { ...steadyValues(problem.modelAt(parameters), names, observation), frequency };
  };
  const curves = found.curves.map(({ type, points, endings }): BoundaryCurve => {
    const ending = (side: number): CurveEnding => {
      const { parameters } = points[side * (points.length - 1)];
      return endings[side] === "stalled" && bordersUndefined(model, ranges, parameters) ? "domain" : endings[side];
    };
    return { type, points: points.map(describe), endings: [ending(0), ending(1)] };
  });
  const bifurcations = found.curves.flatMap(({ type, points, endings, cusps = [] }): CodimensionTwoPoint[] => {
    const ends = [points[0], points[points.length - 1]].filter((_, side) => endings[side] === "bogdanov-takens");
    const bautins = type === "hopf" && points.length > 1 ? bautinPoints(model, problem, points, request) : [];
    return [
      ...ends.map((point) => ({ type: "bogdanov-takens" as const, ...describe(point), frequency: 0 })),
      ...cusps.map((point) => ({ type: "cusp" as const, ...describe(point) })),
      ...bautins.map((point) => ({ type: "bautin" as const, ...point })),
    ];
  });
  const { evaluations } = found;
  return {
    curves,
    bifurcations,
    gaps,
    evaluations,
    looseJunctions: () => looseJunctions(problem, found.curves, ranges),
  };
}

function bordersUndefined(model: Model, box: Box, at: ArrayLike<number>): boolean {
  const stages = modelAt(model, box, at).edges.length;
  return box.some(({ from, to }, axis) =>
    [-1, 1].some((sign) => {
      const beside = [at[0], at[1]].with(axis, at[axis] + sign * NEAR_UNDEFINED * (to - from));
      return attempt(() => modelAt(model, box, beside).edges.length) !== stages;
    }),
  );
}
