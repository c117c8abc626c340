import type { Corrector } from "../path/corrector.ts";
import type { Node } from "../path/curve.ts";
import { scaledDot } from "../path/scaled.ts";
import { lengthBetween, Segment } from "../path/segment.ts";
import { STANDSTILL } from "../path/trace.ts";
import { CUT, parameterSlope } from "./inspect.ts";
import { isOnAxis, ROOT_KINDS, type Roots, rootOfRank, unstableCount } from "./rootCounts.ts";

// All of these are empirical.
/** Towards a node that lies on a crossing, a line is followed over this part of the step. */
const REACH = 0.9;
/** A step is not cut within this part of it from an end. */
const MARGIN = 0.02;
/** No step shorter than this is cut, in scaled unknowns. */
const CLOSEST = 1e-7;
const MAX_EXTRA_NODES = 100;

interface Signals {
  /** How far from zero: dp/ds, and the real parts of the roots next to the imaginary axis. */
  readonly sizes: readonly number[];
  /** Signs and counts. Sizes compare only between nodes at which these agree. */
  readonly sides: readonly number[];
}

function signalsAt(node: Node, roots: Roots | undefined): Signals {
  const slope = parameterSlope(node);
  if (Math.abs(slope) < STANDSTILL) return { sizes: [], sides: [0] };
  const sizes = [Math.abs(slope)];
  const sides = [Math.sign(slope), node.orientation];
  if (!roots) return { sizes, sides };
  for (const kind of ROOT_KINDS) {
    const count = unstableCount(roots, kind);
    sides.push(count);
    for (let rank = count - 1; rank <= count; rank++) {
      const root = rootOfRank(roots, kind, rank);
      sizes.push(root && isOnAxis(root) ? 0 : Math.abs(root?.re ?? Number.NaN));
    }
  }
  return { sizes, sides };
}

/** Whether signal k of one node has changed sign at the next. */
function passesZero(k: number, from: Signals, to: Signals | undefined): boolean {
  if (!to) return false;
  if (k === 0) return from.sides[0] * to.sides[0] < 0;
  const count = 1 + Math.ceil(k / 2);
  return (k % 2 === 0 ? 1 : -1) * (to.sides[count] - from.sides[count]) > 0;
}

/** The size of dp/ds in another node's scale. In their own scales it would jump wherever those do. */
function slopeIn(scale: Float64Array, node: Node): number {
  return Math.abs(parameterSlope({ ...node, scale })) / Math.sqrt(scaledDot(node.tangent, node.tangent, scale));
}

const reachesZero = (from: number, slope: number, to: number): boolean => from + (to > 0 ? 1 : REACH) * slope < 0;

/**
 * The fraction of a step at which a signal may reach zero, from its sizes at the two ends and its slopes over the steps
 * before and after, in the step's length. It may if it falls into the step from both sides, and one of the two lines gets
 * to zero there. That holds for a smooth dip, and for the corner where one root takes another's place. What is not known is NaN.
 */
function dipOf(first: number, last: number, slopeBefore: number, slopeAfter: number): number | undefined {
  if (!(first + last > 0) || slopeBefore >= 0 || slopeAfter <= 0) return undefined;
  if (!(reachesZero(first, slopeBefore, last) || reachesZero(last, -slopeAfter, first))) return undefined;
  const meeting = (first - last + slopeAfter) / (slopeAfter - slopeBefore);
  return meeting > MARGIN && meeting < 1 - MARGIN ? meeting : CUT;
}

/**
 * Two crossings inside one step leave every sign as it was. So wherever a signal dips towards zero between nodes, a node
 * is put at the bottom of the dip, until the sign changes or the dip proves shallow.
 */
export function withDipsExplored(
  corrector: Corrector,
  path: readonly Node[],
  rootsAt: (node: Node, neighbour: Node) => Roots | undefined,
): Node[] {
  const nodes = [...path];
  const signals = nodes.map((node, i) => signalsAt(node, rootsAt(node, nodes[i + 1] ?? nodes.at(-2) ?? node)));
  /** The length of the step from node i, or NaN if its two ends do not compare. */
  const lengthFrom = (i: number): number =>
    signals[i + 1] && signals[i]?.sides.every((side, k) => side === signals[i + 1].sides[k])
      ? lengthBetween(nodes[i], nodes[i + 1])
      : Number.NaN;
  for (let i = 0; i + 1 < nodes.length && nodes.length < path.length + MAX_EXTRA_NODES; i++) {
    const length = lengthFrom(i);
    if (!(length > CLOSEST)) continue;
    const [before, after] = [length / lengthFrom(i - 1), length / lengthFrom(i + 1)];
    let dip: number | undefined;
    for (let k = 0; k < signals[i].sizes.length; k++) {
      // A signal that passes zero in the step beside this one is on its way there.
      if (passesZero(k, signals[i], signals[i - 1]) || passesZero(k, signals[i + 1], signals[i + 2])) continue;
      const sizeAt = (j: number): number =>
        k === 0 && nodes[j] ? slopeIn(nodes[i].scale, nodes[j]) : signals[j]?.sizes[k];
      const [first, last] = [sizeAt(i), sizeAt(i + 1)];
      // A size that is lost in round-off gives no slope.
      const [earlier, later] = [sizeAt(i - 1) || Number.NaN, sizeAt(i + 2) || Number.NaN];
      dip ??= dipOf(first, last, (first - earlier) * before, (later - last) * after);
    }
    const node = dip !== undefined && new Segment(corrector, nodes[i], nodes[i + 1]).sample(dip);
    if (!node) continue;
    nodes.splice(i + 1, 0, node);
    signals.splice(i + 1, 0, signalsAt(node, rootsAt(node, nodes[i])));
    i = Math.max(-1, i - 2);
  }
  return nodes;
}
