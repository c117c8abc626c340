import { InputError, SolverError } from "@sizelab/numerics";
import { Corrector, ORDINARY } from "../path/corrector.ts";
import { axis, isInside, type Node, reversedPath } from "../path/curve.ts";
import { scaledDistance } from "../path/scaled.ts";
import { lengthBetween, liesOnPath, SAME_POINT, Segment } from "../path/segment.ts";
import { turnBetween } from "../path/stepper.ts";
import { partNotOn, STANDSTILL, tracePath } from "../path/trace.ts";
import type { SteadyProblem } from "../problem.ts";
import { BranchCurve } from "./branchCurve.ts";
import { type BranchPoint, locateBranchPoint, nodeOnOtherBranch, OFFSET } from "./branchPoint.ts";
import { withDipsExplored } from "./dips.ts";
import { Inspector, parameterSlope } from "./inspect.ts";
import { withZeroRoot } from "./rootCounts.ts";
import { solveSteady } from "./solveSteady.ts";
import { trimEnd } from "./trimEnd.ts";
import type { BranchSample, ContinuationOptions, EquilibriumBranch, Seed, SpecialPoint } from "./types.ts";

const DEFAULT_MAX_STEP = 0.025;
/** The turn of the tangent that a step aims at, in radians. Empirical. */
const TURN = 0.1;
const MAX_BRANCHES = 200;
/** Ten times the corrector's error. */
const AT_ZERO = 10 * ORDINARY;

/** Keeps what has been found, so that nothing is followed or reported twice. */
export class Explorer {
  readonly curve: BranchCurve;
  readonly branches: EquilibriumBranch[] = [];
  unswitched: SpecialPoint[] = [];
  private readonly options: ContinuationOptions;
  private readonly corrector: Corrector;
  private readonly inspector: Inspector;
  private readonly paths: (readonly Node[])[] = [];
  private readonly branchPoints: BranchPoint[] = [];
  /** Branch points that have been passed along only one of their two branches. */
  private readonly pending = new Set<BranchPoint>();
  /** By the end of a step: its start, and the branch point in it. That is asked for when the step is taken, and again later. */
  private readonly passed = new Map<Float64Array, { readonly start: Float64Array; readonly found?: BranchPoint }>();

  constructor(problem: SteadyProblem, options: ContinuationOptions) {
    this.options = options;
    this.curve = new BranchCurve(problem, options);
    this.corrector = new Corrector(this.curve);
    this.inspector = new Inspector(this.curve, this.corrector, {
      locate: (segment) => this.branchPointIn(segment),
      register: (found) => this.register(found),
    });
  }

  startFrom({ state, parameter }: Seed): void {
    const { curve, corrector, options } = this;
    const point = Float64Array.of(...solveSteady(curve.problem, state, Float64Array.of(parameter)), parameter);
    if (!isInside(curve.limits, point)) throw new InputError("bad-seed", `${parameter} is outside the range.`);
    // The scale of an unknown that is zero all along a path is only a guess, and says nothing about being close to it.
    const holds = (nodes: readonly Node[]): boolean =>
      point.every((value, j) => value === 0 || nodes.some((node) => node.point[j] !== 0)) &&
      liesOnPath(corrector, nodes, point);
    if (!curve.isAdmissible(point) || this.paths.some(holds)) return;
    const scale = curve.scaleAt(point);
    const onwards = axis(curve.size, curve.dimension).map((entry) => entry * (options.to - options.from));
    // At a fold the parameter's axis is at right angles to the branch, and the diagonal stands in for it.
    const start = corrector.nodeAt(point, scale, onwards) ?? corrector.nodeAt(point, scale, scale);
    if (!start) {
      throw corrector.failure ?? new SolverError("singular-start", "The steady state is not isolated, or branches.");
    }
    if (!this.follow(start)) throw new SolverError("singular-start", "No step from it converges.");
    if (options.switchBranches ?? true) this.switchBranches();
  }

  /**
   * A branch point may be imperfect by less than the corrector resolves. Seen from the branch on which the unknowns are
   * that small, it is a vertical asymptote. Such an end is joined to the branch point, whose other branch it is.
   */
  joinLooseEnds(): void {
    for (const { special, point, ends } of this.branchPoints.filter(({ special }) =>
      this.unswitched.includes(special),
    )) {
      const reaches = ({ state, parameter }: BranchSample): boolean =>
        scaledDistance(Float64Array.of(...state, parameter), point, ends[0].scale) < OFFSET;
      for (const [k, { points, endings }] of this.branches.entries()) {
        const [first, last] = [0, 1].map((side) =>
          endings[side] === "vertical" && reaches(points[side * (points.length - 1)]) ? [sampleOf(special)] : [],
        );
        if (first.length + last.length === 0) continue;
        this.branches[k] = { points: [...first, ...points, ...last], endings };
        this.unswitched = this.unswitched.filter((other) => other !== special);
      }
    }
  }

  private switchBranches(): void {
    for (const branchPoint of this.pending) {
      if (!this.switchAt(branchPoint)) this.unswitched.push(branchPoint.special);
      this.pending.delete(branchPoint);
    }
  }

  /** False if the other branch is not found, or cannot be followed. */
  private switchAt(branchPoint: BranchPoint): boolean {
    const isAdmissible = ({ point }: Node): boolean => this.curve.isAdmissible(point);
    const start = nodeOnOtherBranch(this.corrector, branchPoint, isAdmissible);
    if (!start || !isAdmissible(start)) return start !== undefined;
    // The first step back has to pass the branch point, and not land on it.
    return this.follow(start, Math.PI * Math.min(OFFSET, scaledDistance(start.point, branchPoint.point, start.scale)));
  }

