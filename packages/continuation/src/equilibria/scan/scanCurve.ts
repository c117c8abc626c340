import { attempt, dot, findRoot, InputError, maxAbs, norm, SolverError } from "@sizelab/numerics";
import { solveSystem } from "../solveSteady.ts";
import { headingOf, RelaxedCurve, type ScanNode, turnedRound } from "./relaxedCurve.ts";
import { leapFrom, stepFrom } from "./step.ts";
import { SCAN } from "./tuning.ts";
import type { CurveScan, ScanEnd, ScanOptions, SquareSystem } from "./types.ts";

/** Newton's method has found the solution of a sign change if it ends this close to it. */
const NEARBY = 1e-3;
/** A misfit that grows by this factor on the way to its sign change has a pole there. */
const POLE = 30;

/**
 * The solutions of a system that lie on one curve. One equation is left out, the curve that the others define is followed
 * to both its ends, and the solutions are where the omitted one changes sign (Branin, IBM J. Res. Dev. 16, 1972). Each
 * sign change is accounted for: as a solution, as a pole, or as unresolved. Undefined if no curve is found from `start`.
 */
export function scanCurve(system: SquareSystem, start: Float64Array, options: ScanOptions): CurveScan | undefined {
  const { rising } = options;
  const curve = new RelaxedCurve(system, options);
  // Any direction will do that no symmetry puts at right angles to the curve.
  const direction = start.map((_, j) => (rising === undefined ? 2 + Math.sin(j + 1) : Number(j === rising)));
  const first = curve.correct(start, direction, undefined, {
    held: rising !== undefined,
    converged: SCAN.convergedAtStart,
  });
  if (!first) return undefined;
  const scan: CurveScan = { states: [], unresolved: [], ends: [] };
  for (const node of rising === undefined ? [first, turnedRound(first)] : [first]) {
    const end = new Walk(curve, node, options, scan).run();
    scan.ends.push(end);
    if (end.ending === "closed") break;
  }
  return scan;
}

function signOf({ misfit, noise }: ScanNode): number {
  return Math.abs(misfit) > noise ? Math.sign(misfit) : 0;
}

/** Whether the misfit heads for zero fast enough to reach it within the range of the unknowns. */
function nearsZero(node: ScanNode): boolean {
  const distance = -node.misfit / headingOf(node, node.chart).slope;
  return distance > 0 && distance < Math.log(SCAN.huge);
}

/** Whether a point is no further from the chord of a step than the curve can be, and beside it. */
function liesBetween(from: ScanNode, to: ScanNode, state: Float64Array): boolean {
  const chord = from.chart.offset(from.state, to.state);
  const offset = from.chart.offset(from.state, state);
  const fraction = dot(offset, chord) / dot(chord, chord);
  if (!(fraction >= 0 && fraction <= 1)) return false;
  return norm(offset.map((entry, j) => entry - fraction * chord[j])) <= (SCAN.bend / 4) * norm(chord);
}

/** One direction of a curve. */
class Walk {
  private readonly curve: RelaxedCurve;
  private readonly start: ScanNode;
  private readonly options: ScanOptions;
  private readonly scan: CurveScan;
  /** The last node that had a sign, and of the nodes since then that with the least misfit. */
  private signed: ScanNode | undefined = undefined;
  private signless: ScanNode | undefined = undefined;

  constructor(curve: RelaxedCurve, start: ScanNode, options: ScanOptions, scan: CurveScan) {
    this.curve = curve;
    this.start = start;
    this.options = options;
    this.scan = scan;
  }

  run(): ScanEnd {
    const { curve, options, scan } = this;
    let node = curve.pastRoundOff(this.start);
    const end = (ending: ScanEnd["ending"]): ScanEnd => {
      // A misfit per head is exact for its point however steep it is. Any other may be round-off there, sign and all.
      if (ending === "stalled" && curve.positive[options.omitted]) this.closeSignless(node);
      // Far out on an asymptote it is round-off that stops a curve.
      return {
        state: node.state,
        misfit: node.misfit,
        ending: ending === "stalled" && asymptotic ? "unbounded" : ending,
      };
    };
    const isSolution = signOf(this.start) === 0 && options.rising === undefined;
    if (isSolution) this.resolve(this.start, []);
    /** The last node at which the curve bent, and whether it has followed a power law for long after one. */
    let bent = isSolution && node === this.start ? node : undefined;
    let asymptotic = false;
    let length: number = SCAN.step;
    let refused = false;
    for (let steps = 0, leaps = 0; steps < SCAN.maxSteps && scan.states.length < SCAN.maxStates; steps++) {
      const step = stepFrom(curve, node, length);
      if (!step && length > (curve.failure ? SCAN.cornerStep : SCAN.shortestStep)) {
        length /= 3;
        refused = true;
        continue;
      }
      const { failure } = curve;
      const next = step?.node ?? (leaps++ < SCAN.maxLeaps ? leapFrom(curve, node) : undefined);
      if (!next)
        return end(failure instanceof InputError || failure?.code === "steady-not-finite" ? "domain" : "stalled");
      const closes = node !== this.start && this.passesStart(node, next);
      this.inspect(node, next);
      node = next;
      if (closes) return end("closed");
      if (options.admissible?.(node.state) === false) return end("domain");
      if (!step || step.bend > SCAN.powerLaw) bent = node;
      const factors = node.state.map((value, j) => (bent?.state[j] ? Math.abs(value / bent.state[j]) : 1));
      asymptotic ||= maxAbs(factors) > 1 / SCAN.vanished;
      const vanished = (value: number, j: number): boolean =>
        curve.positive[j] && (value < 1 / SCAN.huge || (factors[j] < SCAN.vanished && !nearsZero(node)));
      if (maxAbs(node.state) > SCAN.huge || node.state.some(vanished)) return end("unbounded");
      length = step ? nextLength(length, step.bend, refused) : SCAN.cornerStep;
      if (node.rate === 0 && maxAbs(factors) < SCAN.flatReach) length = Math.min(length, SCAN.step);
      refused = false;
    }
    return end("too-long");
  }

