import { fullSpectrum } from "@sizelab/continuation";
import { FIRST_ENVIRONMENT_RATE, INFLUX, type Model } from "@sizelab/model";
import { allFinite, InputError, SolverError } from "@sizelab/numerics";
import { delayAtBottleneck } from "./life/delay.ts";
import { Life, type LifeAccuracy } from "./life/life.ts";
import { CharacteristicMatrix } from "./linear/characteristicMatrix.ts";
import { withZeroRootIfMultiple } from "./roots/multiple.ts";
import { type CharacteristicRoots, characteristicRoots } from "./roots/spectrum.ts";
import { feltConditions, isPlainOde, unknownConditions, yieldOf } from "./unknowns.ts";

/** Measured against closed forms, these give about 9, 13 and 14 digits. */
export const LIFE_TOLERANCE = { rough: 1e-5, standard: 1e-9, fine: 1e-12 } as const;

/**
 * Formulas have round-off, which leaves a double state uncertain by its square root. A life has its tolerance, and near a
 * bottleneck its Jacobian changes over far less than that.
 */
const ACCURACY = { plain: { noise: 1e-15, leastError: 1e-7 }, life: { noise: 1e-13, leastError: 0 } };

/** For what is read between the nodes or far left in the complex plane, where a quadrature's extra digits are lost. */
export const THOROUGH: LifeAccuracy = { tolerance: LIFE_TOLERANCE.fine, uniform: true };

/** A solution of the steady-state equations, or a candidate for one. */
export interface SteadyPoint {
  /** b̄. */
  readonly birthRate: number;
  /** Environment variables, integrals and outflux, in the model's order. */
  readonly conditions: Float64Array;
  /** A size at which growth is within round-off of zero. The time spent there is whatever balances the births. */
  readonly bottleneck?: number;
}

/** Follows a life under the conditions of a point, with the delay at its bottleneck if it has one. */
export function followLife(life: Life, model: Model, { birthRate, conditions, bottleneck }: SteadyPoint): Life {
  life.follow(model, conditions);
  if (bottleneck === undefined) return life;
  const summed = conditions.slice();
  const rates = new Float64Array(FIRST_ENVIRONMENT_RATE + model.environment.length);
  delayAtBottleneck(life, bottleneck, (yields) => {
    for (let c = model.environment.length; c < summed.length; c++) summed[c] = birthRate * yields[yieldOf(model, c)];
    model.populationRates(0, summed, rates);
    return yields[0] + rates[INFLUX] / birthRate - 1;
  });
  return life;
}

function assertAutonomous(model: Model): void {
  if (model.structure.autonomous) return;
  const source = model.prescribed.length > 0 ? `t or on ${model.prescribed.join(", ")}` : "t";
  throw new InputError(
    "not-autonomous",
    `${model.name} has no steady states, because its rates depend on ${source}. Use a constant parameter there, or simulate the model.`,
  );
}

/**
 * The equations b·R₀ + influx − b = 0, dE/dt = 0 and b·Φ − I = 0, for the unknowns of {@link unknownConditions}.
 * They are not divided by b, so they hold on the trivial branch too, and the positive branch crosses it at a simple
 * branch point. They are smooth in b through zero.
 */
export class SteadyEquations {
  readonly dimension: number;
  /** The condition behind each unknown after b. */
  readonly unknowns: readonly number[];
  model: Model;
  /** The life last followed. */
  readonly life: Life;
  private readonly bottleneck: number | undefined;
  private readonly plain: boolean;
  private readonly felt: readonly number[];
  private readonly conditions: Float64Array;
  private readonly population: Float64Array;
  private readonly gradients: Float64Array;
  private matrix: CharacteristicMatrix | undefined = undefined;
  /** The same equations with old age followed in full, for roots far to the left. */
  private thorough: SteadyEquations | undefined = undefined;
  /** The model for which the life was followed, and the state at which it was linearised, while those are valid. */
  private followed: Model | undefined = undefined;
  private readonly linearised: Float64Array;

  constructor(model: Model, accuracy: LifeAccuracy = { tolerance: LIFE_TOLERANCE.standard }, bottleneck?: number) {
    assertAutonomous(model);
    this.model = model;
    this.bottleneck = bottleneck;
    this.plain = isPlainOde(model);
    this.unknowns = unknownConditions(model);
    this.dimension = 1 + this.unknowns.length;
    this.life = new Life(model, accuracy);
    this.felt = feltConditions(model);
    this.conditions = new Float64Array(model.conditionCount);
    this.population = new Float64Array(1 + model.environment.length);
    this.gradients = new Float64Array(this.population.length * (1 + model.conditionCount));
    this.linearised = new Float64Array(this.dimension).fill(Number.NaN);
  }

  /** Sizes at which the rates were evaluated so far. */
  get evaluations(): number {
    return this.life.evaluations;
  }

  stateFrom({ birthRate, conditions }: SteadyPoint): Float64Array {
    return Float64Array.of(birthRate, ...this.unknowns.map((c) => conditions[c]));
  }

  pointAt(state: Float64Array): SteadyPoint {
    this.setConditions(state);
    return { birthRate: state[0], conditions: this.conditions.slice() };
  }

  /** The conditions that are among the unknowns. The others are zero. */
  conditionsOf(state: Float64Array): Float64Array {
    const conditions = new Float64Array(this.conditions.length);
    for (const [j, c] of this.unknowns.entries()) conditions[c] = state[j + 1];
    return conditions;
  }

