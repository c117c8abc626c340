import { type Complex, complex } from "@sizelab/numerics";
import type { Corrector } from "../path/corrector.ts";
import type { Node } from "../path/curve.ts";
import { Segment } from "../path/segment.ts";
import { STANDSTILL } from "../path/trace.ts";
import type { BranchCurve } from "./branchCurve.ts";
import type { BranchPoint } from "./branchPoint.ts";
import { locateCrossing, specialPointOf } from "./locate.ts";
import { isOnAxis, losesUnstablePair, type RootKind, type Roots, rootOfRank, unstableCount } from "./rootCounts.ts";
import type { SpecialPoint } from "./types.ts";

/** A step in which several things happen is cut until it is this short; then they are taken to coincide. */
export const SHORTEST_CUT = 1e-5;
/** Off centre, so that a symmetric problem does not put the cut on its singular point. */
export const CUT = 0.47;
/** Closer to a branch point than this, in scaled unknowns, the sign of dp/ds on a pitchfork is round-off. */
const PITCHFORK_WIDTH = 2e-4;

/** dp/ds, in scaled unknowns. It changes sign at a fold. */
export function parameterSlope({ tangent, scale }: Node): number {
  return tangent[tangent.length - 1] / scale[scale.length - 1];
}

function turnsBack(from: Node, to: Node): boolean {
  return parameterSlope(from) > 0 !== parameterSlope(to) > 0 && !isVertical(from, to);
}

function isVertical(from: Node, to: Node): boolean {
  return Math.abs(parameterSlope(from)) < STANDSTILL && Math.abs(parameterSlope(to)) < STANDSTILL;
}

/**
 * Whether there is more than one branch point between two nodes, which the orientation cannot show. Each invader's rate is a
 * factor of its determinant, so if they account for more than its change, the rest has changed sign too.
 */
function holdsSeveralBranchPoints(from: Node, to: Node): boolean {
  const lacking = (one: Node, other: Node): number => one.invaders.filter((j) => !other.invaders.includes(j)).length;
  return lacking(from, to) + lacking(to, from) > Number(from.orientation !== to.orientation);
}

/** What is known of branch points, which two branches share. */
export interface BranchPoints {
  locate(segment: Segment): BranchPoint | undefined;
  /** Gives the one special point that stands for a branch point, however often it is met. */
  register(found: BranchPoint): SpecialPoint;
}

/** Finds the special points between neighbouring nodes of a branch. */
export class Inspector {
  readonly curve: BranchCurve;
  readonly corrector: Corrector;
  readonly branchPoints: BranchPoints;

  constructor(curve: BranchCurve, corrector: Corrector, branchPoints: BranchPoints) {
    this.curve = curve;
    this.corrector = corrector;
    this.branchPoints = branchPoints;
  }

  /** In order of travel, with the nodes that were put in to tell them apart. */
  between(from: Node, to: Node): (SpecialPoint | Node)[] {
    const spectra = this.spectraAt(from, to);
    const [real, pairs] = spectra ? [gain(spectra, "real"), gain(spectra, "pair")] : [0, 0];
    const branches = from.orientation !== to.orientation;
    const turns = turnsBack(from, to);
    // The determinant of ∂F/∂state changes sign at a fold and at a branch point, and so one real root crosses.
    const crossings = branches === turns ? 0 : 1;
    const swaps = spectra && pairs === 0 && losesUnstablePair(...spectra);
    const collides = crossings === 0 && real + 2 * pairs === 0;
    const several = holdsSeveralBranchPoints(from, to);
    if (!branches && !turns && collides && !swaps && !several) return [];

    const segment = new Segment(this.corrector, from, to);
    const tangled = spectra && (swaps || (!collides && (Math.abs(real) !== crossings || crossings * pairs !== 0)));
    const inParts = (): (SpecialPoint | Node)[] | undefined => {
      const cut = segment.length > SHORTEST_CUT && segment.sample(CUT);
      return cut ? [...this.between(from, cut), cut, ...this.between(cut, to)] : undefined;
    };
    const parts = tangled || several ? inParts() : undefined;
    if (parts) return parts;

    const found = branches ? this.aroundBranchPoint(segment) : this.folds(from, to);
    const hidden = spectra && !branches && found.some((fold) => this.hidesCrossing(fold, from, spectra)) && inParts();
    if (hidden) return hidden;
    if (spectra && !collides) {
      // Two real roots at once leave the determinant's sign alone, as where two like species invade together.
      // An odd number would have changed it. Then a root was zero at a node, or the spectrum has lost one.
      if (crossings === 0 && pairs === 0) {
        if (real % 2 === 0) found.push(...this.rootCrossings(segment, spectra, "real").slice(0, 1));
      } else if (Math.abs(real) === crossings) {
        // Right beside a fold, its root may meet another and leave the real axis. That pair has crossed nothing.
        const mayCollide = Math.abs(real + 2 * pairs) === crossings;
        found.push(
          ...this.rootCrossings(segment, spectra, "pair").filter(({ status }) => !mayCollide || status !== "jump"),
        );
      }
    }
    return this.inOrder(segment, found);
  }

