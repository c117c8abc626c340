import { attempt, Differences, eigenvaluesNear, SizelabError } from "@sizelab/numerics";
import { type Curve, inward, type Limit, limitOf, parameterScale } from "../path/curve.ts";
import type { Spectrum, SteadyProblem } from "../problem.ts";
import type { Roots } from "./rootCounts.ts";
import { stateScales } from "./scales.ts";
import type { ContinuationOptions, Evaluations } from "./types.ts";

/** A slope taken this close to a point, before the last correction, differs by less than a difference quotient's error. */
const LAST_CORRECTION = 1e-8;

/** The spectrum of an ODE, from all eigenvalues of its Jacobian. That of a point `near` by saves time. */
export function fullSpectrum(jacobian: Float64Array, dimension: number, near?: Spectrum): Spectrum {
  const roots = eigenvaluesNear(jacobian, dimension, near?.roots ?? []);
  let unstable = 0;
  while (unstable < roots.length && roots[unstable].re > 0) unstable++;
  return { roots, unstable };
}

/** The same problem, with every call counted. */
export function counted(problem: SteadyProblem, evaluations: Evaluations): SteadyProblem {
  return {
    dimension: problem.dimension,
    residual(state, parameters, out) {
      evaluations.residuals++;
      problem.residual(state, parameters, out);
    },
    jacobian(state, parameters, out) {
      evaluations.jacobians++;
      problem.jacobian(state, parameters, out);
    },
    spectrum: problem.spectrum?.bind(problem),
    characteristic: problem.characteristic?.bind(problem),
  };
}

interface Spectra {
  readonly whole?: Spectrum;
  /** The roots in which crossings are sought. Absent if too few are known for that. */
  readonly watched?: Roots;
}

/** F(state, parameter) = 0 as a curve. A point is the state followed by the parameter. */
export class BranchCurve implements Curve {
  readonly size: number;
  readonly dimension: number;
  readonly limits: readonly [Limit];
  readonly jumps = false;
  readonly problem: SteadyProblem;
  readonly evaluations: Evaluations = { residuals: 0, jacobians: 0, spectra: 0 };
  private readonly options: ContinuationOptions;
  /** The point in hand, of which `state` and `parameters` are views. */
  private readonly current: Float64Array;
  private readonly state: Float64Array;
  private readonly parameters: Float64Array;
  /** The last residual that the corrector asked for, and where. */
  private readonly value: Float64Array;
  private readonly evaluatedAt: Float64Array;
  private readonly stateJacobian: Float64Array;
  /** Views of its rows. */
  private readonly rows: readonly Float64Array[];
  /** Where `stateJacobian` was evaluated. */
  private readonly linearisedAt: Float64Array;
  private readonly differences: Differences;
  private readonly spectra = new Map<Float64Array, Spectra>();
  private judged: { readonly point: Float64Array; readonly admissible: boolean } | undefined = undefined;

  constructor(problem: SteadyProblem, options: ContinuationOptions) {
    const n = problem.dimension;
    this.problem = counted(problem, this.evaluations);
    this.options = options;
    this.size = n + 1;
    this.dimension = n;
    this.limits = [limitOf(n, options.from, options.to)];
    this.current = new Float64Array(n + 1);
    this.state = this.current.subarray(0, n);
    this.parameters = this.current.subarray(n);
    this.value = new Float64Array(n);
    this.evaluatedAt = new Float64Array(n + 1).fill(Number.NaN);
    this.stateJacobian = new Float64Array(n * n);
    this.rows = Array.from({ length: n }, (_, i) => this.stateJacobian.subarray(i * n, (i + 1) * n));
    this.linearisedAt = new Float64Array(n + 1).fill(Number.NaN);
    this.differences = new Differences(n + 1, n, (point, out) => this.evaluate(point, out));
  }

  residual(point: Float64Array, out: Float64Array): void {
    this.evaluatedAt[0] = Number.NaN;
    this.evaluate(point, this.value);
    this.evaluatedAt.set(point);
    out.set(this.value);
  }

