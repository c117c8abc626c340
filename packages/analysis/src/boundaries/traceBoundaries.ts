import {
  assertValidSteps,
  type CriticalPoint,
  type CriticalStart,
  type CurveEnding,
  continueCriticalCurves,
  type Evaluations,
} from "@sizelab/continuation";
import type { Model } from "@sizelab/model";
import { attempt, InputError, SizelabError } from "@sizelab/numerics";
import { type Diagnostics, diagnoseEndings, summarise } from "../branches/diagnostics.ts";
import { windowsOf } from "../branches/domain.ts";
import { meaningfulIn, methodUsed, problemOf, type Scan, scanWindow, totalEvaluations } from "../branches/scan.ts";
import { innerFractions } from "../branches/seeds.ts";
import type { VariedParameter } from "../branches/types.ts";
import { BIFURCATION_NAMES, steadyValues } from "../branches/values.ts";
import { placeText, short } from "../naming.ts";
import { resolvedChoice } from "../wide/branches.ts";
import { bautinPoints } from "./bautin.ts";
import type {
  BoundaryCurve,
  BoundaryDiagram,
  BoundaryPoint,
  BoundaryRequest,
  Box,
  CodimensionTwoPoint,
} from "./types.ts";

const DEFAULT_INNER_LINES = 2;
const MAX_INNER_LINES = 100;
/** A search line only has to find each curve once, and there are several, so it is coarse. */
const SEARCH_STEP = 1 / 12;
/** A curve that stalls within this part of the box from where the model is not defined has reached that edge. */
const NEAR_UNDEFINED = 1e-3;

export const CURVE_NAMES = { branch: "branch-point curve", fold: "fold curve", hopf: "Hopf curve" } as const;

export const POINT_NAMES = {
  "bogdanov-takens": "Bogdanov–Takens point",
  cusp: "cusp",
  bautin: "Bautin point",
} as const;

interface LineScan extends Scan {
  readonly starts: readonly CriticalStart[];
}

/**
 * The curves of branch points, folds and Hopf points of a model in a box of two parameters. They start from the
 * bifurcations on the box's edges and on lines across it, so only a closed curve between those lines is missed.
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
  const scans = searchLines(model, request, innerLines, diagnostics);
  const starts = scans.flatMap((scan) => scan.starts);
  // A jump that leaves the size range takes a stage with it, and with that a discretization's unknowns.
  const stagesAt = (start: CriticalStart): number => modelAt(model, ranges, start.parameters).edges.length;
  const traced = [...new Set(starts.map(stagesAt))].map((stages) => {
    const alike = starts.filter((start) => stagesAt(start) === stages);
    return curvesFrom(model, request, alike, diagnostics);
  });
  const curves = traced.flatMap((part) => part.curves);
  for (const curve of curves) diagnoseEndings(diagnostics, `A ${CURVE_NAMES[curve.type]}`, curve);
  if (curves.length === 0) diagnostics.notes.push("No branch point, fold or Hopf point was found in this box.");
  return {
    model: model.name,
    ...methodUsed(request),
    vary: ranges,
    curves,
    bifurcations: traced.flatMap((part) => part.bifurcations),
    ...summarise(diagnostics),
    evaluations: totalEvaluations([...scans, ...traced]),
  };
}

export function modelAt(model: Model, [x, y]: Box, values: ArrayLike<number>): Model {
  return model.withParameters({ [x.name]: values[0], [y.name]: values[1] });
}

/** Throws if not one line could be searched. */
function searchLines(model: Model, request: BoundaryRequest, innerLines: number, diagnostics: Diagnostics): LineScan[] {
  const { ranges, method, resolution } = request;
  const scans: LineScan[] = [];
  const undefinedParts: string[] = [];
  let failure: SizelabError | undefined;
  ranges.forEach((along, axis) => {
    const across = ranges[1 - axis];
    for (const value of heldValues(across, model.parameters[across.name], innerLines)) {
      const held = { [across.name]: value };
      // Each corner gets one full search for steady states.
      const search = axis === 0 && (value === across.from || value === across.to) ? "ends" : "minimal";
      const { windows, gaps } = windowsOf(model, along, held);
      undefinedParts.push(...gaps.map((gap) => `At ${across.name} = ${short(value)}: ${gap}`));
      for (const window of windows) {
        try {
          const scan = scanWindow(model, { ...window, method, resolution, search, maxStep: SEARCH_STEP }, held);
          // Where a root jumps over the axis, there is no equation that a curve could satisfy.
          const starts = scan.specialPoints
            .filter(({ status }) => status !== "jump")
            .map((special) => ({
              ...special,
              parameters: axis === 0 ? [special.parameter, value] : [value, special.parameter],
            }));
          scans.push({ ...scan, starts });
        } catch (error) {
          if (!(error instanceof SizelabError)) throw error;
          failure ??= error;
          diagnostics.notes.push(`The line ${placeText(held)} could not be searched. ${error.message}`);
        }
      }
    }
  });
  if (scans.length === 0) throw failure ?? new InputError("bad-range", undefinedParts[0]);
  if (undefinedParts.length > 0) diagnostics.notes.push(`A part of the box is left out. ${undefinedParts[0]}`);
  return scans;
}

/** The model's own value comes first, so that curves pass exactly through the bifurcations that `continue` finds. */
function heldValues({ from, to }: VariedParameter, own: number, innerLines: number): number[] {
  const inner = innerFractions(innerLines).map((fraction) => from + fraction * (to - from));
  return [...(innerLines > 0 && (own - from) * (to - own) > 0 ? [own] : []), ...inner, from, to];
}

function curvesFrom(
  model: Model,
  request: BoundaryRequest,
  starts: readonly CriticalStart[],
  diagnostics: Diagnostics,
): { curves: BoundaryCurve[]; bifurcations: CodimensionTwoPoint[]; evaluations: Evaluations } {
  const { ranges, maxStep } = request;
  const names = ranges.map(({ name }) => name);
  const problem = problemOf(modelAt(model, ranges, starts[0].parameters), names, request);
  const found = continueCriticalCurves(problem, { ranges, starts, maxStep, admissible: meaningfulIn(problem) });
  for (const { type, parameters, cause } of found.failedStarts) {
    const place = placeText({ [names[0]]: parameters[0], [names[1]]: parameters[1] });
    diagnostics.gaps.push(`No curve could be followed from the ${BIFURCATION_NAMES[type]} at ${place}. ${cause}`);
  }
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
  return { curves, bifurcations, evaluations: found.evaluations };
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
