import { GROWTH, MORTALITY } from "@sizelab/model";
import { type Complex, ComplexLuFactorization, complex } from "@sizelab/numerics";
import { END, NODES } from "../life/legendre.ts";
import type { Life } from "../life/life.ts";
import type { Panel } from "../life/panel.ts";
import { Coupling } from "./coupling.ts";
import { Filter, SOURCE_LENGTH } from "./filter.ts";
import { LinearPanel } from "./linearPanel.ts";

/**
 * Δ(λ), the steady-state equations linearised for perturbations that go like e^{λt}. Δ(0) is minus their Jacobian.
 *
 * A perturbation of a condition u changes size by ξ and hazard by η, where along the life ξ′ = (g_x − λ)·ξ + g_u and
 * η′ = −λη + μ_x·ξ + μ_u. An equation that sums the weight W then changes by b·∫ F·(W_u + W_x·ξ − W·η) and by a term
 * for each break. Extra births act like a negative hazard at age zero, so they follow the same path.
 */
export class CharacteristicMatrix {
  readonly life: Life;
  readonly coupling: Coupling;
  /** The matrix at the last λ, row by row. */
  readonly re: Float64Array;
  readonly im: Float64Array;
  private readonly panels: LinearPanel[] = [];
  private readonly filter = new Filter();
  private readonly factors: ComplexLuFactorization;
  /** The unknown that each perturbation belongs to: b, then the inputs. */
  private readonly columns: readonly number[];
  /** For each perturbation, b·ξ and b·η at the age reached, as real and imaginary parts. */
  private readonly carried: Float64Array;
  /** Over one panel: what is left of a unit start without a source, and what it and one with a source add to the equations. */
  private readonly decay = new Float64Array(2);
  private readonly unforced: Float64Array;
  private readonly forced: Float64Array;

  constructor(life: Life) {
    this.life = life;
    this.coupling = new Coupling(life.model);
    const { dimension, inputs } = this.coupling;
    this.re = new Float64Array(dimension ** 2);
    this.im = new Float64Array(dimension ** 2);
    this.factors = new ComplexLuFactorization(dimension);
    this.columns = [0, ...inputs.map((input) => input.unknown)];
    this.carried = new Float64Array(4 * this.columns.length);
    this.unforced = new Float64Array(2 * dimension);
    this.forced = new Float64Array(2 * dimension);
  }

  /** Linearises about the life as it is now. */
  update(birthRate: number, conditions: Float64Array): void {
    const { life, coupling, panels } = this;
    coupling.update(life, birthRate, conditions);
    for (let p = 0; p < life.count; p++) {
      panels[p] ??= new LinearPanel(coupling);
      panels[p].update(life.panels[p], coupling);
    }
  }

  /** −Δ(0). */
  jacobian(out: Float64Array): void {
    this.evaluate(complex.of(0));
    for (let k = 0; k < this.re.length; k++) out[k] = -this.re[k];
  }

  determinant(lambda: Complex): Complex {
    this.evaluate(lambda);
    this.factors.factor(this.re, this.im);
    return this.factors.determinant();
  }

  /** Writes Δ(λ) to `re` and `im`. */
  evaluate(lambda: Complex): void {
    const { re, im, life, carried } = this;
    this.coupling.instantMatrix(lambda, re, im);
    carried.fill(0);
    carried[2] = -1;
    const { panels, count, rest } = life;
    for (let p = 0; p < count; p++) {
      this.passPanel(panels[p], this.panels[p], lambda);
      const next = p + 1 < count ? panels[p + 1] : rest;
      if (next?.stage.piece !== panels[p].stage.piece) this.crossBreak(panels[p], next);
    }
    if (rest) this.addRest(rest, lambda);
    else this.addOutflux(panels[count - 1], lambda);
  }

  private passPanel(panel: Panel, linear: LinearPanel, lambda: Complex): void {
    const { filter, carried, columns, decay, forced, unforced } = this;
    filter.tune((lambda.re * panel.length) / 2, (lambda.im * panel.length) / 2);
    // Most perturbations do not act on mortality here. Their θ differ only by a factor, so one solution serves them all.
    decay[0] = 1;
    decay[1] = 0;
    filter.solve(linear.sources, 0, decay, 0);
    this.read(linear, 1, unforced);
    for (let slot = 0, at = 0; at < carried.length; slot++, at += 2) {
      const startRe = carried[at];
      const startIm = carried[at + 1];
      if (!linear.driven[slot] && startRe === 0 && startIm === 0) continue;
      if (linear.driven[slot] || slot % 2 === 0) {
        filter.solve(linear.sources, slot * SOURCE_LENGTH, carried, at);
        this.read(linear, slot % 2, forced);
        this.subtractFromColumn(linear, columns[slot >> 1], forced, 1, 0);
      } else {
        this.subtractFromColumn(linear, columns[slot >> 1], unforced, startRe, startIm);
        carried[at] = startRe * decay[0] - startIm * decay[1];
        carried[at + 1] = startRe * decay[1] + startIm * decay[0];
      }
    }
    for (let at = 4; at < carried.length; at += 4) {
      for (let part = at; part < at + 2; part++) {
        if (carried[part] === 0) continue;
        carried[part + 2] += linear.hazardPerSize * carried[part];
        carried[part] *= panel.stretch[END];
      }
    }
  }