  jacobian(point: Float64Array, scale: Float64Array, out: Float64Array, precise: boolean): void {
    const { dimension: n, rows } = this;
    // In this order the problem is left at `point`, and what it remembers from there serves the spectrum too.
    const slope = this.parameterSlope(point, scale[n], precise);
    this.linearise(point);
    for (let i = 0; i < n; i++) {
      out.set(rows[i], i * (n + 1));
      out[i * (n + 1) + n] = slope[i];
    }
  }

  /** The scale of each unknown at the start of a branch. */
  scaleAt(point: Float64Array): Float64Array {
    const n = this.dimension;
    const size = parameterScale(this.limits[0], point[n]);
    const forcing = this.parameterSlope(point, size, false).map((slope) => slope * size);
    return Float64Array.of(...stateScales(this.problem, point.slice(0, n), point.slice(n), forcing), size);
  }

  /** A step's end is asked about twice in a row, and the answer can cost as much as a residual. */
  isAdmissible(point: Float64Array): boolean {
    if (point !== this.judged?.point) {
      this.current.set(point);
      this.judged = { point, admissible: this.options.admissible?.(this.state, this.parameters) ?? true };
    }
    return this.judged.admissible;
  }

  /** Computed once for each point, and cheapest straight after the Jacobian there. `neighbour` supplies the hint. */
  spectraAt(point: Float64Array, neighbour?: Float64Array): Spectra {
    if (this.options.stability === false) return {};
    let spectra = this.spectra.get(point);
    if (spectra) return spectra;
    this.evaluations.spectra++;
    try {
      const whole = this.computeSpectrum(point, neighbour && this.spectra.get(neighbour)?.whole);
      const chosen = this.options.watchedRoots?.(this.state, this.parameters, whole);
      const { roots, unstable } = whole;
      const listsAllUnstable = unstable === undefined ? roots.some(({ re }) => re < 0) : roots.length >= unstable;
      spectra = { whole, watched: chosen ?? (listsAllUnstable ? roots : undefined) };
    } catch (error) {
      if (!(error instanceof SizelabError)) throw error;
      spectra = { whole: { roots: [], unstable: undefined, note: error.message } };
    }
    this.spectra.set(point, spectra);
    return spectra;
  }

  private computeSpectrum(point: Float64Array, near: Spectrum | undefined): Spectrum {
    this.current.set(point);
    if (this.problem.spectrum) return this.problem.spectrum(this.state, this.parameters, near);
    if (!agree(point, this.linearisedAt, 0)) this.linearise(point);
    return (this.options.spectrum ?? fullSpectrum)(this.stateJacobian, this.dimension, near);
  }

  private evaluate(point: Float64Array, out: Float64Array): void {
    this.current.set(point);
    this.problem.residual(this.state, this.parameters, out);
  }

  private linearise(point: Float64Array): void {
    this.current.set(point);
    this.linearisedAt[0] = Number.NaN;
    this.problem.jacobian(this.state, this.parameters, this.stateJacobian);
    this.linearisedAt.set(point);
  }

  /** A central difference may leave the problem's domain at the end of the range; a step inwards cannot. */
  private parameterSlope(point: Float64Array, scale: number, precise: boolean): Float64Array {
    const { dimension: n, differences, evaluatedAt } = this;
    const central = precise && attempt(() => differences.central(point, n, scale));
    if (central) return central;
    const inwards = scale * inward(this.limits[0], point[n]);
    return agree(point, evaluatedAt, LAST_CORRECTION)
      ? differences.oneSided(evaluatedAt, n, inwards, this.value)
      : differences.oneSided(point, n, inwards);
  }
}

/** Whether each entry of `other` is within this part of the point's. A zero agrees with zero alone. */
function agree(point: Float64Array, other: Float64Array, part: number): boolean {
  for (let j = 0; j < point.length; j++)
    if (!(Math.abs(other[j] - point[j]) <= part * Math.abs(point[j]))) return false;
  return true;
}
