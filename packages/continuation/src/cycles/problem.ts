import { InputError, SolverError } from "@sizelab/numerics";
import type { FieldFamily, VectorField } from "./types.ts";

const DEFAULT_TOLERANCE = 1e-8;
const TIGHTEST = 1e-13;
/** Below this radius, errors are kept small beside the orbit and not just beside the state. */
const SMALL_ORBIT = 0.1;
/** The step for the derivative in the parameter, as a part of its range. */
const PARAMETER_SHIFT = 1e-6;

export const WORK_EXHAUSTED = "The bound on work was reached.";

/** A bound on arithmetic operations. They are estimated from counts and not timed, so a run repeats exactly. */
export class Work {
  readonly limit: number;
  spent = 0;

  constructor(limit = Infinity) {
    if (!(limit > 0)) throw new InputError("bad-work", `The bound on work must be positive, not ${limit}.`);
    this.limit = limit;
  }

  get isExhausted(): boolean {
    return this.spent > this.limit;
  }

  /** Throws a `SolverError` if the bound has been passed. */
  spend(operations: number): void {
    if (this.isExhausted) throw new SolverError("work-limit", WORK_EXHAUSTED);
    this.spent += operations;
  }
}

/** The operations in one right-hand side: a dense product, and the rates at each unknown. */
export function evaluationCost(dimension: number): number {
  return dimension * (dimension + 60);
}

/** The field at a parameter value, and at one that is `shift` parameter units away. */
export interface FieldPair {
  readonly field: VectorField;
  readonly shifted: VectorField;
  readonly shift: number;
}

export interface ProblemOptions {
  readonly tolerance?: number;
  /** Without one, the parameter stays fixed and no derivative in it is taken. */
  readonly range?: readonly [number, number];
  readonly work?: Work;
}

/** The periodic orbits of a family of ODEs: what is asked, whichever solver answers. */
export class OrbitProblem {
  /** Right-hand-side calls along trajectories. */
  evaluations = 0;
  readonly family: FieldFamily;
  readonly tolerance: number;
  readonly range: readonly [number, number] | undefined;
  readonly work: Work;

  constructor(family: FieldFamily, { tolerance = DEFAULT_TOLERANCE, range, work = new Work() }: ProblemOptions) {
    if (!(tolerance >= TIGHTEST && tolerance <= 1e-4)) {
      throw new InputError("bad-tolerance", `The tolerance for orbits must be from 1e-13 to 1e-4, not ${tolerance}.`);
    }
    this.family = family;
    this.tolerance = tolerance;
    this.range = range;
    this.work = work;
  }

  get parameterUnit(): number {
    return this.range ? this.range[1] - this.range[0] : 1;
  }

  isInRange(parameter: number): boolean {
    return !this.range || (parameter >= this.range[0] && parameter <= this.range[1]);
  }

  /** The tolerance for an orbit of this radius. */
  toleranceAt(radius: number): number {
    return Math.max(TIGHTEST, this.tolerance * Math.min(1, radius / SMALL_ORBIT));
  }

  /** The neighbour lies towards the middle of the range, since the family may not exist outside it. */
  withNeighbour(field: VectorField, parameter: number): FieldPair {
    if (!this.range) return { field, shifted: field, shift: 0 };
    const [low, high] = this.range;
    const shift = parameter < (low + high) / 2 ? PARAMETER_SHIFT : -PARAMETER_SHIFT;
    return { field, shifted: this.family(parameter + shift * (high - low)), shift };
  }
}
