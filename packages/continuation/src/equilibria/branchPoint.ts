import { findRoot } from "@sizelab/numerics";
import { type Corrector, ORDINARY } from "../path/corrector.ts";
import { isInside, type Node } from "../path/curve.ts";
import { dropRoundOff, scaledDistance, scaledSize } from "../path/scaled.ts";
import { cubicThrough, Segment } from "../path/segment.ts";
import { turnBetween } from "../path/stepper.ts";
import { BRACKET_WIDTH, specialPointOf } from "./locate.ts";
import type { SpecialPoint } from "./types.ts";

// All of these are empirical. Lengths are in scaled unknowns.
/** The corrector's error grows as 1/distance near a branch point. In a bracket this narrow, interpolation does better. */
const FINAL_WIDTH = 1e-5;
/** The round-off in the ends of such a bracket and their tangents, with a margin. */
const INTERPOLATION_ERROR = 3e-10;
/** Tangents that differ by this angle across the final bracket belong to different branches. */
const KINK = 0.01;
/** Each round tries a bracket this many times narrower. */
const NARROWING = 30;
/** After the first rounds every other one halves the bracket, and there are enough for that alone to finish. */
const SECANT_ROUNDS = 4;
const MAX_ROUNDS = 36;
/** The other branch is first sought this far from the branch point, and no further than ten times that. */
export const OFFSET = 1e-3;
const SMALLEST_OFFSET = 1e-12;
/** A node whose tangent misses the branch point by this angle is on a third branch, or round a bend. */
const ASKEW = 0.1;
/** The planes close in so many times more once a node has been found. */
const MOST_MISSES = 4;

export interface BranchPoint {
  readonly special: SpecialPoint;
  readonly point: Float64Array;
  /** Nodes just before and after it. */
  readonly ends: readonly [Node, Node];
  /** The determinant changes sign through infinity, where an absent species' rate has a pole. No branch crosses there. */
  readonly isPole: boolean;
}

/**
 * The branch point in a segment over which the orientation changes. Newton's method is singular there, so the zero of
 * the bordered determinant is closed in from both sides and then interpolated. Undefined if the two ends cannot be
 * brought together: then they lie on different branches that pass close to each other.
 */
export function locateBranchPoint(whole: Segment): BranchPoint | undefined {
  const determinant = determinantAlong(whole);
  let segment: Segment | undefined = whole;
  for (let round = 0; segment && round < MAX_ROUNDS; round++) {
    const values = [determinant(segment.from.point), determinant(segment.to.point)] as const;
    const secant = values[0] / (values[0] - values[1]);
    if (!(secant >= 0 && secant <= 1)) return undefined;
    if (round > 0 && segment.length <= FINAL_WIDTH && turnBetween(segment.from, segment.to) > KINK) return undefined;
    if (segment.length <= FINAL_WIDTH) {
      const isPole =
        Math.min(segment.from.logVolume, segment.to.logVolume) > Math.max(whole.from.logVolume, whole.to.logVolume);
      return { ...interpolated(segment, determinant, values), isPole };
    }
    // A secant that has missed for many rounds is creeping up on a jump, a multiple zero, or a determinant that spans decades.
    segment = narrowed(segment, round >= SECANT_ROUNDS && round % 2 === 1 ? 0.5 : secant);
  }
  return undefined;
}

/** The Jacobian's determinant when bordered by a segment's chord, over its first value so that it cannot overflow. */
function determinantAlong({ corrector, chord, to }: Segment): (point: Float64Array) => number {
  let logFirst: number | undefined;
  return (point) => {
    if (!corrector.linearise(point, to.scale, chord, true)) return 0;
    const logarithm = corrector.lu.logAbsDeterminant();
    logFirst ??= logarithm;
    return corrector.lu.determinantSign() * Math.exp(logarithm - logFirst);
  };
}

