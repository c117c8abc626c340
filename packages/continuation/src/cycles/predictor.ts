import { dot } from "@sizelab/numerics";
import type { Guess, Shooting, Solution } from "./shooting.ts";

/** Lengths along a branch near one solution: the states count as a root mean square, whatever their number. */
export class Metric {
  private readonly weights: Float64Array;

  constructor(shooting: Shooting, { unknowns, scale }: Pick<Solution, "unknowns" | "scale">) {
    const states = unknowns.length - 2;
    this.weights = shooting.unitsOf(unknowns, scale).map((unit, i) => 1 / (unit * unit * (i < states ? states : 1)));
  }

  product(a: Float64Array, b: Float64Array): number {
    return this.weights.reduce((sum, weight, i) => sum + weight * a[i] * b[i], 0);
  }

  unit(vector: Float64Array): Float64Array {
    const length = Math.sqrt(this.product(vector, vector));
    return vector.map((value) => value / length);
  }

  distance(a: Float64Array, b: Float64Array): number {
    const difference = a.map((value, i) => value - b[i]);
    return Math.sqrt(this.product(difference, difference));
  }

  /** The normal of the planes that are orthogonal to `direction`. */
  normal(direction: Float64Array): Float64Array {
    return this.unit(direction).map((value, i) => value * this.weights[i]);
  }
}

/** The branch near `to`: the cubic through two solutions and their tangents, or the tangent if there is only one. */
export class Predictor {
  readonly metric: Metric;
  /** The distance back to `from`. */
  readonly span: number;
  private readonly to: Solution;
  /** Of the powers 1, 2 and 3 of the distance from `to`. */
  private readonly coefficients: readonly Float64Array[];

  constructor(shooting: Shooting, from: Solution | undefined, to: Solution) {
    this.metric = new Metric(shooting, to);
    this.to = to;
    const slope = this.metric.unit(to.tangent);
    this.span = from ? this.metric.distance(from.unknowns, to.unknowns) : 0;
    this.coefficients = [slope];
    if (!from || this.span === 0) return;
    const h = this.span;
    const earlier = this.metric.unit(from.tangent);
    const chord = to.unknowns.map((value, i) => (value - from.unknowns[i]) / h);
    this.coefficients = [
      slope,
      slope.map((value, i) => (2 * value + earlier[i] - 3 * chord[i]) / h),
      slope.map((value, i) => (value + earlier[i] - 2 * chord[i]) / (h * h)),
    ].map((terms) => inPhase(terms, to));
  }

  /** The guess at a distance ahead of `to`, or behind it if that is negative. */
  at(distance: number): Guess {
    const { to, coefficients } = this;
    const unknowns = to.unknowns.map(
      (value, i) => value + coefficients.reduceRight((sum, terms) => (sum + terms[i]) * distance, 0),
    );
    return { unknowns, scale: to.scale, normal: this.metric.normal(to.tangent), matrix: to.matrix };
  }
}

/**
 * A change of the unknowns without its part along the orbit. Nothing corrects the phase, so extrapolating it would
 * make it swing further at every step.
 */
function inPhase(change: Float64Array, { matrix: { units, velocities } }: Solution): Float64Array {
  const [first] = velocities;
  const n = first.length;
  const slide =
    dot(
      first,
      first.map((_, i) => change[i] / units[i]),
    ) / dot(first, first);
  return change.map((value, i) => value - slide * (velocities[Math.floor(i / n)]?.[i % n] ?? 0) * units[i]);
}
