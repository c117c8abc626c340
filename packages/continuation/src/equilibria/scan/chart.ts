import { SCAN } from "./tuning.ts";

/** Below this share of its size an unknown is round-off, and is set to zero. */
export const ROUND_OFF = 1e-13;

/**
 * Coordinates around one point that do not depend on units: y = log |u| for an unknown of width zero, and
 * y = asinh(u/width) for one that is free to change sign. Power laws are straight lines in them.
 */
export class Chart {
  private readonly widths: Float64Array;

  constructor(widths: Float64Array) {
    this.widths = widths;
  }

  isLinearIn(index: number): boolean {
    return this.widths[index] > 0;
  }

  /** du/dy for each unknown. */
  sizesAt(state: Float64Array): Float64Array {
    const sizes = new Float64Array(state.length);
    for (let j = 0; j < sizes.length; j++) {
      sizes[j] = this.widths[j] > 0 ? Math.hypot(state[j], this.widths[j]) : Math.abs(state[j]);
    }
    return sizes;
  }

  moved(state: Float64Array, direction: Float64Array, length: number): Float64Array {
    const moved = new Float64Array(state.length);
    for (let j = 0; j < moved.length; j++) {
      const width = this.widths[j];
      const change = length * direction[j];
      if (width > 0 && change !== 0) moved[j] = width * Math.sinh(Math.asinh(state[j] / width) + change);
      else moved[j] = state[j] * Math.exp(Math.sign(state[j]) * change);
    }
    return moved;
  }

  /** NaN for an unknown of width zero that has changed sign. */
  offset(from: Float64Array, to: Float64Array): Float64Array {
    const offset = new Float64Array(from.length);
    for (let j = 0; j < offset.length; j++) {
      const width = this.widths[j];
      if (width > 0) offset[j] = Math.asinh(to[j] / width) - Math.asinh(from[j] / width);
      else offset[j] = Math.sign(from[j]) * Math.log(to[j] / from[j]);
    }
    return offset;
  }

  dropRoundOff(state: Float64Array, below = ROUND_OFF): void {
    for (let j = 0; j < state.length; j++) if (Math.abs(state[j]) < below * this.widths[j]) state[j] = 0;
  }
}

/** For each equation, the sizes of the terms of its linearisation added up, the constant one included. */
export function termSizes(
  state: Float64Array,
  residual: Float64Array,
  jacobian: Float64Array,
  out: Float64Array = new Float64Array(state.length),
): Float64Array {
  for (let i = 0, at = 0; i < state.length; i++) {
    let constant = residual[i];
    let sum = 0;
    for (let j = 0; j < state.length; j++, at++) {
      constant -= jacobian[at] * state[j];
      sum += Math.abs(jacobian[at] * state[j]);
    }
    out[i] = sum + Math.abs(constant);
  }
  return out;
}

/**
 * The width at which an unknown turns from a logarithmic scale to a linear one, on which it can pass through zero. That
 * is safe once it is too small to rival the other terms of any equation. The result lies between `least` and `most`,
 * unless the unknown itself is larger: then it is zero.
 */
export function widthOf(
  column: number,
  value: number,
  jacobian: Float64Array,
  terms: Float64Array,
  least: number,
  most: number,
): number {
  let rival = Infinity;
  for (let i = 0; i < terms.length; i++) {
    const slope = Math.abs(jacobian[i * terms.length + column]);
    const others = terms[i] - slope * Math.abs(value);
    if (others > ROUND_OFF * terms[i]) rival = Math.min(rival, others / slope);
  }
  const width = Math.max(least, rival < Infinity ? Math.min(most, SCAN.linearBelow * rival) : 0);
  return width > Math.abs(value) ? width : 0;
}
