import { InputError, intervalOf } from "@sizelab/numerics";
import type { Values } from "../definition.ts";
import {
  FIRST_WEIGHT,
  GROWTH,
  type InitialState,
  type Model,
  type ModelFormulas,
  type ModelStructure,
} from "../model.ts";
import { suggestion } from "../suggest.ts";
import type { Blueprint } from "./blueprint.ts";
import { initialState } from "./initial.ts";
import type { Kernels, Parameters, Piece } from "./kernels.ts";
import { short } from "./source.ts";

/** A blueprint together with parameter values. */
export class BoundModel implements Model {
  readonly blueprint: Blueprint;
  readonly parameters: Values;
  readonly edges: readonly number[];
  readonly structure: ModelStructure;
  readonly environment: readonly string[];
  readonly prescribed: readonly string[];
  readonly integrals: readonly string[];
  readonly conditionCount: number;
  readonly rateCount: number;
  /** An unbounded size range is cut no lower than this, at any parameter values. */
  readonly shortestCut: number;
  private readonly kernels: Kernels;
  private readonly values: Parameters;
  private readonly pieces: Piece[] = [];
  private start: InitialState | undefined = undefined;

  constructor(blueprint: Blueprint, parameters: Values, vector = Object.values(parameters), shortestCut = -Infinity) {
    const { names } = blueprint.terms;
    const edges = blueprint.edgesAt(parameters, shortestCut);
    this.shortestCut = shortestCut;
    this.blueprint = blueprint;
    this.parameters = parameters;
    this.edges = edges;
    this.structure = blueprint.structure;
    this.environment = names.environment;
    this.prescribed = names.prescribed;
    this.integrals = names.integrals;
    this.conditionCount = names.conditions.length;
    this.rateCount = FIRST_WEIGHT + names.integrals.length;
    this.kernels = blueprint.kernels;
    this.values = { vector, named: parameters };
    for (let i = 1; i < edges.length; i++) {
      this.pieces.push({ low: edges[i - 1], middle: (edges[i - 1] + edges[i]) / 2, high: edges[i] });
    }
  }

  get name(): string {
    return this.blueprint.definition.name ?? "model";
  }

  get description(): string {
    return this.blueprint.definition.description ?? "";
  }

  get units(): ReadonlyMap<string, string> {
    return this.blueprint.units;
  }

  get formulas(): ModelFormulas | undefined {
    return this.blueprint.formulasAt(this.parameters, this.edges);
  }

  get initial(): InitialState {
    const { terms, definition } = this.blueprint;
    this.start ??= initialState(terms, definition.initial?.histogram, this.parameters, this.edges);
    return this.start;
  }

  withParameters(changes: Values): Model {
    const parameters = { ...this.parameters };
    const vector = this.values.vector.slice();
    for (const name of Object.keys(changes)) {
      const index = this.blueprint.terms.names.parameters.indexOf(name);
      if (index < 0) {
        const advice = suggestion(name, Object.keys(this.parameters));
        throw new InputError("unknown-parameter", `${this.name} has no parameter "${name}".${advice}`);
      }
      const value = changes[name];
      if (!Number.isFinite(value)) {
        throw new InputError("not-a-number", `Parameter ${name} has to be a finite number, not ${value}.`);
      }
      parameters[name] = value;
      vector[index] = value;
    }
    return new BoundModel(this.blueprint, parameters, vector, this.shortestCut);
  }

  pieceAt(size: number): number {
    return intervalOf(this.edges, size);
  }

  prescribedAt(time: number): number[] {
    return this.blueprint.terms.signals.map((signal) => signal.at(time, this.parameters));
  }

  timeBreaks(from: number, to: number): number[] {
    return this.blueprint.timeBreaks(this.parameters, from, to);
  }

  rates(piece: number, size: number, time: number, conditions: Float64Array, out: Float64Array): void {
    this.kernels.rates(this.values, this.pieces[piece], size, time, conditions, out);
  }

  rateGradients(piece: number, size: number, time: number, conditions: Float64Array, out: Float64Array): void {
    this.kernels.rateGradients(this.values, this.pieces[piece], size, time, conditions, out);
  }

  ratesOver(
    piece: number,
    sizes: Float64Array,
    from: number,
    to: number,
    time: number,
    conditions: Float64Array,
    out: Float64Array,
  ): void {
    this.kernels.ratesOver(this.values, this.pieces[piece], sizes, from, to, time, conditions, out);
  }

  rateGradientsOver(
    piece: number,
    sizes: Float64Array,
    from: number,
    to: number,
    time: number,
    conditions: Float64Array,
    out: Float64Array,
  ): void {
    this.kernels.rateGradientsOver(this.values, this.pieces[piece], sizes, from, to, time, conditions, out);
  }

  switches(piece: number, size: number, time: number, conditions: Float64Array, out: Float64Array): void {
    this.kernels.switches(this.values, this.pieces[piece], size, time, conditions, out);
  }

  populationRates(time: number, conditions: Float64Array, out: Float64Array): void {
    this.kernels.populationRates(this.values, time, conditions, out);
  }

  populationGradients(time: number, conditions: Float64Array, out: Float64Array): void {
    this.kernels.populationGradients(this.values, time, conditions, out);
  }

  assertValidRates(piece: number, size: number, time: number, conditions: Float64Array): void {
    const { rates: terms, names, blame, shrinks } = this.blueprint.terms;
    const rates = new Float64Array(this.rateCount);
    this.rates(piece, size, time, conditions, rates);
    const r = rates.findIndex(
      (rate, index) => !Number.isFinite(rate) || (index < FIRST_WEIGHT && rate < 0 && !(shrinks && index === GROWTH)),
    );
    if (r < 0) return;
    const where = [
      `x = ${short(size)}`,
      ...(this.structure.autonomous ? [] : [`t = ${short(time)}`]),
      ...this.structure.reads[r].map((c) => `${names.conditions[c]} = ${short(conditions[c])}`),
    ];
    const found = `This is ${short(rates[r])} at ${where.join(", ")}.`;
    if (!Number.isFinite(rates[r])) {
      throw blame(
        "rate-not-finite",
        terms[r].path,
        `${found} Look for a division by zero, or a log, root or power of a negative number.`,
      );
    }
    const rule = r === GROWTH ? "Individuals cannot shrink" : "It cannot be negative";
    throw blame(
      "negative-rate",
      terms[r].path,
      `${found} ${rule}: write max(0, …) if it should stop at zero.${r === GROWTH ? " To let them shrink, give size.min." : ""}`,
    );
  }
}
