import { SolverError } from "../errors.ts";
import type { OdeJacobian, OdeStepper, OdeTolerances, RightHandSide } from "../ode/types.ts";
import { ErrorNorm } from "./errorNorm.ts";
import { RadauStages } from "./radauStages.ts";

const MAX_TRIES = 100;
/** A step that would grow by less than this stays as it is, which saves two factorisations. */
const KEEP_STEP_BELOW = 1.5;
/** A Jacobian is kept while Newton's method contracts at least this fast. Empirical. */
const KEEP_JACOBIAN_BELOW = 0.03;

/**
 * The three-stage Radau IIA method for stiff equations: order 5, L-stable, with cubic dense output (Hairer and Wanner,
 * Solving Ordinary Differential Equations II, section IV.8). The error estimate has the order of the dense output, so
 * the tolerances hold between steps too. An array of absolute tolerances may be changed between steps.
 */
export class Radau implements OdeStepper {
  time = 0;
  previousTime = 0;
  evaluations = 0;
  readonly state: Float64Array;
  private readonly rightHandSide: RightHandSide;
  private readonly jacobian: OdeJacobian | undefined;
  private readonly norm: ErrorNorm;
  private readonly stages: RadauStages;
  private readonly slope: Float64Array;
  private readonly scratch: Float64Array;
  /** The length of the next step, or zero after a restart. */
  private proposal = 0;
  private needsJacobian = true;

  /** Without a `jacobian`, forward differences stand in. */
  constructor(rightHandSide: RightHandSide, dimension: number, tolerances: OdeTolerances, jacobian?: OdeJacobian) {
    this.rightHandSide = (time, state, out) => {
      this.evaluations++;
      rightHandSide(time, state, out);
    };
    this.jacobian = jacobian;
    this.norm = new ErrorNorm(tolerances, dimension);
    this.stages = new RadauStages(this.rightHandSide, dimension, this.norm);
    this.state = new Float64Array(dimension);
    this.slope = new Float64Array(dimension);
    this.scratch = new Float64Array(dimension);
  }

  /** How often the pair of Newton matrices has been factored. */
  get factorisations(): number {
    return this.stages.factorisations;
  }

  /** `firstStep` is the length to try first. By default it is a small part of the way to the limit. */
  restart(time: number, state: ArrayLike<number>, firstStep = 0): void {
    this.time = time;
    this.previousTime = time;
    this.state.set(state);
    this.proposal = firstStep;
    this.needsJacobian = true;
    this.stages.forget();
  }

  step(limit: number): void {
    const { time, state, stages } = this;
    const remaining = Math.abs(limit - time);
    if (remaining === 0) return;
    this.rightHandSide(time, state, this.slope);
    let length = this.proposal || 1e-6 * remaining;
    let fresh = false;
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const last = length >= 0.999 * remaining;
      if (!last && length <= 8 * Number.EPSILON * Math.abs(time)) break;
      if (this.needsJacobian && !fresh) {
        this.updateJacobian();
        fresh = true;
      }
      const step = last ? limit - time : Math.sign(limit - time) * length;
      const solved = stages.solve(time, state, step);
      const error = solved ? stages.error(state, this.slope) : Number.NaN;
      this.needsJacobian = !solved || stages.contraction > KEEP_JACOBIAN_BELOW;
      const factor = Number.isNaN(error) ? 0.5 : Math.min(8, Math.max(0.1, 0.85 * error ** -0.25));
      if (error <= 1) {
        stages.accept(state);
        this.previousTime = time;
        this.time = last ? limit : time + step;
        const grows = tries === 0 && factor > KEEP_STEP_BELOW;
        this.proposal = grows ? Math.max(length, Math.abs(step) * factor) : length * (factor < 0.9 ? factor : 1);
        return;
      }
      length = Math.abs(step) * (solved || fresh ? factor : 1);
    }
    throw new SolverError(
      "step-too-small",
      `The stiff solver found no step that it could take at t = ${time}. The solution may blow up there.`,
    );
  }

  interpolate(time: number, out: Float64Array): void {
    out.set(this.state);
    if (time !== this.time) this.stages.addChange(time - this.time, out);
  }

  private updateJacobian(): void {
    const { time, state, slope, scratch } = this;
    const matrix = this.stages.replaceJacobian();
    if (this.jacobian) {
      this.jacobian(time, state, matrix);
      return;
    }
    const n = state.length;
    for (let j = 0; j < n; j++) {
      const held = state[j];
      state[j] += Math.sqrt(Number.EPSILON) * this.norm.magnitude(j, held);
      const shift = state[j] - held;
      this.rightHandSide(time, state, scratch);
      state[j] = held;
      for (let i = 0; i < n; i++) matrix[i * n + j] = (scratch[i] - slope[i]) / shift;
    }
  }
}
