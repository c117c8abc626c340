import { InputError } from "@sizelab/numerics";
import type { Corrector } from "./corrector.ts";
import { type Ending, isInside, type Node, reversed, reversedPath } from "./curve.ts";
import { scaledDot } from "./scaled.ts";
import { lengthBetween, liesBetween, liesOnPath } from "./segment.ts";
import { Stepper, turnBetween } from "./stepper.ts";

// All of these are empirical. Lengths are in scaled unknowns.
const LONGEST_STEP = 0.2;
const SHORTEST_STEP = 1e-10;
/** No whole number of shorter steps should lead to the place where a longer one failed. */
const SHRINK = 0.37;
/** A determinant that is this factor below its trend has all but reached zero. */
const COLLAPSE = 30;
/** When a step this short fails, a corner or a jump is taken to be in the way. */
const CORNER_BELOW = 1e-6;
const JUMP_BELOW = 2e-4;
/** If a step fails this close to the end of a range, the curve is singular on the edge, and has reached it. */
const AT_EDGE = 2e-5;
/** Parameters whose share of the tangent is below this stand still. */
export const STANDSTILL = 1e-7;
/** A speed that keeps this part of itself over a step has not slowed. */
const UNSLOWED = 0.99;
/** Points allowed in one direction, besides those that short steps were asked for. */
const MAX_POINTS = 5000;

export interface TraceOptions {
  /** The longest step of a parameter, as a part of its scale. */
  readonly maxStep: number;
  /** The turn of the tangent, in radians, that steps aim at. */
  readonly turn: number;
  readonly firstStep?: number;
  /** Steps land on the cuts of the range into this many equal parts. @defaultValue 1 */
  readonly intervals?: number;
  admissible(point: Float64Array): boolean;
  /** Called straight after each step. If it returns false, a shorter step is tried. */
  approve?(from: Node, to: Node): boolean;
}

/** A curve from end to end. At an "inadmissible" ending, the outermost node is the first that is not admissible. */
export interface Path {
  readonly nodes: readonly Node[];
  readonly endings: readonly [start: Ending, end: Ending];
}

/** Follows a curve both ways from one of its nodes. */
export function tracePath(corrector: Corrector, start: Node, options: TraceOptions): Path {
  const ahead = new Tracer(corrector, start, options);
  const end = ahead.run();
  if (end === "closed") return { nodes: ahead.nodes, endings: [end, end] };
  const behind = new Tracer(corrector, reversed(start), options);
  const endings = [behind.run(), end] as const;
  return { nodes: [...reversedPath(behind.nodes.slice(1)), ...ahead.nodes], endings };
}

/**
 * A start beyond the place where a known path stalled may lead back onto it. This is the stretch of `path` around its
 * start that is new, with "stalled" for an end that was cut. Two nodes in a row tell a shared stretch from a crossing.
 */
export function partNotOn(corrector: Corrector, known: readonly (readonly Node[])[], path: Path, start: Node): Path {
  const { nodes, endings } = path;
  const isKnown = (node?: Node): boolean => !!node && known.some((other) => liesOnPath(corrector, other, node.point));
  const at = nodes.indexOf(start);
  const before = nodes.findLastIndex((node, i) => i < at && isKnown(node) && isKnown(nodes[i - 1]));
  const after = nodes.findIndex((node, i) => i > at && isKnown(node) && isKnown(nodes[i + 1]));
  return {
    nodes: nodes.slice(before + 1, after < 0 ? undefined : after),
    endings: [before < 0 ? endings[0] : "stalled", after < 0 ? endings[1] : "stalled"],
  };
}

/** Next to a branch point the tangent is inaccurate and the corrector may change branches, so no step should land there. */
function isAlmostSingular(previous: Node, node: Node, next: Node): boolean {
  const drop = node.logVolume - next.logVolume - Math.log(COLLAPSE);
  const lastDrop = Math.max(0, previous.logVolume - node.logVolume);
  return drop > 0 && drop * lengthBetween(previous, node) > lastDrop * lengthBetween(node, next);
}

/** Whether an unknown falls towards zero without slowing, as one consumer's does along a line on which two coexist. */
function runsOut(from: Node, { point, tangent, scale }: Node): boolean {
  return point.some((value, j) => {
    const fall = -Math.sign(value) * tangent[j];
    return fall > STANDSTILL * scale[j] && fall > UNSLOWED * Math.abs(from.tangent[j]);
  });
}

