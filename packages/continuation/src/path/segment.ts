import { type Corrector, ORDINARY, TIGHT } from "./corrector.ts";
import type { Node } from "./curve.ts";
import { scaledDistance, scaledDot } from "./scaled.ts";

/** Solutions closer than this, in scaled unknowns, are one. It is far above the corrector's error. */
export const SAME_POINT = 1e-6;
/** A solution further from the cubic than this part of the segment's length lies on another curve. */
const STRAY = 0.5;
/** Neighbouring segments overlap by this fraction, so that no point falls between them where the curve bends. */
const OVERLAP = 0.1;

/** Hermite's cubic through two nodes, at a fraction of the way from one to the other. Beyond 1 it extrapolates. */
export function cubicThrough(from: Node, to: Node, fraction: number, out: Float64Array): void {
  const { scale } = to;
  let square = 0;
  for (let j = 0; j < out.length; j++) {
    const change = (to.point[j] - from.point[j]) / scale[j];
    square += change * change;
  }
  const rest = 1 - fraction;
  const chord = fraction * fraction * (3 - 2 * fraction);
  const leaving = fraction * rest * rest * Math.sqrt(square / scaledDot(from.tangent, from.tangent, scale));
  const arriving = fraction * fraction * rest * Math.sqrt(square / scaledDot(to.tangent, to.tangent, scale));
  for (let j = 0; j < out.length; j++) {
    out[j] =
      from.point[j] + chord * (to.point[j] - from.point[j]) + leaving * from.tangent[j] - arriving * to.tangent[j];
  }
}

export function lengthBetween(from: Node, to: Node): number {
  return scaledDistance(from.point, to.point, to.scale);
}

/** The piece of a curve between two nodes. */
export class Segment {
  readonly corrector: Corrector;
  readonly from: Node;
  readonly to: Node;
  readonly chord: Float64Array;
  readonly length: number;

  constructor(corrector: Corrector, from: Node, to: Node) {
    this.corrector = corrector;
    this.from = from;
    this.to = to;
    this.chord = to.point.map((value, j) => value - from.point[j]);
    this.length = lengthBetween(from, to);
  }

  /** How far along the chord a point lies. */
  fractionOf(point: Float64Array): number {
    const { chord, from, to } = this;
    const offset = point.map((value, j) => value - from.point[j]);
    return scaledDot(offset, chord, to.scale) / scaledDot(chord, chord, to.scale);
  }

  /** The node at a fraction of the chord, solved to round-off. Undefined if there is none near the cubic. */
  sample(fraction: number): Node | undefined {
    const point = this.solve(fraction, TIGHT);
    return point && this.corrector.nodeAt(point, this.to.scale, this.chord, true);
  }

  /** Whether a solution lies on this piece of the curve. */
  holds(point: Float64Array): boolean {
    const { scale } = this.to;
    const fraction = this.fractionOf(point);
    if (!(fraction > -OVERLAP && fraction < 1 + OVERLAP)) return false;
    if (scaledDistance(this.guess(fraction), point, scale) > STRAY * this.length + SAME_POINT) return false;
    const solved = this.solve(fraction, ORDINARY);
    return solved !== undefined && scaledDistance(solved, point, scale) < SAME_POINT;
  }

  private guess(fraction: number): Float64Array {
    const point = new Float64Array(this.chord.length);
    cubicThrough(this.from, this.to, fraction, point);
    const shift = fraction - this.fractionOf(point);
    return point.map((value, j) => value + shift * this.chord[j]);
  }

  private solve(fraction: number, tolerance: number): Float64Array | undefined {
    const { corrector, from, to } = this;
    const guess = this.guess(fraction);
    const point = guess.slice();
    corrector.curve.anchor?.(from.point, from.scale);
    corrector.forget();
    const converged = corrector.correct(point, to.scale, this.chord, tolerance);
    return converged && scaledDistance(point, guess, to.scale) <= STRAY * this.length ? point : undefined;
  }
}

/** Whether a solution lies on the segment between two nodes. Most are ruled out by distance alone. */
export function liesBetween(corrector: Corrector, from: Node, to: Node, point: Float64Array): boolean {
  const distance = scaledDistance(point, to.point, to.scale);
  if (distance < SAME_POINT || scaledDistance(point, from.point, from.scale) < SAME_POINT) return true;
  return distance < 2 * lengthBetween(from, to) && new Segment(corrector, from, to).holds(point);
}

export function liesOnPath(corrector: Corrector, nodes: readonly Node[], point: Float64Array): boolean {
  return nodes.some((node, i) => liesBetween(corrector, nodes[Math.max(0, i - 1)], node, point));
}

/** Halving a step this often leaves less than a billionth of it. */
const BISECTIONS = 30;

/** The last node of a segment that passes a test which its start passes and its end fails. */
export function lastPassing(segment: Segment, passes: (point: Float64Array) => boolean): Node {
  let [last, low, high] = [segment.from, 0, 1];
  for (let count = 0; count < BISECTIONS; count++) {
    const middle = (low + high) / 2;
    const node = segment.sample(middle);
    if (node && passes(node.point)) [last, low] = [node, middle];
    else high = middle;
  }
  return last;
}
