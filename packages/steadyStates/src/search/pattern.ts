import type { SquareSystem } from "@sizelab/continuation";
import { allFinite, attempt, LuFactorization, maxAbs } from "@sizelab/numerics";
import type { SteadyEquations } from "../equations.ts";
import { LAST_HAZARD } from "../life/life.ts";

/** Newton's step for the free unknowns. */
export interface Direction {
  /** By unknown: the change as a share of the value, or the change itself where the value is zero. */
  readonly shares: Float64Array;
  /** The largest residual, in units of what a relative change of the unknowns does to it, or else of b. */
  readonly misfit: number;
  /** The Jacobian is singular: solutions, if there are any, are not isolated. */
  readonly singular: boolean;
}

/** With the rows scaled to one, a column below this counts as zero. So does the determinant, with both scaled. */
const SINGULAR = 1e-11;
/** The damping that stands in for a pseudo-inverse then. */
const DAMPING = 1e-9;

/** A difference below this share of its terms is round-off. */
const CANCELLED = 1e-12;
/** Stands for R₀ = 0 under a logarithm. Its product with any birth rate on a curve is still a normal number. */
const LEAST_RATIO = 1e-240;

/** The steady-state equations with some unknowns held at zero. */
export class Pattern {
  readonly equations: SteadyEquations;
  /** The unknowns that are not zero. Without b among them, the population is empty. */
  readonly free: readonly number[];
  /** Unknowns whose own equation has them as a factor. It is divided out, so that zero does not attract. */
  readonly factors: ReadonlySet<number>;
  /** At the last state. */
  readonly residual: Float64Array;
  private readonly jacobian: Float64Array;
  private readonly matrix: Float64Array;
  private readonly step: Float64Array;
  private readonly columns: Float64Array;
  private readonly lu: LuFactorization;

  constructor(equations: SteadyEquations, free: readonly number[], factors: ReadonlySet<number>) {
    this.equations = equations;
    this.free = free;
    this.factors = factors;
    this.residual = new Float64Array(equations.dimension);
    this.jacobian = new Float64Array(equations.dimension ** 2);
    this.matrix = new Float64Array(free.length ** 2);
    this.step = new Float64Array(free.length);
    this.columns = new Float64Array(free.length);
    this.lu = new LuFactorization(free.length);
  }

  /**
   * The equations of the free unknowns, in those alone. That for births is taken as b·log Q = 0, with Q = R₀ + influx/b.
   * A narrow peak of R₀ then shows from far away, where R₀ itself is flat.
   */
  get system(): SquareSystem {
    const { free, equations, residual, jacobian } = this;
    const n = free.length;
    const populated = free[0] === 0;
    return {
      dimension: n,
      residual: (values, out) => {
        const state = this.embed(values);
        equations.residual(state, residual);
        for (let i = 0; i < n; i++) out[i] = residual[free[i]];
        if (populated) out[0] = state[0] * Math.log(Math.max(LEAST_RATIO, this.birthRatio(state)));
      },
      jacobian: (values, out) => {
        const state = this.embed(values);
        this.linearise(state);
        for (let i = 0; i < n; i++)
          for (let j = 0; j < n; j++) out[i * n + j] = jacobian[free[i] * state.length + free[j]];
        if (!populated) return;
        const ratio = this.birthRatio(state);
        // The entry in b is Q − 1 + b·∂Q/∂b, and the last term is often exactly zero.
        const rest = out[0] - (ratio - 1);
        out[0] = Math.abs(rest) > CANCELLED * (1 + ratio) ? rest : 0;
        for (let j = 0; j < n; j++) out[j] = ratio > LEAST_RATIO ? out[j] / ratio : 0;
        out[0] += Math.log(Math.max(LEAST_RATIO, ratio));
      },
    };
  }

  restrict(state: Float64Array): Float64Array {
    return Float64Array.from(this.free, (j) => state[j]);
  }

  embed(values: Float64Array): Float64Array {
    const state = new Float64Array(this.equations.dimension);
    for (let i = 0; i < values.length; i++) state[this.free[i]] = values[i];
    return state;
  }

