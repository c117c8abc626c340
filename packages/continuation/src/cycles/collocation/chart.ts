import type { VectorField } from "../types.ts";

/** Rates for each unit of a quantity are read at no less than e to this power, just above where numbers underflow. */
const LEAST_LOGARITHM = -650;

/**
 * Coordinates in which some positive components are replaced by their logarithms. A population that crashes by many
 * orders of magnitude is then nearly a straight line, has a small relative error, and cannot become negative.
 * Multipliers are the same in all coordinates.
 */
export class Chart {
  /** The components that are logarithms. */
  readonly logarithms: readonly number[];

  constructor(logarithms: readonly number[] = []) {
    this.logarithms = logarithms;
  }

  /** From the field's own coordinates, in place. */
  enter(state: Float64Array): void {
    for (const i of this.logarithms) state[i] = Math.log(state[i]);
  }

  /** Back to the field's own coordinates, in place. */
  leave(point: Float64Array): void {
    const { logarithms } = this;
    for (let k = 0; k < logarithms.length; k++)
      point[logarithms[k]] = Math.exp(Math.max(point[logarithms[k]], LEAST_LOGARITHM));
  }

  /** Moves a point and a direction there from another chart to this one, in place. */
  takeFrom(other: Chart, point: Float64Array, direction: Float64Array): void {
    for (let i = 0; i < point.length; i++) {
      const [was, is] = [other.logarithms.includes(i), this.logarithms.includes(i)];
      if (was === is) continue;
      direction[i] *= is ? 1 / point[i] : Math.exp(point[i]);
      point[i] = is ? Math.log(point[i]) : Math.exp(point[i]);
    }
  }

  /** Takes the equations at `state` into these coordinates, in place. They are the rows of one node of `Samples`. */
  convert(state: Float64Array, rows: Float64Array, start: number): void {
    const n = state.length;
    for (let k = 0; k < this.logarithms.length; k++) {
      const i = this.logarithms[k];
      const row = start + i * (n + 2);
      const diagonal = rows[row + i];
      for (let j = 0; j < n + 2; j++) rows[row + j] /= state[i];
      for (let j = 0; j < n; j++) rows[start + j * (n + 2) + i] *= state[i];
      rows[row + i] = diagonal - rows[row + n];
    }
  }
}

/** A component gets a logarithm once its peak is this many times its least value, and keeps it down to the second. */
const WIDE = { taken: 30, kept: 5 };

/** The chart for an orbit through `states`. A logarithm needs a component that the equations keep from passing zero. */
export function chartFor(field: VectorField, states: readonly Float64Array[], present: Chart): Chart {
  const [probe, velocity] = [new Float64Array(field.dimension), new Float64Array(field.dimension)];
  const suits = (i: number): boolean => {
    let [low, high] = [Infinity, -Infinity];
    for (const state of states) [low, high] = [Math.min(low, state[i]), Math.max(high, state[i])];
    if (!(low > 0 && high > low * (present.logarithms.includes(i) ? WIDE.kept : WIDE.taken))) return false;
    return states.every((state) => {
      probe.set(state);
      probe[i] = 0;
      field.rightHandSide(0, probe, velocity);
      // A rate that divides by the component is not defined at zero.
      return !(velocity[i] < 0);
    });
  };
  const logarithms = [...probe.keys()].filter(suits);
  return logarithms.join() === present.logarithms.join() ? present : new Chart(logarithms);
}