/** The part of a segment in which the orientation changes, after cuts on either side of `fraction`. */
function narrowed(segment: Segment, fraction: number): Segment | undefined {
  const margin = Math.max(0.5 / NARROWING, FINAL_WIDTH / 4 / segment.length);
  let { from, to } = segment;
  for (const cut of [fraction - margin, fraction + margin]) {
    if (cut <= 0 || cut >= 1) continue;
    const node = segment.sample(cut);
    if (!node) return undefined;
    if (node.orientation === from.orientation) from = node;
    else {
      to = node;
      break;
    }
  }
  return new Segment(segment.corrector, from, to);
}

function interpolated(
  { from, to, corrector, length }: Segment,
  determinant: (point: Float64Array) => number,
  values: readonly [number, number],
): Omit<BranchPoint, "isPole"> {
  const { dimension } = corrector.curve;
  const point = from.point.slice();
  const at = (fraction: number): Float64Array => {
    cubicThrough(from, to, fraction, point);
    return point;
  };
  at(findRoot((fraction) => determinant(at(fraction)), 0, 1, { values, tolerance: BRACKET_WIDTH / length }));
  dropRoundOff(point, to.scale, dimension, INTERPOLATION_ERROR);
  const ends = [from, to] as const;
  const located = specialPointOf("branch", { node: { ...to, point }, ends, status: "converged" });
  const precision = INTERPOLATION_ERROR * to.scale[dimension] + Number.EPSILON * Math.abs(located.parameter);
  return { special: { ...located, precision }, point, ends };
}

/**
 * A node of the other branch, close to a branch point. It is sought on either side in hyperplanes parallel to the known
 * branch, which that branch cannot meet nearby however shallow the angle is (Keller's parallel search). The other branch
 * may be short and have neighbours, so the planes close in until a node is wanted and its tangent points back.
 * If none does, this is the first one found, a wanted one if possible.
 */
export function nodeOnOtherBranch(
  corrector: Corrector,
  branchPoint: BranchPoint,
  isWanted: (node: Node) => boolean,
): Node | undefined {
  const across = secondNullVector(corrector, branchPoint.ends[0]);
  if (!across) return undefined;
  const found: Node[] = [];
  for (let offset = OFFSET, misses = 0; offset >= SMALLEST_OFFSET && misses < MOST_MISSES; offset /= 5) {
    for (const direction of [across, across.map((entry) => -entry)]) {
      const node = nodeBeside(corrector, branchPoint, direction, offset);
      if (!node) continue;
      const outwards = node.point.map((value, j) => value - branchPoint.point[j]);
      if (isWanted(node) && turnBetween({ ...node, tangent: outwards }, node) < ASKEW) return node;
      found.push(node);
    }
    if (found.length > 0) misses++;
  }
  return found.find(isWanted) ?? found[0];
}

/** Inverse iteration with the bordered Jacobian gives the null vector that is at right angles to the tangent. */
function secondNullVector(corrector: Corrector, { point, scale, tangent }: Node): Float64Array | undefined {
  if (!corrector.linearise(point, scale, tangent, true)) return undefined;
  // Any start will do that no symmetry makes special.
  let vector = scale.map((size, j) => size * (2 + Math.sin(j + 1)));
  for (let iteration = 0; iteration < 2; iteration++) {
    vector[vector.length - 1] = 0;
    corrector.lu.solve(vector);
    const size = scaledSize(vector, scale);
    vector = vector.map((entry) => entry / size);
  }
  return vector;
}

function nodeBeside(
  corrector: Corrector,
  { point: centre, ends: [{ scale }] }: BranchPoint,
  direction: Float64Array,
  offset: number,
): Node | undefined {
  const point = centre.map((value, j) => value + offset * direction[j]);
  corrector.forget();
  if (!corrector.correct(point, scale, direction, ORDINARY * offset)) return undefined;
  const distance = scaledDistance(point, centre, scale);
  if (distance > 10 * OFFSET || !isInside(corrector.curve.limits, point)) return undefined;
  // What was zero on the known branch had only a guessed scale. Now it is seen how fast it grows.
  const shrink = offset / distance;
  const fitted = scale.map((size, j) => (j < corrector.curve.dimension && centre[j] === 0 ? size * shrink : size));
  const outwards = point.map((value, j) => value - centre[j]);
  return corrector.nodeAt(point, fitted, outwards);
}
