import { LagrangeBasis } from "../approximation/barycentric.ts";
import { chebyshevExtrema } from "../approximation/rules.ts";
import { InputError } from "../errors.ts";
import { intervalOf } from "../vectors.ts";
import { DormandPrince } from "./dormandPrince.ts";
import type { OdeStepper, OdeTolerances, RightHandSide } from "./types.ts";

/** A dense output up to this degree is stored exactly. */
const DEGREE = 7;
const BASIS = new LagrangeBasis(chebyshevExtrema(DEGREE));

/** The dense output of consecutive steps, all forwards or all backwards, kept for reading at any time. */
export class DenseTrajectory {
  private readonly dimension: number;
  /** The ends of the steps times `direction`, so that they ascend. */
  private readonly ends: number[] = [];
  private direction = 1;
  /** The state at the nodes of {@link BASIS}, step after step. */
  private readonly values: number[] = [];
  private readonly sample: Float64Array;
  private readonly weights = new Float64Array(DEGREE + 1);

  constructor(dimension: number) {
    this.dimension = dimension;
    this.sample = new Float64Array(dimension);
  }

  /** The start, then the end of each step. */
  get times(): number[] {
    return this.ends.map((end) => end * this.direction);
  }

  /** Forgets all steps and keeps the storage. */
  clear(): void {
    this.ends.length = 0;
  }

  /** Adds the stepper's last step, or the part of it before an event at `until`. */
  append(stepper: OdeStepper, until: number = stepper.time): void {
    const from = stepper.previousTime;
    if (until === from) return;
    if (this.ends.length === 0) {
      this.direction = Math.sign(until - from);
      this.ends.push(from * this.direction);
    }
    let offset = (this.ends.length - 1) * BASIS.nodes.length * this.dimension;
    this.ends.push(until * this.direction);
    for (let j = 0; j < BASIS.nodes.length; j++) {
      const node = BASIS.nodes[j];
      stepper.interpolate(node === 1 ? until : from + ((until - from) * (node + 1)) / 2, this.sample);
      for (let i = 0; i < this.dimension; i++) this.values[offset++] = this.sample[i];
    }
  }

  /** Writes the state at a time. Throws an `InputError` for a time that no step covers. */
  stateAt(time: number, out: Float64Array): void {
    const { ends, weights, values, dimension } = this;
    const position = time * this.direction;
    if (!(position >= ends[0] && position <= ends[ends.length - 1])) {
      throw new InputError("time-out-of-range", `The trajectory does not cover t = ${time}.`);
    }
    const step = intervalOf(ends, position);
    BASIS.valuesAt((2 * (position - ends[step])) / (ends[step + 1] - ends[step]) - 1, weights);
    const offset = step * weights.length * dimension;
    for (let i = 0; i < dimension; i++) {
      let sum = 0;
      for (let j = 0; j < weights.length; j++) sum += weights[j] * values[offset + j * dimension + i];
      out[i] = sum;
    }
  }
}

/** Solves y′ = f(t, y) with y(`from`) = `initial` as far as `to`, and keeps the whole solution. */
export function solveOde(
  rightHandSide: RightHandSide,
  initial: ArrayLike<number>,
  from: number,
  to: number,
  tolerances: OdeTolerances,
): DenseTrajectory {
  const stepper = new DormandPrince(rightHandSide, initial.length, tolerances);
  const trajectory = new DenseTrajectory(initial.length);
  stepper.restart(from, initial);
  while (stepper.time !== to) {
    stepper.step(to);
    trajectory.append(stepper);
  }
  return trajectory;
}
