import { SolverError } from "../errors.ts";
import { DormandPrince } from "../ode/index.ts";
import type { OdeJacobian, OdeStepper, OdeTolerances, RightHandSide } from "../ode/types.ts";
import { Radau } from "./radau.ts";

/** Work is counted in right-hand sides. A trial lasts at least this long, and at least this many factorisations. */
const SHORTEST_TRIAL = 600;
const FACTORISATIONS_IN_TRIAL = 20;
/** The first spell between trials, in trials. It doubles whenever a trial loses. */
const FIRST_SPELL = 6;
/** The first trial does not wait for its spell if the way ahead would take this many: losing it then costs next to nothing. */
const LONG_WAY = 20;
/** Beyond this many unknowns the dense matrices alone would take hundreds of megabytes. */
const MAX_STIFF_DIMENSION = 2100;

/**
 * An explicit and a stiff solver behind one stepper. Now and then the idle one gets a short trial, and whichever
 * covers more time for its work goes on. That needs no test for stiffness, and trials take a shrinking share of the
 * work. Work is counted, not timed, so runs repeat exactly. Bounding the number of steps is left to the caller.
 */
export class SwitchingStepper implements OdeStepper {
  private readonly explicit: OdeStepper;
  private readonly createStiff: () => Radau;
  /** The work of a real and a complex LU, 2n³ multiplications, if a right-hand side is a dense product. Empirical. */
  private readonly factorisationWork: number;
  private readonly trialWork: number;
  private stiff: Radau | undefined = undefined;
  private active: OdeStepper;
  private spell: number;
  /** Time covered for each unit of work before the trial that is under way. Undefined outside trials. */
  private paceToBeat: number | undefined = undefined;
  private covered = 0;
  private workAtStart = 0;

  constructor(rightHandSide: RightHandSide, dimension: number, tolerances: OdeTolerances, jacobian?: OdeJacobian) {
    this.explicit = new DormandPrince(rightHandSide, dimension, tolerances, { maxSteps: Infinity });
    this.createStiff = () => new Radau(rightHandSide, dimension, tolerances, jacobian);
    this.active = this.explicit;
    this.factorisationWork = 2 * dimension;
    this.trialWork = Math.max(SHORTEST_TRIAL, FACTORISATIONS_IN_TRIAL * this.factorisationWork);
    this.spell = dimension > MAX_STIFF_DIMENSION ? Infinity : FIRST_SPELL * this.trialWork;
  }

  get time(): number {
    return this.active.time;
  }

  get previousTime(): number {
    return this.active.previousTime;
  }

  get state(): Float64Array {
    return this.active.state;
  }

  get evaluations(): number {
    return this.explicit.evaluations + (this.stiff?.evaluations ?? 0);
  }

  /** Whether the stiff solver took the last step. */
  get isStiff(): boolean {
    return this.active !== this.explicit;
  }

  restart(time: number, state: ArrayLike<number>): void {
    this.active.restart(time, state);
  }

  interpolate(time: number, out: Float64Array): void {
    this.active.interpolate(time, out);
  }

  step(limit: number): void {
    this.review(Math.abs(limit - this.time));
    try {
      this.active.step(limit);
    } catch (error) {
      // Newton's method can fail at a jump in the right-hand side, which the explicit solver steps over.
      if (!(this.isStiff && error instanceof SolverError)) throw error;
      this.paceToBeat = undefined;
      this.swap();
      this.active.step(limit);
    }
    this.covered += Math.abs(this.time - this.previousTime);
  }

  /** Each stiff evaluation comes with linear solves worth about two more. */
  private get work(): number {
    const { explicit, stiff } = this;
    return explicit.evaluations + (stiff ? 3 * stiff.evaluations + this.factorisationWork * stiff.factorisations : 0);
  }

  private review(ahead: number): void {
    const spent = this.work - this.workAtStart;
    const pace = this.covered / spent;
    const isUrgent = !this.stiff && spent >= SHORTEST_TRIAL && ahead / pace > LONG_WAY * this.spell;
    if (!isUrgent && spent < (this.paceToBeat === undefined ? this.spell : this.trialWork)) return;
    const onTrial = this.paceToBeat !== undefined;
    const wins = this.paceToBeat !== undefined && pace > this.paceToBeat;
    this.paceToBeat = onTrial ? undefined : pace;
    if (onTrial) this.spell = wins ? FIRST_SPELL * this.trialWork : 2 * this.spell;
    if (!wins) this.swap();
    this.covered = 0;
    this.workAtStart = this.work;
  }

  private swap(): void {
    const { time, state, previousTime } = this.active;
    this.stiff ??= this.createStiff();
    if (this.isStiff) this.explicit.restart(time, state);
    else this.stiff.restart(time, state, Math.abs(time - previousTime));
    this.active = this.isStiff ? this.explicit : this.stiff;
  }
}
