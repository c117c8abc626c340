import type { Corrector } from "../path/corrector.ts";
import type { Node } from "../path/curve.ts";
import { scaledDistance } from "../path/scaled.ts";
import { Segment } from "../path/segment.ts";
import { STANDSTILL } from "../path/trace.ts";
import { parameterSlope } from "./inspect.ts";
import { ROOT_KINDS, type Roots, rootOfRank, unstableCount } from "./rootCounts.ts";

// All of these are empirical.
/** A dip is looked into if its parabola comes at least this much closer to zero than any node has. */
const SUSPICIOUS = 0.5;
/** No node is put closer than this to another, in scaled unknowns. */
const CLOSEST = 1e-7;
const MAX_EXTRA_NODES = 100;

interface Signals {
  /** Quantities whose zeros are special points: dp/ds, and the real parts of the roots next to the imaginary axis. */
  readonly values: readonly number[];
  /** Signs and counts. Values compare only between nodes at which these agree. */
  readonly sides: readonly number[];
}

function signalsAt(node: Node, roots: Roots | undefined): Signals {
  const slope = parameterSlope(node);
  if (Math.abs(slope) < STANDSTILL) return { values: [], sides: [0] };
  const values = [slope];
  const sides = [Math.sign(slope), node.orientation];
  if (!roots) return { values, sides };
  for (const kind of ROOT_KINDS) {
    const count = unstableCount(roots, kind);
    sides.push(count);
    values.push(rootOfRank(roots, kind, count - 1)?.re ?? 0, rootOfRank(roots, kind, count)?.re ?? 0);
  }
  return { values, sides };
}

/** Where the parabola through values at −before, 0 and after dips towards zero, if it does. */
function dipOf(first: number, middle: number, last: number, before: number, after: number): number | undefined {
  if (!(first * middle > 0 && middle * last > 0)) return undefined;
  const [a, b, c] = [Math.abs(first), Math.abs(middle), Math.abs(last)];
  const bend = ((c - b) / after - (b - a) / before) / (before + after);
  const slope = (c - b) / after - bend * after;
  const position = -slope / (2 * bend);
  const inside = bend > 0 && position > CLOSEST - before && position < after - CLOSEST && Math.abs(position) > CLOSEST;
  return inside && b + (slope * position) / 2 < SUSPICIOUS * Math.min(a, b, c) ? position : undefined;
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
  for (let i = 1; i + 1 < nodes.length && nodes.length < path.length + MAX_EXTRA_NODES; i++) {
    const [first, middle, last] = [signals[i - 1], signals[i], signals[i + 1]];
    if (middle.sides.some((side, k) => side !== first.sides[k] || side !== last.sides[k])) continue;
    const { point, scale } = nodes[i];
    const before = scaledDistance(nodes[i - 1].point, point, scale);
    const after = scaledDistance(nodes[i + 1].point, point, scale);
    let dip: number | undefined;
    for (let k = 0; k < middle.values.length; k++) {
      dip ??= dipOf(first.values[k], middle.values[k], last.values[k], before, after);
    }
    if (dip === undefined) continue;
    const at = dip < 0 ? i : i + 1;
    const node = new Segment(corrector, nodes[at - 1], nodes[at]).sample(dip < 0 ? 1 + dip / before : dip / after);
    if (!node) continue;
    nodes.splice(at, 0, node);
    signals.splice(at, 0, signalsAt(node, rootsAt(node, nodes[at - 1])));
    i = Math.max(0, at - 2);
  }
  return nodes;
}
