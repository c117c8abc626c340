import type { OdeTolerances } from "../ode/types.ts";

/** The root mean square of a vector, with each component measured against its tolerance. */
export class ErrorNorm {
  readonly relative: number;
  private readonly absolute: Float64Array;

  constructor({ relative, absolute }: OdeTolerances, dimension: number) {
    this.relative = relative;
    this.absolute = typeof absolute === "number" ? new Float64Array(dimension).fill(absolute) : absolute;
  }

  /** The norm of `vector` on a step from `state` to `state + change`. */
  of(vector: Float64Array, state: Float64Array, change: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < vector.length; i++) {
      if (vector[i] === 0) continue;
      const size = Math.max(Math.abs(state[i]), Math.abs(state[i] + change[i]));
      sum += (vector[i] / (this.absolute[i] + this.relative * size)) ** 2;
    }
    return Math.sqrt(sum / vector.length);
  }

  /** A typical size of component i, for finite differences. One stands in where nothing gives a scale. */
  magnitude(i: number, value: number): number {
    const floor = this.absolute[i] / this.relative;
    const size = Math.max(Math.abs(value), Number.isFinite(floor) ? floor : 0);
    return size > 1e-290 ? size : 1;
  }
}
