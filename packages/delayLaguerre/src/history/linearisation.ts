import { type Complex, ComplexLuFactorization, complex, eigenvalues } from "@sizelab/numerics";
import type { Histories } from "./histories.ts";

/** The roots that decide stability. */
export interface DelaySpectrum {
  /** The eigenvalues that stand for characteristic roots, rightmost first. All lie right of −ρ. */
  readonly roots: readonly Complex[];
  /** How many of them have a positive real part. Undefined if that cannot be known; `note` then says why. */
  readonly unstable: number | undefined;
  readonly note?: string;
}

/**
 * An eigenvalue is put to the characteristic function, there and at two points this share of its distance from the line
 * Re λ = −ρ away. The ratio of the values, its *misfit*, is about its distance from a root in those steps. This and the
 * thresholds below are empirical.
 */
const PROBE_STEP = 0.25;
/** The mesh resolves e^(λθ) if |λ/(λ + 2ρ)|^N, the size of what the polynomial leaves out, is below this. */
const RESOLVED = 0.2;
/** The misfit allowed. An unresolved mode shares its errors with the test, and passes only if the past hardly matters. */
const MISFIT = { resolved: 0.3, unresolved: 0.005 };

/**
 * The linearised rule for extension, and the Jacobian and spectrum that follow from it.
 *
 * Undoing the weight magnifies a change in the last unknown by e^(x_N/2), so no difference quotient in the state can
 * work. The rule is differentiated in the values it reads from the history instead, and those are linear in the state.
 */
export class Linearisation {
  /** For each variable, the gradient of its rule in the coefficients of all the histories. */
  readonly gradients: readonly Float64Array[];
  private readonly histories: Histories;
  private readonly row: Float64Array;
  private readonly matrix: Float64Array;
  private readonly mode: { readonly re: Float64Array; readonly im: Float64Array };
  private readonly delta: { readonly re: Float64Array; readonly im: Float64Array };
  private readonly lu: ComplexLuFactorization;

  constructor(histories: Histories) {
    const { variables, stride, dimension } = histories;
    const count = variables.length;
    this.histories = histories;
    this.gradients = variables.map(() => histories.newGradient());
    this.row = new Float64Array(dimension);
    this.matrix = new Float64Array(dimension * dimension);
    this.mode = { re: new Float64Array(stride).fill(1), im: new Float64Array(stride) };
    this.delta = { re: new Float64Array(count * count), im: new Float64Array(count * count) };
    this.lu = new ComplexLuFactorization(count);
  }

  /** The Jacobian of {@link Histories.rateOfChange}, row by row. */
  jacobian(out: Float64Array): void {
    const { variables, dimension, rho } = this.histories;
    const { row } = this;
    for (let v = 0; v < variables.length; v++) {
      const { kind, offset, size, drift, inflow } = variables[v];
      const factor = kind === "renewal" ? 2 * rho : 1;
      this.pullBack(this.gradients[v]);
      if (kind === "renewal") row[offset] -= 1;
      for (let i = 0; i < size; i++) {
        const start = (offset + i) * dimension;
        for (let j = 0; j < dimension; j++) out[start + j] = factor * inflow[i] * row[j];
        for (let j = 1; j < size; j++) {
          out[start + offset + j] += 2 * rho * drift[i * size + j];
          out[start + offset] -= 2 * rho * drift[i * size + j];
        }
      }
    }
  }

  /** The Jacobian's eigenvalues, without those left of −ρ and those that the discretization made up. */
  spectrum(): DelaySpectrum {
    const { dimension, rho } = this.histories;
    this.jacobian(this.matrix);
    const roots: Complex[] = [];
    let doubt: Complex | undefined;
    for (const root of eigenvalues(this.matrix, dimension)) {
      if (root.re <= -rho || root.im < 0) continue;
      if (this.isRoot(root)) roots.push(...(root.im > 0 ? [root, complex.of(root.re, -root.im)] : [root]));
      // The usual spurious ones lie near the line. One well clear of it may hide a root that matters.
      else if (root.re > 0 || (roots.length === 0 && root.re > -rho / 2)) doubt ??= root;
    }
    const unstable = roots.filter((root) => root.re > 0).length;
    if (doubt) {
      const place = `${doubt.re.toPrecision(2)} ± ${doubt.im.toPrecision(2)}i`;
      const note = `The eigenvalue ${place} is spurious or not resolved, and is not counted. Raise the resolution.`;
      return { roots, unstable: unstable > 0 || doubt.re <= 0 ? unstable : undefined, note };
    }
    if (roots.length > 0) return { roots, unstable };
    return { roots, unstable, note: `No root is resolved right of −ρ = ${(-rho).toPrecision(3)}.` };
  }

  /** From a gradient in the coefficients to one in the state, into `row`. */
  private pullBack(gradient: Float64Array): void {
    const { variables, stride } = this.histories;
    for (let v = 0; v < variables.length; v++) {
      const { offset, size, reading } = variables[v];
      let level = gradient[(v + 1) * stride - 1];
      for (let j = 1; j < size; j++) {
        let sum = 0;
        for (let i = 0; i < stride - 1; i++) sum += gradient[v * stride + i] * reading[i * size + j];
        this.row[offset + j] = sum;
        level -= sum;
      }
      this.row[offset] = level;
    }
  }

  private isRoot({ re, im }: Complex): boolean {
    const { rho, mesh } = this.histories;
    const step = PROBE_STEP * (re + rho);
    const remainder = ((re ** 2 + im ** 2) / ((re + 2 * rho) ** 2 + im ** 2)) ** ((mesh.basis.nodes.length - 1) / 2);
    const around = Math.max(this.characteristic(re + step, im), this.characteristic(re, im + step));
    return this.characteristic(re, im) < (remainder < RESOLVED ? MISFIT.resolved : MISFIT.unresolved) * around;
  }

  /**
   * |det Δ(λ)|, from the rule applied to the interpolant of e^(λθ). Collocation plays no part in it, so it shares the
   * true roots with the Jacobian but not the spurious ones.
   */
  private characteristic(re: number, im: number): number {
    const { mesh, variables, stride, rho } = this.histories;
    const { mode, delta, gradients } = this;
    for (let j = 0; j < stride - 1; j++) {
      const lag = mesh.nodes[j] / (2 * rho);
      const size = Math.exp(-(rho + re) * lag);
      mode.re[j] = size * Math.cos(im * lag) - mesh.weights[j];
      mode.im[j] = -size * Math.sin(im * lag);
    }
    for (let row = 0, at = 0; row < variables.length; row++) {
      const renews = variables[row].kind === "renewal";
      for (let v = 0; v < variables.length; v++, at++) {
        delta.re[at] = v !== row ? 0 : renews ? 1 : re;
        delta.im[at] = v !== row || renews ? 0 : im;
        for (let j = 0; j < stride; j++) {
          delta.re[at] -= gradients[row][v * stride + j] * mode.re[j];
          delta.im[at] -= gradients[row][v * stride + j] * mode.im[j];
        }
      }
    }
    this.lu.factor(delta.re, delta.im);
    return complex.abs(this.lu.determinant());
  }
}
