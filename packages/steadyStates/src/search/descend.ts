import { maxAbs } from "@sizelab/numerics";
import type { Pattern } from "./pattern.ts";

export interface Solution {
  readonly state: Float64Array;
  /** It is one of a continuum. */
  readonly singular: boolean;
}

const MAX_STEPS = 24;
/** Retreats come on top. They bisect towards the edge of a plateau, which a solution may hug. Closer ones are left to the curves. */
const MAX_RETREATS = 8;
/** One more step from here gives twelve digits. */
const CONVERGED = 1e-6;
/** An unknown changes at first by at most e to this power in a step, and never by more than e to the second. */
const FIRST_RADIUS = 1;
const LARGEST_RADIUS = 8;
/** An unknown that wants to change sign this often, while the others have settled, will not change its mind. */
const PATIENCE = 3;
/** A step is short below this share of each unknown. Newton's method converges fast from there, if it ever will. */
const SHORT = 0.3;
/** A short step on a singular Jacobian that leaves this much of the misfit is closing in on a least-squares compromise. */
const STAGNANT = 0.75;
/** A short step has found a known state again if it ends this much closer to it than its own length. */
const HOMING = 0.1;

/** The largest relative difference in any unknown. */
export function separation(a: Float64Array, b: Float64Array): number {
  let largest = 0;
  for (let j = 0; j < a.length; j++) {
    if (a[j] !== b[j]) largest = Math.max(largest, Math.abs(a[j] - b[j]) / Math.max(Math.abs(a[j]), Math.abs(b[j])));
  }
  return largest;
}

/**
 * Newton's method from far away, for unknowns of any scale. Each keeps its sign and has its own trust radius on a
 * logarithmic scale, so one that has no solution does not hold up the rest. It is given up once it homes in on a state in
 * `skip`, and may then miss one within 3% of that.
 */
export function descend(
  pattern: Pattern,
  start: Float64Array,
  skip: readonly Float64Array[] = [],
): Solution | undefined {
  const state = start.slice();
  const radii = new Float64Array(state.length).fill(FIRST_RADIUS);
  /** The logarithm of the factor by which each unknown changed last. */
  const moves = new Float64Array(state.length);
  let lastMisfit = Infinity;
  for (let step = 0, retreats = 0, refusals = 0; step < MAX_STEPS + 2 * retreats && refusals < PATIENCE; step++) {
    const direction = pattern.direction(state);
    if (!direction) {
      if (step === 0 || ++retreats > MAX_RETREATS) return undefined;
      retreat(state, moves, radii);
      continue;
    }
    const length = maxAbs(direction.shares);
    const settled = length < CONVERGED;
    const converged = settled && direction.misfit < CONVERGED;
    if (settled && !converged && direction.singular) return undefined;
    const { shares } = direction;
    for (const j of pattern.free) moveUnknown(pattern, state, j, shares[j], moves, radii);
    if (converged) return { state, singular: direction.singular };
    if (length < SHORT && skip.some((known) => separation(state, known) < HOMING * length)) return undefined;
    const stagnates = direction.singular && length < SHORT && direction.misfit > STAGNANT * lastMisfit;
    refusals = stagnates || isHopeless(shares) ? refusals + 1 : 0;
    lastMisfit = direction.misfit;
  }
  return undefined;
}

/** Some unknown is sent to zero or well beyond, and the others have settled. */
function isHopeless(shares: Float64Array): boolean {
  const refuses = (share: number): boolean => share < -1.5 || Math.abs(1 + share) < 1e-13;
  return shares.some(refuses) && shares.every((share) => share < -0.99 || Math.abs(share) < 1e-3);
}

function moveUnknown(
  pattern: Pattern,
  state: Float64Array,
  j: number,
  share: number,
  moves: Float64Array,
  radii: Float64Array,
): void {
  // An integral may be zero or change sign. If its sum over the population does, it follows.
  const sum = state[j] + pattern.residual[j];
  if (j > pattern.equations.model.environment.length && !(sum * state[j] > 0)) {
    state[j] = sum;
    moves[j] = 0;
    return;
  }
  const wanted = share > -1 ? Math.log1p(share) : -Infinity;
  if (Math.abs(wanted) > radii[j]) {
    if (wanted * moves[j] > 0) radii[j] = Math.min(LARGEST_RADIUS, 1.5 * radii[j]);
    else if (moves[j] !== 0) radii[j] /= 2;
  }
  moves[j] = Math.max(-radii[j], Math.min(radii[j], wanted));
  state[j] *= Math.exp(moves[j]);
}

/** Takes back half of the last step. */
function retreat(state: Float64Array, moves: Float64Array, radii: Float64Array): void {
  for (let j = 0; j < state.length; j++) {
    moves[j] /= 2;
    state[j] *= Math.exp(-moves[j]);
    if (moves[j] !== 0) radii[j] = Math.max(Math.abs(moves[j]), radii[j] / 2);
  }
}