  /** False if no step leads away from the start. */
  private follow(start: Node, firstStep?: number): boolean {
    const { curve, corrector, options } = this;
    if (this.branches.length >= MAX_BRANCHES) {
      throw new SolverError("too-many-branches", `There are more than ${MAX_BRANCHES} branches. Narrow the range.`);
    }
    curve.spectraAt(start.point);
    const whole = tracePath(corrector, start, {
      maxStep: options.points ? 1 : (options.maxStep ?? DEFAULT_MAX_STEP),
      intervals: options.points && options.points - 1,
      turn: options.points ? Math.PI : TURN,
      firstStep,
      admissible: (point) => curve.isAdmissible(point),
      approve: (from, to) => this.approve(from, to),
    });
    const stalled = this.paths.filter((_, k) => this.branches[k].endings.includes("stalled"));
    const { nodes: traced, endings } = partNotOn(corrector, stalled, whole, start);
    // Beside an infinite slope Newton's steps are small at points that are no solutions. No step leads away from those.
    if (traced.length === 1 && endings.includes("stalled")) return false;
    let nodes = [...traced];
    const last = endings[1] === "inadmissible" ? trimEnd(nodes, this.inspector) : [];
    let first: SpecialPoint[] = [];
    if (endings[0] === "inadmissible") {
      nodes = reversedPath(nodes);
      first = trimEnd(nodes, this.inspector);
      nodes = reversedPath(nodes);
    }
    nodes = withDipsExplored(
      corrector,
      nodes,
      (node, neighbour) => curve.spectraAt(node.point, neighbour.point).watched,
    );
    this.paths.push(traced);
    this.branches.push({
      points: [...first.map(sampleOf), ...this.samplesAlong(nodes), ...last.map(sampleOf)],
      endings,
    });
    return true;
  }

  /** A change of orientation without a branch point means that the step has jumped to a neighbouring branch. */
  private approve(from: Node, to: Node): boolean {
    this.options.onStep?.(to.point[this.curve.dimension], this.branches.length);
    if (this.options.stability !== false && this.curve.isAdmissible(to.point))
      this.curve.spectraAt(to.point, from.point);
    if (landsOnZero(from, to)) return false;
    if (from.orientation === to.orientation) return this.crossesZeroSmoothly(from, to);
    const found = this.branchPointIn(new Segment(this.corrector, from, to));
    this.corrector.forget();
    return found !== undefined;
  }

  /**
   * Scales are the largest sizes so far. A branch that turns sharply as its leading unknown nears zero can therefore be left
   * for one on the other side, and two jumps leave the orientation as it was. The point at zero shows if there is one.
   */
  private crossesZeroSmoothly(from: Node, to: Node): boolean {
    const j = to.tangent.findIndex(
      (entry, k) => k < this.curve.dimension && from.point[k] * to.point[k] < 0 && Math.abs(entry) > to.scale[k] / 2,
    );
    if (j < 0 || lengthBetween(from, to) < OFFSET) return true;
    const node = new Segment(this.corrector, from, to).sample(from.point[j] / (from.point[j] - to.point[j]));
    this.corrector.forget();
    return node !== undefined && turnBetween(from, node) < turnBetween(from, to) + TURN;
  }

  private samplesAlong(nodes: readonly Node[]): BranchSample[] {
    const { dimension } = this.curve;
    const samples: BranchSample[] = [];
    const add = (met: SpecialPoint | Node, neighbour?: Node): void => {
      if ("type" in met) samples.push(sampleOf(met));
      else {
        const { whole } = this.curve.spectraAt(met.point, neighbour?.point);
        const spectrum = whole && Math.abs(parameterSlope(met)) < STANDSTILL ? withZeroRoot(whole) : whole;
        samples.push({ state: met.point.slice(0, dimension), parameter: met.point[dimension], spectrum });
      }
    };
    nodes.forEach((node, i) => {
      if (i > 0) for (const met of this.inspector.between(nodes[i - 1], node)) add(met, node);
      add(node, nodes[i - 1]);
    });
    return samples;
  }

  private branchPointIn(segment: Segment): BranchPoint | undefined {
    const { from, to } = segment;
    if (this.passed.get(to.point)?.start !== from.point) {
      this.passed.set(to.point, { start: from.point, found: locateBranchPoint(segment) });
    }
    return this.passed.get(to.point)?.found;
  }

  private register(found: BranchPoint): SpecialPoint {
    const isSame = (other: BranchPoint): boolean =>
      scaledDistance(other.point, found.point, other.ends[0].scale) < SAME_POINT;
    const known = this.branchPoints.find(isSame);
    if (known) {
      this.pending.delete(known);
      this.unswitched = this.unswitched.filter((special) => special !== known.special);
      return known.special;
    }
    this.branchPoints.push(found);
    this.pending.add(found);
    return found.special;
  }
}

/** Whether an unknown has come to rest at zero all at once. The step has then jumped to the branch that lacks that species. */
function landsOnZero(from: Node, { point, tangent, scale }: Node): boolean {
  for (let j = 0; j + 1 < point.length; j++) {
    const rests = Math.abs(point[j]) + Math.abs(tangent[j]) < AT_ZERO * scale[j];
    if (rests && Math.abs(from.point[j]) > OFFSET * scale[j]) return true;
  }
  return false;
}

function sampleOf(special: SpecialPoint): BranchSample {
  return { state: special.state, parameter: special.parameter, special };
}
