import { dot, maxAbs, norm } from "@sizelab/numerics";
import { headingOf, type RelaxedCurve, type ScanNode, turnedRound } from "./relaxedCurve.ts";
import { SCAN } from "./tuning.ts";

/** A curve that breaks off is sought this far ahead, in turn. */
const LEAPS = [1e-3, 1e-2, 1e-1];

/** A misfit has jumped if it changes by this multiple of what its slopes at both ends account for. */
const JUMP = 10;

export interface Step {
  readonly node: ScanNode;
  /** How far the curve and the misfit are from straight over the step. */
  readonly bend: number;
}

/** A step along the curve, unless it is too long to rule out that zeros of the misfit lie unseen within it. */
export function stepFrom(curve: RelaxedCurve, from: ScanNode, length: number): Step | undefined {
  const { chart } = from;
  const start = headingOf(from, chart);
  const guess = chart.moved(from.state, start.tangent, length);
  const node = curve.correct(guess, start.tangent, from, {
    converged: SCAN.convergedPerStep * Math.min(length, SCAN.step),
  });
  if (!node) return undefined;
  const end = headingOf(node, chart);
  const deviation = norm(chart.offset(guess, node.state)) / length;
  const turn = Math.max(2 * deviation, Math.acos(Math.min(1, dot(start.tangent, end.tangent))));
  const short = length < SCAN.cornerStep;
  if (!(turn <= (short ? Math.PI / 2 : SCAN.bend))) return undefined;

  const distance = norm(chart.offset(from.state, node.state));
  const slopes = [start.slope * distance, end.slope * distance] as const;
  // A long step that changes the orientation may have cut across a hairpin. A short one has passed a branch point or,
  // if the tangent or the misfit jumps too, a corner so sharp that it now heads back.
  if (node.orientation !== from.orientation) {
    if (!short) return undefined;
    const jumps = Math.abs(node.misfit - from.misfit) > JUMP * maxAbs([...slopes, from.noise, node.noise]);
    if (jumps || turn > SCAN.straightBend) return { node: turnedRound(node), bend: turn };
  }
  const signless = [from, node].every(({ misfit, noise }) => Math.abs(misfit) <= 10 * noise);
  const bend = Math.max(turn, signless ? 0 : bendOfMisfit(from.misfit, node.misfit, slopes[0], slopes[1]));
  const valley = from.misfit * node.misfit >= 0 && slopes[0] * from.misfit <= 0 && slopes[1] * node.misfit > 0;
  // A misfit that moves away from zero at both ends of an ordinary step may do so as steeply as it likes.
  const recedes =
    Math.abs(from.misfit) > from.noise &&
    node.misfit / from.misfit > 1 &&
    slopes[0] * from.misfit > 0 &&
    slopes[1] * node.misfit >= 0;
  if (recedes && length <= SCAN.step && bend > SCAN.bend) return { node, bend: Math.max(turn, SCAN.bend / 2) };
  const unavoidable = valley ? length < 4 * SCAN.shortestStep : short;
  return unavoidable || bend <= (length > SCAN.step ? SCAN.straightBend : SCAN.bend) ? { node, bend } : undefined;
}

/**
 * How far the slopes at both ends are from the secant's, for the misfit or for its logarithm, whichever is straighter.
 * Up to 1/2 no zero can hide: the cubic through the values is then monotone, or that through their logarithms stays
 * within 1/8 of its chord.
 */
function bendOfMisfit(first: number, last: number, firstSlope: number, lastSlope: number): number {
  const change = last - first;
  const linear = Math.max(Math.abs(firstSlope / change - 1), Math.abs(lastSlope / change - 1));
  const growth = Math.log(last / first);
  const logarithmic = Math.max(Math.abs(firstSlope / first - growth), Math.abs(lastSlope / last - growth));
  return Math.min(linear >= 0 ? linear : Infinity, logarithmic >= 0 ? logarithmic : Infinity);
}

/**
 * Past a sharp corner or a jump of the curve. It is sought across the old tangent, and along the tangent that the
 * Jacobian has beyond the obstacle. Either way it goes on in the direction that keeps the orientation.
 */
export function leapFrom(curve: RelaxedCurve, from: ScanNode): ScanNode | undefined {
  const { chart } = from;
  const { tangent } = headingOf(from, chart);
  const oriented = (node: ScanNode): ScanNode => (node.orientation === from.orientation ? node : turnedRound(node));
  for (const length of LEAPS) {
    const guess = chart.moved(from.state, tangent, length);
    const across = curve.correct(guess, tangent, from, { held: true });
    if (across) return oriented(across);
    const beyond = curve.correct(guess, tangent, from, { converged: Infinity });
    if (!beyond) return undefined;
    const onwards = headingOf(oriented(beyond), chart).tangent;
    const round = curve.correct(chart.moved(guess, onwards, 4 * length), onwards, from, { held: true });
    if (round) return oriented(round);
  }
  return undefined;
}