  /** Writes what the filter's solution adds to each equation, as real and imaginary parts. */
  private read({ readings, reads }: LinearPanel, parity: number, out: Float64Array): void {
    const { re, im } = this.filter;
    for (let i = 0; i < reads.length; i++) {
      if (!reads[i]) continue;
      let sumRe = 0;
      let sumIm = 0;
      for (let k = 0, at = (2 * i + parity) * NODES; k < NODES; k++, at++) {
        sumRe += readings[at] * re[k];
        sumIm += readings[at] * im[k];
      }
      out[2 * i] = sumRe;
      out[2 * i + 1] = sumIm;
    }
  }

  /** Takes a complex multiple of what was read off a column. */
  private subtractFromColumn({ reads }: LinearPanel, column: number, read: Float64Array, re: number, im: number): void {
    for (let i = 0, at = column; i < reads.length; i++, at += reads.length) {
      if (!reads[i]) continue;
      this.re[at] -= re * read[2 * i] - im * read[2 * i + 1];
      this.im[at] -= re * read[2 * i + 1] + im * read[2 * i];
    }
  }

  /**
   * One who is larger by ξ crosses a break earlier by ξ/g, and has the rates of the far side for that much longer.
   * Past the largest size, where `after` is undefined, nobody dies or counts.
   */
  private crossBreak(before: Panel, after: Panel | undefined): void {
    const { carried, columns, coupling } = this;
    const n = coupling.dimension;
    const mortality = before.row(MORTALITY);
    const mortalityJump = (after?.table[mortality] ?? 0) - before.table[mortality + END];
    const growthRatio = after ? after.table[GROWTH] / before.table[END] : 1;
    for (let i = 0; i < n; i++) {
      const weightJump = (after ? coupling.weight(i, after, 0) : 0) - coupling.weight(i, before, END);
      this.subtractFromRow(i, (before.survival[END] * weightJump) / before.table[END], 0);
    }
    for (let k = 1; k < columns.length; k++) {
      const leadRe = carried[4 * k] / before.table[END];
      const leadIm = carried[4 * k + 1] / before.table[END];
      carried[4 * k] *= growthRatio;
      carried[4 * k + 1] *= growthRatio;
      carried[4 * k + 2] += mortalityJump * leadRe;
      carried[4 * k + 3] += mortalityJump * leadIm;
    }
  }

  /** The number that has left changes by F·ξ/g, so the outflux does by λ times that. `direct` has the part F·g_u/g. */
  private addOutflux(last: Panel, { re, im }: Complex): void {
    const { carried, coupling } = this;
    for (let k = 0, at = 0; at < carried.length; k++, at += 4) {
      carried[at + 2] -=
        (re * carried[at] - im * carried[at + 1] - this.source(last, GROWTH, k, END)) / last.table[END];
      carried[at + 3] -= (re * carried[at + 1] + im * carried[at]) / last.table[END];
    }
    for (let i = 0; i < coupling.dimension; i++) this.subtractFromRow(i, -coupling.exits[i] * last.survival[END], 2);
  }

  /** At constant rates, ∫ e^{−μs}·ξ(s) ds and ∫ e^{−μs}·η(s) ds have closed forms. They take the place of ξ and η. */
  private addRest(rest: Panel, lambda: Complex): void {
    const { carried, coupling } = this;
    const mortality = rest.table[rest.row(MORTALITY)];
    const slope = Math.min(0, rest.table[rest.row(GROWTH, 1)]);
    for (let k = 0, at = 0; at < carried.length; k++, at += 4) {
      this.transform(at, this.source(rest, GROWTH, k, 0), mortality, mortality - slope, lambda);
      for (let part = at; part < at + 2; part++) {
        if (carried[part] !== 0) carried[part + 2] += rest.table[rest.row(MORTALITY, 1)] * carried[part];
      }
      this.transform(at + 2, this.source(rest, MORTALITY, k, 0), mortality, mortality, lambda);
    }
    for (let i = 0; i < coupling.dimension; i++) {
      this.subtractFromRow(i, rest.survival[0] * coupling.weight(i, rest, 0, 1), 0);
      this.subtractFromRow(i, -rest.survival[0] * coupling.weight(i, rest, 0), 2);
    }
  }

  /** Replaces what is carried at one place by (that + source/μ)/(λ + decay). */
  private transform(at: number, source: number, mortality: number, decay: number, lambda: Complex): void {
    const { carried } = this;
    const sum = complex.of(carried[at] + (source && source / mortality), carried[at + 1]);
    const { re, im } =
      sum.re === 0 && sum.im === 0 ? sum : complex.divide(sum, complex.of(lambda.re + decay, lambda.im));
    carried[at] = re;
    carried[at + 1] = im;
  }

  /** b·g_u or b·μ_u for perturbation k. */
  private source(panel: Panel, rate: number, k: number, point: number): number {
    const { inputs, birthRate } = this.coupling;
    return k === 0 || birthRate === 0 ? 0 : birthRate * panel.table[panel.row(rate, inputs[k - 1].column) + point];
  }

  /** Takes a multiple of each perturbation's ξ (`part` 0) or η (`part` 2) off a row. Zero times anything is zero here. */
  private subtractFromRow(equation: number, factor: number, part: number): void {
    const { carried, columns } = this;
    for (let k = 0, at = part; factor !== 0 && k < columns.length; k++, at += 4) {
      if (carried[at] === 0 && carried[at + 1] === 0) continue;
      const entry = equation * this.coupling.dimension + columns[k];
      this.re[entry] -= factor * carried[at];
      this.im[entry] -= factor * carried[at + 1];
    }
  }
}