  /** Undefined outside the model's domain, and on a plateau such as R₀ = 0. */
  direction(state: Float64Array): Direction | undefined {
    if (!attempt(() => this.evaluate(state)) || !this.scaleRows(state)) return undefined;
    const { free, matrix, step, columns, lu } = this;
    const n = step.length;
    const misfit = Math.max(maxAbs(step), Math.abs(state[0] && this.residual[0] / state[0]));
    for (let j = 0; j < n; j++) {
      let size = 0;
      for (let at = j; at < n * n; at += n) size = Math.max(size, Math.abs(matrix[at]));
      columns[j] = size > SINGULAR ? size : 1;
      for (let at = j; at < n * n; at += n) matrix[at] /= columns[j];
    }
    const singular = !lu.factor(matrix) || lu.logAbsDeterminant() < Math.log(SINGULAR);
    if (singular && !this.factorNormalEquations()) return undefined;
    lu.solve(step);
    const shares = new Float64Array(state.length);
    for (let j = 0; j < n; j++) shares[free[j]] = step[j] / columns[j];
    return allFinite(shares) ? { shares, misfit, singular } : undefined;
  }

  /** Whether the equations of the unknowns held at zero hold too, up to the error in the free ones. */
  holdsAt(state: Float64Array): boolean {
    const { free, residual, jacobian } = this;
    const n = state.length;
    const reach = (i: number): number => free.reduce((sum, j) => sum + Math.abs(jacobian[i * n + j] * state[j]), 0);
    if (!attempt(() => this.evaluate(state))) return false;
    return residual.every((value, i) => value === 0 || free.includes(i) || Math.abs(value) <= 1e-9 * reach(i));
  }

  /** Zero where it is no more than what is lost by cutting a life off, for its slope is then meaningless. */
  private birthRatio(state: Float64Array): number {
    const ratio = this.equations.birthRatio(state);
    const hazard = this.equations.life.rest?.hazard ?? 0;
    return hazard > LAST_HAZARD && ratio < Math.exp(-0.9 * LAST_HAZARD) ? 0 : ratio;
  }

  private evaluate(state: Float64Array): true {
    this.equations.residual(state, this.residual);
    this.linearise(state);
    return true;
  }

  /** An empty population needs no life, and there may be none to follow. */
  private linearise(state: Float64Array): void {
    if (state[0] !== 0) this.equations.linearisedAt(state).jacobian(this.jacobian);
    else this.equations.environmentJacobian(state, this.jacobian);
  }

  private scaleRows(state: Float64Array): boolean {
    const { free, residual, jacobian, matrix, step } = this;
    const n = free.length;
    for (let row = 0; row < n; row++) {
      const i = free[row];
      let largest = 0;
      for (let column = 0; column < n; column++) {
        const j = free[column];
        const entry = jacobian[i * state.length + j] * (state[j] || 1);
        const divided = i === j && this.factors.has(i) ? entry - residual[i] : entry;
        matrix[row * n + column] = Math.abs(divided) > CANCELLED * Math.abs(entry) ? divided : 0;
        largest = Math.max(largest, Math.abs(matrix[row * n + column]));
      }
      if (!(largest < Infinity) || (largest === 0 && residual[i] !== 0)) return false;
      // R₀ often goes like an exponential of the conditions, so its equation is taken as log R₀ = 0.
      const excess = residual[0] / state[0];
      const value = i === 0 && this.factors.has(0) ? state[0] * (1 + excess) * Math.log1p(excess) : residual[i];
      step[row] = -value / (largest || 1);
      for (let k = row * n; k < (row + 1) * n; k++) matrix[k] /= largest || 1;
    }
    return true;
  }

  private factorNormalEquations(): boolean {
    const { matrix, step, free } = this;
    const n = step.length;
    const alongColumn = (j: number, other: (i: number) => number): number =>
      free.reduce((sum, _, i) => sum + matrix[i * n + j] * other(i), 0);
    step.set(step.map((_, j) => alongColumn(j, (i) => step[i])));
    const normal = matrix.map((_, k) => alongColumn(Math.floor(k / n), (i) => matrix[i * n + (k % n)]));
    for (let j = 0; j < n; j++) normal[j * n + j] += DAMPING;
    return this.lu.factor(normal);
  }
}
