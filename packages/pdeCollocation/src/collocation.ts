import { FIRST_ENVIRONMENT_RATE, type Model } from "@sizelab/model";
import { InputError } from "@sizelab/numerics";
import { elementOf, type NodeFamily } from "./element.ts";
import { Feedback } from "./feedback.ts";
import { Grid } from "./grid.ts";
import { Jacobian } from "./jacobian.ts";

export interface CollocationOptions {
  /** N: the degree of the polynomial on each piece. */
  readonly degree: number;
  /** Chebyshev extrema or zeros. @defaultValue "extrema" */
  readonly nodes?: NodeFamily;
}

/** Beyond these, dense matrices take minutes and round-off in D outweighs any gain. */
const MAX_DEGREE = 400;
const MAX_DIMENSION = 2000;

/**
 * The ODE system of the paper's section 9: piecewise collocation of the integrated PDE.
 *
 * The state holds, piece by piece, M at the nodes less M at the piece's lower edge, and then the dynamic environment.
 * That is the paper's y up to a linear change of variables. It has the same steady states and eigenvalues, and keeps
 * the digits of a stage that is rare beside the stages before it.
 */
export class Collocation {
  readonly dimension: number;
  /** Where the dynamic environment variables stand in the state. */
  readonly environmentIndices: readonly number[];
  private model: Model;
  private readonly grid: Grid;
  private readonly feedback: Feedback;
  private linearisation: Jacobian | undefined = undefined;

  constructor(model: Model, { degree, nodes = "extrema" }: CollocationOptions) {
    const unknowns = (model.edges.length - 1) * degree;
    if (!Number.isInteger(degree) || degree < 1 || degree > MAX_DEGREE) {
      throw new InputError(
        "bad-resolution",
        `Collocation needs a whole degree from 1 to ${MAX_DEGREE}, not ${degree}.`,
      );
    }
    if (unknowns > MAX_DIMENSION) {
      throw new InputError(
        "limit",
        `Degree ${degree} gives ${unknowns} unknowns for this model. The limit is ${MAX_DIMENSION}.`,
      );
    }
    this.model = model;
    this.dimension = unknowns + model.environment.length;
    this.environmentIndices = model.environment.map((_, k) => unknowns + k);
    this.grid = new Grid(model, elementOf(degree, nodes));
    this.feedback = new Feedback(model, this.grid, false);
  }

  /** The sizes at which M is collocated, in the order of the state. */
  get nodes(): number[] {
    const { sizes, stride, element } = this.grid;
    return Array.from(sizes).filter((_, k) => k % stride >= element.firstNode);
  }

  /** The right-hand side has a kink whenever a kink of a rate, such as that of max(0, g), passes over a node. */
  get switches(): { readonly count: number; evaluate(state: Float64Array, out: Float64Array): void } {
    const { model, nodes } = this;
    const { switchCount } = model.structure;
    const { degree } = this.grid.element;
    const values = new Float64Array(switchCount);
    return {
      count: switchCount * nodes.length,
      evaluate: (state, out) => {
        const { conditions } = this.observe(0, state);
        for (let i = 0; i < nodes.length; i++) {
          model.switches(Math.floor(i / degree), nodes[i], 0, conditions, values);
          for (let s = 0; s < switchCount; s++) out[i * switchCount + s] = values[s];
        }
      },
    };
  }

  /** Moves to the same model at other parameter values. The nodes move with the edges. */
  retarget(model: Model): void {
    this.grid.moveTo(model.edges);
    this.model = model;
  }

  initialState(): Float64Array {
    const { initial } = this.model;
    return this.stateFrom({ conditions: initial.environment, cumulative: (size) => initial.cumulative(size) });
  }

  /** Interpolates M(x). The environment is read from the start of `conditions`. */
  stateFrom(profile: { readonly conditions: ArrayLike<number>; cumulative(size: number): number }): Float64Array {
    const { degree } = this.grid.element;
    const below = this.model.edges.slice(0, -1).map((edge, piece) => (piece === 0 ? 0 : profile.cumulative(edge)));
    const numbers = this.nodes.map((size, i) => profile.cumulative(size) - below[Math.floor(i / degree)]);
    return Float64Array.from([...numbers, ...this.model.environment.map((_, k) => profile.conditions[k])]);
  }

  rightHandSide(time: number, state: Float64Array, out: Float64Array): void {
    const { feedback, environmentIndices } = this;
    feedback.update(this.model, time, state);
    this.grid.transport(1, 0, state, feedback.birthRate, out);
    for (let k = 0; k < environmentIndices.length; k++) {
      out[environmentIndices[k]] = feedback.population[FIRST_ENVIRONMENT_RATE + k];
    }
  }

  /** The analytic Jacobian, row by row. */
  jacobian(time: number, state: Float64Array, out: Float64Array): void {
    this.linearisation ??= new Jacobian(this.model, this.grid, this.dimension);
    this.linearisation.evaluate(this.model, time, state, out);
  }

  observe(time: number, state: Float64Array): { conditions: Float64Array; birthRate: number; total: number } {
    const { feedback } = this;
    feedback.update(this.model, time, state);
    return {
      conditions: feedback.conditions.slice(),
      birthRate: feedback.birthRate,
      total: this.numberBelow(state, this.grid.pieces),
    };
  }

  /** M(t, x). The state alone decides it. */
  cumulative(_time: number, state: Float64Array, size: number): number {
    const { piece, position } = this.locate(size);
    return this.numberBelow(state, piece) + this.grid.element.basis.interpolate(this.valuesOn(state, piece), position);
  }

  /** m(x), the slope of the polynomial. It may be negative where the true density is rough; it is not clipped. */
  density(state: Float64Array, size: number, piece = this.model.pieceAt(size)): number {
    const { grid } = this;
    const { basis, firstNode, degree } = grid.element;
    const { slope } = grid;
    grid.differentiate(state);
    const start = piece * grid.stride;
    const values = [slope[start], ...slope.subarray(start + firstNode, start + firstNode + degree)];
    return basis.interpolate(values, this.locate(size, piece).position) * grid.inverseHalfWidths[piece];
  }

  private locate(size: number, piece = this.model.pieceAt(size)): { piece: number; position: number } {
    const position = (size - this.model.edges[piece]) * this.grid.inverseHalfWidths[piece] - 1;
    return { piece, position: Math.min(1, Math.max(-1, position)) };
  }

  private valuesOn(state: Float64Array, piece: number): number[] {
    const { degree } = this.grid.element;
    return [0, ...state.subarray(piece * degree, (piece + 1) * degree)];
  }

  private numberBelow(state: Float64Array, piece: number): number {
    const { degree, endValues } = this.grid.element;
    let sum = 0;
    for (let i = 0; i < piece * degree; i++) sum += endValues[i % degree] * state[i];
    return sum;
  }
}