  /**
   * Whether something happens between a node and one right beside a branch point. There the sign of one root may be
   * round-off, and on a pitchfork that of dp/ds too.
   */
  differsBeside(from: Node, beside: Node): boolean {
    if (from.orientation !== beside.orientation || holdsSeveralBranchPoints(from, beside)) return true;
    if (turnsBack(from, beside) && Math.abs(parameterSlope(beside)) > PITCHFORK_WIDTH) return true;
    const spectra = this.spectraAt(from, beside);
    return spectra !== undefined && Math.abs(gain(spectra, "real") + 2 * gain(spectra, "pair")) > 1;
  }

  /**
   * Near a Bogdanov–Takens point, a fold and a Hopf point together can change the count as a fold alone would: from a saddle
   * to an unstable node, and on to a stable focus. The fold itself then has more unstable roots than one of the ends, or fewer.
   */
  private hidesCrossing({ state, parameter }: SpecialPoint, near: Node, spectra: [Roots, Roots]): boolean {
    const roots = this.curve.spectraAt(Float64Array.of(...state, parameter), near.point).watched ?? [];
    const zero = Math.min(...roots.map(complex.abs));
    const unstable = (some: Roots): number => some.filter(({ re }) => re > 0).length;
    return (
      roots.length > 0 &&
      unstable(roots.filter((root) => complex.abs(root) > zero)) !== Math.min(...spectra.map(unstable))
    );
  }

  /** A node between each two special points gives the stretch between them a stability of its own. */
  private inOrder(segment: Segment, found: readonly SpecialPoint[]): (SpecialPoint | Node)[] {
    const placed = found
      .map((special) => ({ special, at: segment.fractionOf(Float64Array.of(...special.state, special.parameter)) }))
      .sort((a, b) => a.at - b.at);
    return placed.flatMap(({ special, at }, i) => {
      const gap = i > 0 ? at - placed[i - 1].at : 0;
      const node = gap * segment.length > SHORTEST_CUT && segment.sample(at - gap / 2);
      return node ? [node, special] : [special];
    });
  }

  private spectraAt(from: Node, to: Node): [Roots, Roots] | undefined {
    if (isVertical(from, to)) return undefined;
    const before = this.curve.spectraAt(from.point, to.point).watched;
    const after = this.curve.spectraAt(to.point, from.point).watched;
    return before && after && [before, after];
  }

  /** A branch that turns back at the branch point itself is the side of a pitchfork, and has no fold there. */
  private aroundBranchPoint(segment: Segment): SpecialPoint[] {
    const { from, to } = segment;
    const found = this.branchPoints.locate(segment);
    if (!found) return [specialPointOf("branch", { node: to, ends: [from, to], status: "unresolved" })];
    if (found.isPole) return this.folds(from, to);
    const special = this.branchPoints.register(found);
    if (!turnsBack(from, to)) return [special];
    const [centre, margin] = [segment.fractionOf(found.point), PITCHFORK_WIDTH / segment.length];
    const before = (centre > margin && segment.sample(centre - margin)) || from;
    const after = (centre < 1 - margin && segment.sample(centre + margin)) || to;
    return [special, ...this.folds(from, before), ...this.folds(after, to)];
  }

  private folds(from: Node, to: Node): SpecialPoint[] {
    if (!turnsBack(from, to)) return [];
    return [specialPointOf("fold", locateCrossing(new Segment(this.corrector, from, to), parameterSlope))];
  }

  /** The test function is the real part of the root itself, so a neutral saddle cannot pass for a Hopf point. */
  private rootCrossings(segment: Segment, spectra: [Roots, Roots], kind: RootKind): SpecialPoint[] {
    const [least, most] = spectra.map((roots) => unstableCount(roots, kind)).sort((a, b) => a - b);
    const found: SpecialPoint[] = [];
    for (let rank = least; rank < most; rank++) {
      const ends = spectra.map((roots) => rootOfRank(roots, kind, rank));
      if (ends.every((root) => root && isOnAxis(root))) continue;
      let neighbour = segment.from.point;
      const rootAt = ({ point }: Node): Complex | undefined => {
        const roots = this.curve.spectraAt(point, neighbour).watched;
        neighbour = point;
        return roots ? rootOfRank(roots, kind, rank) : { re: Number.NaN, im: 0 };
      };
      // Where the spectrum does not reach as far left as this root, all that is known is its side.
      const farLeft = -Math.max(...ends.map((root) => Math.abs(root?.re ?? 0)));
      const crossing = locateCrossing(segment, (node) => rootAt(node)?.re ?? farLeft);
      // A spectrum that lists only the roots it can vouch for may drop one far from the axis. That is no crossing.
      const [before, after] = crossing.ends.map(({ point }) => this.curve.spectraAt(point).watched?.length);
      if (crossing.status === "jump" && (kind === "real" || before !== after)) continue;
      const root = rootAt(crossing.node) ?? ends[0] ?? ends[1];
      found.push(specialPointOf(kind === "pair" ? "hopf" : "branch", crossing, root?.im));
    }
    return found;
  }
}

function gain([before, after]: readonly [Roots, Roots], kind: RootKind): number {
  return unstableCount(after, kind) - unstableCount(before, kind);
}