  private inspect(from: ScanNode, to: ScanNode): void {
    if (signOf(from) !== 0) this.signed = from;
    if (signOf(from) * signOf(to) < 0) this.locate(from, to);
    else if (signOf(to) !== 0) this.closeSignless(to);
    else if (this.signed && Math.abs(to.misfit) < Math.abs(this.signless?.misfit ?? Infinity)) this.signless = to;
  }

  /** A stretch without a sign holds a solution if the misfit comes out with the other sign, and may if it does not. */
  private closeSignless(after: ScanNode): void {
    const { signed, signless } = this;
    if (signed && signless) this.resolve(signless, signed.misfit * after.misfit < 0 ? [signed, after] : []);
    this.signless = undefined;
  }

  /** Newton's method from the secant's zero. If that leaves the step, Brent's method along the curve comes first. */
  private locate(from: ScanNode, to: ScanNode): void {
    const { chart } = from;
    const chord = chart.offset(from.state, to.state);
    const secant = chart.moved(from.state, chord, from.misfit / (from.misfit - to.misfit));
    // Newton's method stays at zero if that is the solution, and leaves it if not. It would not find it amid round-off.
    const guess = secant.map((value, j) => (from.state[j] * to.state[j] <= 0 ? 0 : value));
    const state = attempt(() => solveSystem(this.curve.system, guess));
    if (state && liesBetween(from, to, state)) {
      chart.dropRoundOff(state);
      this.scan.states.push(state);
      return;
    }
    let last = from;
    const misfitAt = (fraction: number): number => {
      const node = this.curve.correct(chart.moved(from.state, chord, fraction), chord, from, { held: true });
      if (!node) throw new SolverError("point-not-converged", "A point inside a step did not converge.");
      last = node;
      return signOf(node) && node.misfit;
    };
    attempt(() => findRoot(misfitAt, 0, 1, { values: [from.misfit, to.misfit], tolerance: SCAN.noise }));
    const largest = Math.max(Math.abs(from.misfit), Math.abs(to.misfit));
    if (Math.abs(last.misfit) < POLE * largest && this.curve.failure?.code !== "steady-not-finite") {
      this.resolve(last, [from, to]);
    }
  }

  /** `bracket` holds the nodes around a sign change. Without one, the node's misfit is zero as far as can be told. */
  private resolve(node: ScanNode, bracket: readonly ScanNode[]): void {
    const { chart } = bracket[0] && !this.signless ? bracket[0] : node;
    const guess = node.state.slice();
    chart.dropRoundOff(guess, NEARBY);
    const state = attempt(() => solveSystem(this.curve.system, guess));
    if (state && maxAbs(chart.offset(node.state, state)) < NEARBY) {
      chart.dropRoundOff(state);
      this.scan.states.push(state);
    } else if (bracket.length > 0) {
      // At a multiple zero Newton's method is slow or singular, but the misfit itself has vanished.
      const vanishes = Math.abs(node.misfit) <= SCAN.noise * maxAbs(bracket.map(({ misfit }) => misfit));
      this.scan[vanishes ? "states" : "unresolved"].push(node.state);
    }
  }

  private passesStart(from: ScanNode, to: ScanNode): boolean {
    const { chart } = from;
    return (
      liesBetween(from, to, this.start.state) &&
      dot(headingOf(from, chart).tangent, headingOf(this.start, chart).tangent) > 0.8
    );
  }
}

/**
 * The bend grows in proportion to a short step, which aims at half of what is allowed. On the way from a power law to a
 * feature of degree up to two, it grows at most like e^(2·length), which gives the longest step that is safe.
 */
function nextLength(length: number, bend: number, refused: boolean): number {
  const ordinary = length * Math.min(refused ? 1 : 3, Math.max(0.5, SCAN.bend / 2 / bend));
  const straight = Math.log(SCAN.straightBend / 2 / bend) / 2;
  return Math.min(ordinary, Math.max(SCAN.step, Math.min(SCAN.straightStep, straight)));
}
