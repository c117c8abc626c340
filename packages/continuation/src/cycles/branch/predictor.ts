import { dot } from "@sizelab/numerics";
import { type Guess, Metric, moved, type Solution } from "../solver.ts";

/** A polynomial that is close to the branch near one solution, in the distance from it. */
export class Predictor {
  readonly metric: Metric;
  private readonly origin: Solution;
  /** Of the powers 1, 2, … of the distance. */
  private readonly coefficients: readonly Float64Array[];

  private constructor(metric: Metric, solution: Solution, coefficients: readonly Float64Array[]) {
    this.metric = metric;
    this.origin = solution;
    this.coefficients = coefficients;
  }

  /** Hermite's cubic through two solutions on the same segments, with `from` at the distance −`span`. */
  static between(from: Solution, to: Solution): { predictor: Predictor; span: number } {
    const metric = new Metric(to.solver, to);
    const span = metric.distance(from.unknowns, to.unknowns);
    const [earlier, slope] = [from, to].map(({ tangent }) => metric.unit(tangent));
    const chord = to.unknowns.map((value, i) => (value - from.unknowns[i]) / span);
    const coefficients = [
      slope,
      slope.map((value, i) => (2 * value + earlier[i] - 3 * chord[i]) / span),
      slope.map((value, i) => (value + earlier[i] - 2 * chord[i]) / (span * span)),
    ];
    return { predictor: new Predictor(metric, to, coefficients), span };
  }

  /**
   * For the step beyond `to`. Nothing corrects how far the starts have slid along the orbit, so the cubic would make
   * them swing further at every step. One start's slide is easily taken out. With several, only tangents are used.
   */
  static beyond(from: Solution | undefined, to: Solution): Predictor {
    if (from && to.derivatives.durations.length === 1) {
      const { metric, coefficients } = Predictor.between(from, to).predictor;
      return new Predictor(
        metric,
        to,
        coefficients.map((terms) => withoutSlide(terms, to)),
      );
    }
    const metric = new Metric(to.solver, to);
    const slope = metric.unit(to.tangent);
    if (!from) return new Predictor(metric, to, [slope]);
    const turn = moved(slope, metric.unit(from.tangent), -1);
    const span = metric.distance(from.unknowns, to.unknowns);
    return new Predictor(metric, to, [slope, moved(new Float64Array(turn.length), turn, 1 / (2 * span))]);
  }

  at(distance: number): Guess {
    const { scale, tangent, derivatives } = this.origin;
    const unknowns = this.coefficients.reduce(
      (sum, terms, k) => moved(sum, terms, distance ** (k + 1)),
      this.origin.unknowns,
    );
    return { unknowns, scale, normal: this.metric.normal(tangent), derivatives };
  }
}

function withoutSlide(change: Float64Array, { derivatives: { units, velocities: velocity } }: Solution): Float64Array {
  const slide =
    dot(
      velocity,
      velocity.map((_, i) => change[i] / units[i]),
    ) / dot(velocity, velocity);
  return change.map((value, i) => value - slide * (velocity[i] ?? 0) * units[i]);
}