  /** The life under a state's conditions. It is valid until the next call with another state. */
  lifeAt(state: Float64Array): Life {
    const { life, conditions, unknowns, felt, model, bottleneck } = this;
    for (let j = 0; j < unknowns.length; j++) conditions[unknowns[j]] = state[j + 1];
    let same = this.followed === model;
    for (let k = 0; k < felt.length; k++) same &&= conditions[felt[k]] === life.conditions[felt[k]];
    if (same && bottleneck === undefined) return life;
    this.followed = undefined;
    this.linearised[0] = Number.NaN;
    followLife(life, model, { birthRate: state[0], conditions, bottleneck });
    this.followed = model;
    return life;
  }

  residual(state: Float64Array, out: Float64Array): void {
    const { model, conditions, population, unknowns } = this;
    this.setConditions(state);
    model.populationRates(0, conditions, population);
    out[0] = population[INFLUX] + (state[0] && state[0] * (this.life.yields[0] - 1));
    for (let i = 1; i < this.dimension; i++) {
      out[i] = i < population.length ? population[i] : this.summed(state, unknowns[i - 1]) - state[i];
    }
    if (!allFinite(out)) throw this.notFinite("steady-state equations are", state);
  }

  /** R₀ + influx/b, which is one at a steady state. Unlike the residual, it keeps its digits where it is tiny. */
  birthRatio(state: Float64Array): number {
    this.setConditions(state);
    this.model.populationRates(0, this.conditions, this.population);
    return this.life.yields[0] + this.population[INFLUX] / state[0];
  }

  /** Row by row. */
  jacobian(state: Float64Array, out: Float64Array): void {
    if (this.plain) {
      out.fill(0)[0] = -1;
      this.environmentJacobian(state, out);
    } else this.linearisedAt(state).jacobian(out);
    if (!allFinite(out)) throw this.notFinite("Jacobian of the steady-state equations is", state);
  }

  /** Writes the derivatives of the influx and of dE/dt in the environment, at an empty state, to their places in the Jacobian. */
  environmentJacobian(state: Float64Array, out: Float64Array): void {
    const { model, dimension, gradients } = this;
    const variables = model.environment.length;
    const width = 1 + model.conditionCount;
    this.setConditions(state);
    model.populationGradients(0, this.conditions, gradients);
    for (let i = 0; i <= variables; i++) {
      for (let j = 1; j <= variables; j++) out[i * dimension + j] = gradients[i * width + j];
    }
  }

  /** Δ at a state. It is valid until the next call with another state. */
  linearisedAt(state: Float64Array): CharacteristicMatrix {
    const { linearised } = this;
    this.matrix ??= new CharacteristicMatrix(this.life);
    this.lifeAt(state);
    if (!linearised.every((value, j) => value === state[j])) {
      this.setConditions(state);
      this.matrix.update(state[0], this.conditions);
      linearised.set(state);
    }
    return this.matrix;
  }

  /** The rightmost roots of det Δ. `near` holds those at a state close by, and makes the search several times cheaper. */
  spectrum(state: Float64Array, near?: CharacteristicRoots): CharacteristicRoots {
    if (near) return this.plain ? this.eigenvalues(state, near) : characteristicRoots(this.linearisedAt(state), near);
    if (this.plain) return withZeroRootIfMultiple(this, state, this.eigenvalues(state), ACCURACY.plain);
    this.thorough ??= new SteadyEquations(this.model, THOROUGH, this.bottleneck);
    this.thorough.model = this.model;
    const roots = characteristicRoots(this.thorough.linearisedAt(state));
    return this.bottleneck === undefined ? withZeroRootIfMultiple(this, state, roots, ACCURACY.life) : roots;
  }

  /** The roots of a plain ODE. */
  private eigenvalues(state: Float64Array, near?: CharacteristicRoots): CharacteristicRoots {
    const n = this.dimension;
    const jacobian = new Float64Array(n * n);
    this.jacobian(state, jacobian);
    const environment = jacobian.filter((_, k) => k >= n && k % n > 0);
    return { ...fullSpectrum(environment, n - 1, near), completeAbove: -Infinity };
  }

  /** An empty population sums to zero, even where one life would yield without end. */
  private summed(state: Float64Array, condition: number): number {
    return state[0] && state[0] * this.life.yields[yieldOf(this.model, condition)];
  }

  private setConditions(state: Float64Array): void {
    const { conditions, unknowns, model } = this;
    if (state[0] !== 0) this.lifeAt(state);
    for (let c = model.environment.length; c < conditions.length; c++) conditions[c] = this.summed(state, c);
    for (let j = 0; j < unknowns.length; j++) conditions[unknowns[j]] = state[j + 1];
  }

  private notFinite(subject: string, state: Float64Array): SolverError {
    const { environment } = this.model;
    const where = environment.map((name, k) => `${name} = ${state[k + 1].toPrecision(6)}`);
    const cause =
      !this.plain && this.lifeAt(state).expectancy === Infinity
        ? "Individuals stop growing there at a size where they never die, so sums over a life are infinite."
        : "Look for a division by zero, or a log, root or power at or below zero.";
    const place = [...(this.plain ? [] : [`b = ${state[0].toPrecision(6)}`]), ...where].join(", ");
    return new SolverError("steady-not-finite", `The ${subject} not finite at ${place}. ${cause}`);
  }
}
