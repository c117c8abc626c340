import { InputError, integrate } from "@sizelab/numerics";
import type { HistoryKind, Mesh, Transport } from "./mesh.ts";

/** Dense matrices of this size take minutes. */
const MAX_DIMENSION = 2000;

export function assertRho(rho: number): void {
  if (!(rho > 0 && rho < Infinity)) throw new InputError("bad-rho", `ρ has to be a positive number, not ${rho}.`);
}

export interface Variable extends Transport {
  readonly kind: HistoryKind;
  /** Where its unknowns start in the state. */
  readonly offset: number;
}

/**
 * The histories of several variables, as one state vector.
 *
 * The unknowns are the paper's weighted values up to a linear change of variables, so the steady states and eigenvalues
 * are the paper's. A constant history has all its unknowns equal to that constant, whatever ρ is. The paper's unknowns
 * would fall to e^(−2N) of it, and no relative tolerance could be met on them.
 *
 * A loaded history is `stride` *coefficients*: its weighted departures from its level at the nodes, and then the level.
 */
export class Histories {
  readonly mesh: Mesh;
  readonly variables: readonly Variable[];
  readonly dimension: number;
  readonly stride: number;
  /** The value of any loaded history at the lag last given to {@link lookAt} is these times its coefficients. */
  readonly probe: Float64Array;
  /** ρ, in the weight e^(ρθ). */
  rho: number;
  /** Where the probe is aimed, in x = 2ρ·lag. Runge–Kutta stages often ask for the same place twice. */
  private aim = Number.NaN;
  private readonly coefficients: Float64Array;
  private readonly departures: Float64Array;

  constructor(mesh: Mesh, kinds: readonly HistoryKind[], rho: number) {
    assertRho(rho);
    let dimension = 0;
    this.variables = kinds.map((kind) => {
      const offset = dimension;
      dimension += mesh.transports[kind].size;
      return { ...mesh.transports[kind], kind, offset };
    });
    if (dimension > MAX_DIMENSION) {
      throw new InputError("limit", `This degree gives ${dimension} unknowns. The limit is ${MAX_DIMENSION}.`);
    }
    this.mesh = mesh;
    this.rho = rho;
    this.dimension = dimension;
    this.stride = mesh.nodes.length + 1;
    this.probe = new Float64Array(this.stride).fill(1);
    this.coefficients = new Float64Array(kinds.length * this.stride);
    this.departures = new Float64Array(dimension);
  }

  /** The state in which each variable has always had the given value. */
  constantState(values: ArrayLike<number>): Float64Array {
    const state = new Float64Array(this.dimension);
    for (const [v, { offset, size }] of this.variables.entries()) state.fill(values[v], offset, offset + size);
    return state;
  }

  /** The state that interpolates given histories. A renewal variable is interpolated through its primitive. */
  stateFrom(history: (variable: number, lag: number) => number): Float64Array {
    const { nodes, weights } = this.mesh;
    const unknowns = this.variables.flatMap(({ kind, size }, v) => {
      const at = (x: number): number => history(v, x / (2 * this.rho));
      if (kind !== "renewal")
        return Array.from({ length: size }, (_, i) => at(0) + weights[i] * (at(nodes[i]) - at(0)));
      const level = integrate(at, 0, nodes[1]) / nodes[1];
      let primitive = 0;
      return Array.from({ length: size }, (_, i) => {
        primitive += integrate(at, nodes[i], nodes[i + 1]);
        return level + weights[i + 1] * (primitive - level * nodes[i + 1]);
      });
    });
    return Float64Array.from(unknowns);
  }

  load(state: Float64Array): void {
    const { coefficients, departures, stride, variables } = this;
    if (state.length !== this.dimension) {
      throw new InputError("bad-state", `The state has ${state.length} entries, not ${this.dimension}.`);
    }
    for (let v = 0; v < variables.length; v++) {
      const { offset, size, reading } = variables[v];
      for (let j = 0; j < size; j++) departures[offset + j] = state[offset + j] - state[offset];
      for (let i = 0; i < stride - 1; i++) {
        let sum = 0;
        for (let j = 1; j < size; j++) sum += reading[i * size + j] * departures[offset + j];
        coefficients[v * stride + i] = sum;
      }
      coefficients[(v + 1) * stride - 1] = state[offset];
    }
  }

  /** The present value of a variable that follows a differential equation; the recent mean of a renewal variable. */
  level(variable: number): number {
    return this.coefficients[(variable + 1) * this.stride - 1];
  }

  /** Aims the probe at a lag. At an infinite lag it reads the level. */
  lookAt(lag: number): void {
    const x = 2 * this.rho * lag;
    if (x === this.aim) return;
    this.aim = x;
    if (x === Infinity) this.probe.fill(0, 0, this.stride - 1);
    else this.mesh.basis.unweightedValuesAt(x, this.probe, this.stride - 1);
  }

  /** A variable's history at the probe. */
  read(variable: number): number {
    const { probe, coefficients, stride } = this;
    let sum = 0;
    for (let j = 0, at = variable * stride; j < stride; j++, at++) sum += probe[j] * coefficients[at];
    return sum;
  }

  /** Room for a gradient in the coefficients of all the histories. */
  newGradient(): Float64Array {
    return new Float64Array(this.coefficients.length);
  }

  /** Adds to a gradient that of `slope` times a variable's history at a probe. */
  addReading(gradient: Float64Array, variable: number, slope: number, probe = this.probe): void {
    const { stride } = this;
    for (let j = 0, at = variable * stride; j < stride; j++, at++) gradient[at] += slope * probe[j];
  }

  /** The loaded state's rate of change, given each variable's rule for extension: its slope, or its new value. */
  rateOfChange(extensions: Float64Array, out: Float64Array): void {
    const { departures, variables } = this;
    const speed = 2 * this.rho;
    for (let v = 0; v < variables.length; v++) {
      const { kind, offset, size, drift, inflow } = variables[v];
      const push = kind === "renewal" ? speed * (extensions[v] - this.level(v)) : extensions[v];
      for (let i = 0; i < size; i++) {
        let sum = 0;
        for (let j = 1; j < size; j++) sum += drift[i * size + j] * departures[offset + j];
        out[offset + i] = speed * sum + inflow[i] * push;
      }
    }
  }
}
