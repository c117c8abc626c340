import { type CurveScan, scanCurve, solveSystem } from "@sizelab/continuation";
import { attempt } from "@sizelab/numerics";
import { descend, type Solution, separation } from "./descend.ts";
import type { Pattern } from "./pattern.ts";
import { hasNegativeRates } from "./signs.ts";

/** States that differ by less than this share in every unknown are one. */
export const SAME_STATE = 1e-5;
export const MAX_STATES = 64;
/** The value at which an absent species is put in: too small to matter in any units. */
export const FOUNDING = 1e-30;
/** R₀ is this close to its target at any state that is resolved. Ill-conditioned ones come near it. */
const BALANCED = 1e-6;

/** The share by which a singular state is moved to look for others around it. */
const BESIDE = 0.01;
/** A state accounts for an unresolved change of sign if their birth rates differ by less than this share. */
const SAME_CROSSING = 0.01;

/** A place where the list of states may lack one. */
export interface Doubt {
  /** "unresolved": a state lies here. "unfinished": one may lie beyond. "crowded": there are too many to list. */
  readonly kind: "unresolved" | "unfinished" | "crowded";
  readonly state: Float64Array;
  readonly pattern: Pattern;
}

/** Collects the solutions that have one pattern of zeros. */
export class PatternSearch {
  readonly found: Solution[] = [];
  readonly doubts: Doubt[] = [];
  /** The birth rate and the variables that are absent for good once they are zero. They stay positive on curves. */
  readonly species: readonly number[];
  curves = 0;
  private readonly pattern: Pattern;
  private readonly finishing: Pattern;
  /** For each omitted equation, the states that are known to lie on curves already followed. */
  private readonly passed = new Map<number, Float64Array[]>();

  /** Solutions of `pattern` are polished on `finishing`, which has the same unknowns, unless the two are one. */
  constructor(pattern: Pattern, finishing: Pattern) {
    const initial = pattern.equations.model.initial.environment;
    this.pattern = pattern;
    this.finishing = finishing;
    this.species = pattern.free.filter((j) => j === 0 || (pattern.factors.has(j) && initial[j - 1] >= 0));
  }

  /** Newton's method from a start that may be far from any solution. */
  descendFrom(start: Float64Array): void {
    const { pattern, finishing, found } = this;
    let solution = descend(pattern, start, finishing === pattern ? found.map(({ state }) => state) : []);
    // Twice, because near a fold one Newton step does not double the digits.
    for (let pass = 0; pass < 2 && finishing !== pattern; pass++) {
      solution = solution && this.isNew(solution) ? descend(finishing, solution.state) : undefined;
    }
    if (!solution || !this.isNew(solution)) return;
    const { state } = solution;
    if (solution.singular) this.keep({ state, singular: this.hasNeighbours(state) });
    else
      this.keep({ state: (finishing !== pattern && this.polished(pattern.restrict(state))) || state, singular: false });
  }

  /** A singular Jacobian belongs to a continuum, or to a multiple solution. Only from beside the first is another reached. */
  private hasNeighbours(state: Float64Array): boolean {
    const beside = descend(
      this.pattern,
      state.map((value, j) => value * (1 + BESIDE * (2 + Math.sin(j + 1)))),
    );
    return !beside || (beside.singular && separation(beside.state, state) > SAME_STATE);
  }

  /** The start of the curve on which species `j` enters a state that lacks it and has the rest of this pattern. */
  invasionOf(base: Float64Array, j: number): Float64Array | undefined {
    const fits = (value: number, i: number): boolean =>
      this.species.includes(i) ? value > 0 === (i !== j) : value === 0 || this.pattern.free.includes(i);
    return base.every(fits) ? base.with(j, FOUNDING) : undefined;
  }

  /** Whether species `j` increases at a state. */
  grows(state: Float64Array, j: number): boolean {
    const residual = new Float64Array(state.length);
    attempt(() => this.pattern.equations.residual(state, residual));
    return residual[j] > 0 && residual[j] < Infinity;
  }

  /** Follows the curve on which all equations but one hold. With `invading`, only the way that species rises. */
  follow(start: Float64Array, omitted: number, invading = false): boolean {
    const { pattern, species } = this;
    const { free, equations } = pattern;
    const scan = scanCurve(pattern.system, pattern.restrict(start), {
      omitted: free.indexOf(omitted),
      positive: species.map((j) => free.indexOf(j)),
      rising: invading ? free.indexOf(omitted) : undefined,
      // The life last followed lies within one Newton step of the point.
      admissible: () => free[0] !== 0 || !hasNegativeRates(equations.life),
    });
    // With a population, the count rests on the curves of invaders and of births. Any other only supplements them.
    const counts = species.includes(omitted) && (invading || omitted === 0 || free[0] !== 0);
    if (scan) this.record(scan, omitted, counts);
    return scan !== undefined;
  }

  /** Follows the curves through each solution that none has passed yet. The list grows while it is walked. */
  followThroughFound(equations: readonly number[], onCurve: () => void): void {
    for (const { state, singular } of this.found) {
      for (const omitted of singular ? [] : equations) {
        if (this.found.length >= MAX_STATES) return;
        if (this.passed.get(omitted)?.some((other) => separation(other, state) < SAME_STATE)) continue;
        onCurve();
        this.follow(state, omitted);
      }
    }
  }

  private record({ states, unresolved, ends }: CurveScan, omitted: number, counts: boolean): void {
    const { pattern, passed } = this;
    const doubt = (kind: Doubt["kind"], values: Float64Array): void => {
      this.doubts.push({ kind, state: pattern.embed(values), pattern });
    };
    this.curves++;
    for (const values of states) {
      const state = this.polished(values);
      if (!state) doubt("unresolved", values);
      else {
        passed.set(omitted, [...(passed.get(omitted) ?? []), state]);
        this.keep({ state, singular: false });
      }
    }
    for (const values of unresolved) {
      const state = this.descendedNear(pattern.embed(values));
      if (state) this.keep({ state, singular: false });
      else doubt("unresolved", values);
    }
    for (const { state, ending } of counts ? ends : []) {
      if (ending === "stalled" || ending === "too-long") doubt("unfinished", state);
    }
  }

  /** Newton's method in logarithms copes with some slopes that are too steep for the plain one. */
  private descendedNear(start: Float64Array): Float64Array | undefined {
    const state = start[0] > 0 ? descend(this.pattern, start)?.state : undefined;
    if (!state || !(Math.abs(state[0] / start[0] - 1) < SAME_CROSSING)) return undefined;
    return this.polished(this.pattern.restrict(state));
  }

  /** Undefined if births and deaths do not balance, as when Newton's steps were small only because a slope is huge. */
  private polished(values: Float64Array): Float64Array | undefined {
    const { finishing } = this;
    const state = finishing.embed(attempt(() => solveSystem(finishing.system, values)) ?? values);
    if (finishing.free[0] !== 0) return state;
    const residual = new Float64Array(state.length).fill(Number.NaN);
    attempt(() => finishing.equations.residual(state, residual));
    return Math.abs(residual[0]) < BALANCED * state[0] ? state : undefined;
  }

  private isNew({ state, singular }: Solution): boolean {
    return !this.found.some((other) => (other.singular && singular) || separation(other.state, state) < SAME_STATE);
  }

  private keep(solution: Solution): void {
    if (!this.isNew(solution)) return;
    if (this.found.length < MAX_STATES) this.found.push(solution);
    if (this.found.length === MAX_STATES) this.doubts.push({ kind: "crowded", ...solution, pattern: this.pattern });
  }
}