/** Adapts the step length along one direction of a curve, and knows when to stop. */
class Tracer {
  readonly nodes: Node[];
  private readonly corrector: Corrector;
  private readonly options: TraceOptions;
  private readonly stepper: Stepper;
  private length: number;
  /** The length of the last step that needed no second try. */
  private cruising: number;
  /** How far the state has moved since the parameters last did. */
  private verticalRun = 0;

  constructor(corrector: Corrector, start: Node, options: TraceOptions) {
    this.nodes = [start];
    this.corrector = corrector;
    this.options = options;
    this.stepper = new Stepper(corrector, options.intervals ?? 1);
    this.length = options.firstStep ?? Math.min(options.maxStep, LONGEST_STEP);
    this.cruising = this.length;
  }

  run(): Ending {
    const { nodes, corrector, stepper, options } = this;
    const [start] = nodes;
    const allowed = MAX_POINTS + 4 * Math.max(options.intervals ?? 1, 1 / options.maxStep);
    corrector.curve.anchor?.(start.point, start.scale);
    corrector.forget();
    for (let node = start; nodes.length < allowed; ) {
      if (stepper.isLeaving(node, SHORTEST_STEP)) return "edge";
      const next = this.advance(node);
      if (!next) {
        if (stepper.isLeaving(node, AT_EDGE)) return "edge";
        return corrector.failure instanceof InputError ? "domain" : "stalled";
      }
      if (!isInside(corrector.curve.limits, next.point)) return "edge";
      if (nodes.length > 3 && this.returnsTo(start, node, next)) {
        nodes.push(start);
        return "closed";
      }
      nodes.push(next);
      if (!options.admissible(next.point)) return "inadmissible";
      const speed = this.parameterSpeed(next);
      const length = lengthBetween(node, next);
      // Where an unknown only outgrows a scale that was guessed too small, the parameter gathers speed along with it.
      const gathers = speed > (1 + length / 2) * this.parameterSpeed(node);
      this.verticalRun = speed < STANDSTILL ? this.verticalRun + (gathers || runsOut(node, next) ? 0 : length) : 0;
      if (this.verticalRun > 1) return "vertical";
      node = next;
    }
    return "too-long";
  }

  /** The next node, by ever shorter steps. */
  private advance(node: Node): Node | undefined {
    const { corrector, stepper, options } = this;
    const { jumps } = corrector.curve;
    const longest = Math.min(LONGEST_STEP, options.maxStep / this.parameterSpeed(node));
    let previous = this.nodes.at(-2);
    let obstacleBelow = jumps ? JUMP_BELOW : CORNER_BELOW;
    for (let length = Math.min(this.length, longest), tries = 0; length > SHORTEST_STEP; length *= SHRINK, tries++) {
      const next = stepper.step(node, length, previous);
      const risky = next && previous && tries === 0 && !jumps && isAlmostSingular(previous, node, next);
      if (next && !risky && (options.approve?.(node, next) ?? true)) {
        const growth = Math.min(tries > 0 ? 1 : 2, Math.max(0.5, options.turn / turnBetween(node, next)));
        if (tries === 0 && length > this.cruising / 2) this.cruising = length;
        this.length = length * growth;
        return next;
      }
      if (stepper.isLeaving(node, AT_EDGE)) return undefined;
      // A corner behind the node would spoil the cubic for good.
      if (tries > 0) previous = undefined;
      corrector.forget();
      if (length > obstacleBelow || corrector.failure instanceof InputError) continue;
      obstacleBelow = 0;
      const isNew = (point: Float64Array): boolean => !liesOnPath(corrector, this.nodes, point);
      const beyond = jumps ? stepper.leap(node, 2 * length, isNew) : stepper.turnCorner(node, 2 * length);
      if (beyond) {
        this.length = this.cruising / 4;
        return beyond;
      }
    }
    return undefined;
  }

  private returnsTo(start: Node, from: Node, to: Node): boolean {
    // A leap is wide enough to seem to pass through a start that lies just behind it.
    const ahead = scaledDot(start.point, from.tangent, from.scale) > scaledDot(from.point, from.tangent, from.scale);
    return ahead && turnBetween(start, to) < Math.PI / 2 && liesBetween(this.corrector, from, to, start.point);
  }

  private parameterSpeed({ tangent, scale }: Node): number {
    let speed = 0;
    for (const { index, high } of this.corrector.curve.limits) {
      if (high < Infinity) speed = Math.max(speed, Math.abs(tangent[index]) / scale[index]);
    }
    return speed;
  }
}
