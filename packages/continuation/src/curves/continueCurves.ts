import { attempt, findRoot, SizelabError, SolverError } from "@sizelab/numerics";
import { counted } from "../equilibria/branchCurve.ts";
import { assertValidSteps } from "../equilibria/continueEquilibria.ts";
import { Corrector, ORDINARY } from "../path/corrector.ts";
import { axis, type Ending, isInside, type Node, reversed } from "../path/curve.ts";
import { lastPassing, liesOnPath, Segment } from "../path/segment.ts";
import { tracePath } from "../path/trace.ts";
import { RESOLVED, type SteadyProblem } from "../problem.ts";
import { CriticalEquations } from "./criticalEquations.ts";
import type {
  CriticalCurve,
  CriticalCurveOptions,
  CriticalCurves,
  CriticalPoint,
  CriticalStart,
  CurveEnding,
} from "./types.ts";

const DEFAULT_MAX_STEP = 0.01;
/** The turn of the tangent that a step aims at, in radians. It keeps chords close to the curve. Empirical. */
const TURN = 0.05;
/** A Hopf curve that ends below this part of its largest frequency has met a fold curve. */
const VANISHED = 1e-3;
/** At a cusp the parameters' share of the tangent is zero but for the error of differences. At a corner it is not. */
const AT_REST = 1e-4;

interface Traced {
  readonly curve: CriticalCurve;
  holds(point: Float64Array): boolean;
  /** A point well away from the start and the ends. */
  readonly inner: Float64Array;
}

/** The curves of Hopf points, folds and branch points through the starts, within a box of two parameters. */
export function continueCriticalCurves(problem: SteadyProblem, options: CriticalCurveOptions): CriticalCurves {
  assertValidSteps(options.ranges, options.maxStep);
  const evaluations = { residuals: 0, jacobians: 0, spectra: 0 };
  const found: Traced[] = [];
  const failedStarts: (CriticalStart & { cause: string })[] = [];
  for (const start of options.starts) {
    const isKnown = (point: Float64Array): boolean =>
      found.some(({ curve, holds }) => curve.type === start.type && attempt(() => holds(point)));
    try {
      const equations = new CriticalEquations(counted(problem, evaluations), start, options.ranges);
      if (isKnown(equations.start)) continue;
      const traced = follow(equations, start, options);
      // Where a curve jumps, a start can lie on a sliver that was leapt over.
      if (!isKnown(traced.inner)) found.push(traced);
    } catch (error) {
      if (!(error instanceof SizelabError)) throw error;
      failedStarts.push({ ...start, cause: error.message });
    }
  }
  return { curves: found.map(({ curve }) => withUnresolvedMarked(curve, problem)), failedStarts, evaluations };
}

function withUnresolvedMarked(curve: CriticalCurve, problem: SteadyProblem): CriticalCurve {
  if (curve.type !== "hopf" || !problem.rootError) return curve;
  // Towards a Bogdanov–Takens point the frequency vanishes, so it is no scale there.
  const least = VANISHED * Math.max(...curve.points.map(({ frequency }) => frequency));
  const points = curve.points.map((point) => {
    const { state, parameters, frequency } = point;
    const error = attempt(() => problem.rootError?.(state, Float64Array.from(parameters), frequency)) ?? Infinity;
    return frequency < least || error <= RESOLVED * frequency ? point : { ...point, unresolved: true as const };
  });
  return { ...curve, points };
}

function follow(equations: CriticalEquations, start: CriticalStart, options: CriticalCurveOptions): Traced {
  const n = equations.dimension;
  const corrector = new Corrector(equations);
  const admissible = (point: Float64Array): boolean =>
    options.admissible?.(point.subarray(0, n), point.subarray(n, n + 2)) ?? true;
  const maxStep = options.maxStep ?? DEFAULT_MAX_STEP;
  const path = tracePath(corrector, firstNode(corrector, equations), { maxStep, turn: TURN, admissible });
  const nodes = [...path.nodes];
  const ending = (reason: Ending, end: number, inner: number): CurveEnding => {
    const { point, scale } = nodes[end];
    if (start.type === "hopf" && point[n + 2] < VANISHED * scale[n + 2]) return "bogdanov-takens";
    if (reason !== "inadmissible") return reason;
    const [from, to] = [nodes[inner], nodes[end]].map((node) => (inner > end ? reversed(node) : node));
    nodes[end] = lastPassing(new Segment(corrector, from, to), admissible);
    return reason;
  };
  const endings = [ending(path.endings[0], 0, 1), ending(path.endings[1], nodes.length - 1, nodes.length - 2)] as const;
  const pointOf = ({ point }: Node): CriticalPoint => ({
    state: point.slice(0, n),
    parameters: point.slice(n, n + 2),
    frequency: start.type === "hopf" ? point[n + 2] : 0,
  });
  const cusps: Node[] = [];
  for (let k = 1; start.type === "fold" && k < nodes.length; k++) {
    const cusp = cuspOn(new Segment(corrector, nodes[k - 1], nodes[k]), n);
    if (!cusp) continue;
    cusps.push(cusp);
    nodes.splice(k++, 0, cusp);
  }
  return {
    curve: {
      type: start.type,
      points: nodes.map(pointOf),
      endings,
      ...(cusps.length > 0 && { cusps: cusps.map(pointOf) }),
    },
    holds: (point) => liesOnPath(corrector, path.nodes, point),
    inner: nodes[Math.floor(nodes.length / 3)].point,
  };
}

/** At a cusp the state moves on while both parameters stop and turn back. */
function cuspOn(segment: Segment, dimension: number): Node | undefined {
  const { from, to } = segment;
  const heading = ({ tangent }: Node): number[] => [dimension, dimension + 1].map((j) => tangent[j] / to.scale[j]);
  const [x, y] = heading(from);
  const along = (node: Node | undefined): number => (node ? x * heading(node)[0] + y * heading(node)[1] : Number.NaN);
  if (!(along(to) < 0)) return undefined;
  const options = { values: [along(from), along(to)] as const, tolerance: 1e-8 };
  const node = attempt(() => segment.sample(findRoot((fraction) => along(segment.sample(fraction)), 0, 1, options)));
  return node && Math.hypot(...heading(node)) < AT_REST ? node : undefined;
}

/** Holds one parameter and then the other, in case the curve is parallel to one axis or the start is on an edge. */
function firstNode(corrector: Corrector, equations: CriticalEquations): Node {
  const { size, dimension, limits, start, startScale } = equations;
  let cause: SizelabError | undefined;
  equations.anchor(start, startScale);
  for (const held of [dimension, dimension + 1]) {
    const point = start.slice();
    const direction = axis(size, held);
    corrector.forget();
    const converged = corrector.correct(point, startScale, direction, ORDINARY);
    cause ??= corrector.failure;
    if (!converged) continue;
    for (const { index } of limits) {
      if (Math.abs(point[index] - start[index]) < ORDINARY * startScale[index]) point[index] = start[index];
    }
    const node = isInside(limits, point) && corrector.nodeAt(point, startScale, direction);
    if (node) return node;
  }
  throw cause ?? new SolverError("no-curve", "Newton's method did not converge onto a curve from this point.");
}
