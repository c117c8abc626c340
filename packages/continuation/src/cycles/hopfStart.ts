import {
  attempt,
  type Complex,
  ComplexLuFactorization,
  complex,
  dot,
  evenlySpaced,
  LuFactorization,
  maxAbs,
  orFailure,
  SolverError,
} from "@sizelab/numerics";
import { diagonalMatrix, multiply, transpose } from "./matrices.ts";
import { boxOf, peaksOf, scaleOf, velocityAt } from "./scales.ts";
import { integrateArc } from "./shooting/arc.ts";
import { type NearbySteadyState, steadyStateNear } from "./steadyState.ts";
import type { FieldFamily, HopfGuess, Loop, VectorField } from "./types.ts";

/** The first orbit is as large as it can be with nonlinear terms this small beside the linear ones. Empirical. */
const NONLINEARITY = 2e-2;
/** Nothing is known of the state's units, so amplitudes are tried over this many powers of two each way. */
const AMPLITUDE_RANGE = 120;
const SECANT_STEPS = 12;

export interface HopfPoint extends NearbySteadyState {
  readonly parameter: number;
  /** The upper member of the critical pair. */
  readonly root: Complex;
  /** The unit of each component of the state. */
  readonly scale: Float64Array;
}

interface ComplexVector {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** This family's own Hopf point, from one that may come from another discretisation: the secant method on Re λ. */
export function refineHopf(family: FieldFamily, guess: HopfGuess, [low, high]: readonly [number, number]): HopfPoint {
  const period = (2 * Math.PI) / guess.frequency;
  // A steady state at the origin has no size of its own, and needs no correction.
  const scale = scaleOf(family(guess.parameter), guess.state.map(Math.abs), guess.state, period);
  const pointAt = (parameter: number, near: Pick<HopfPoint, "state" | "root">): HopfPoint | undefined => {
    const steady = steadyStateNear(
      family(parameter),
      near.state,
      scale.map((unit) => 2 * unit),
    );
    const pairs = steady?.roots.filter((root) => root.im > 0) ?? [];
    const [root] = pairs.sort((a, b) => complex.distance(a, near.root) - complex.distance(b, near.root));
    return steady && root && { ...steady, parameter, root, scale };
  };
  let best = pointAt(guess.parameter, { state: guess.state, root: complex.of(0, guess.frequency) });
  let last = best;
  let step = 1e-4 * (guess.parameter < (low + high) / 2 ? high - low : low - high);
  for (let count = 0; best && last && count < SECANT_STEPS && Math.abs(best.root.re) * period > 1e-10; count++) {
    const from: HopfPoint = last;
    const next = orFailure(() => pointAt(from.parameter + step, from));
    if (!next || next instanceof Error) break;
    if (Math.abs(next.root.re) < Math.abs(best.root.re)) best = next;
    step *= next.root.re / (from.root.re - next.root.re);
    last = Math.abs(step) < high - low ? next : undefined;
  }
  // Where the Jacobian jumps, Re λ may jump over zero; a remainder this small still starts the branch.
  if (best && Math.abs(best.root.re) < 1e-2 * best.root.im) return best;
  throw new SolverError(
    "no-hopf-point",
    `There is no Hopf point with frequency near ${guess.frequency} close to the parameter value ${guess.parameter}.`,
  );
}

/** The ellipse x̄ + a·Re(v·e^{iωt}) of the linearised equations, with a that `part` of the largest that is nearly an orbit. */
export function smallOrbit(field: VectorField, hopf: HopfPoint, part: number): Loop {
  const right = eigenvector(hopf.jacobian, hopf.root);
  const amplitude = part * amplitudeOf(field, hopf, right);
  const period = (2 * Math.PI) / hopf.root.im;
  const around = (centre: Float64Array): { loop: Loop; start: Float64Array; scale: Float64Array } => {
    const stateAt = (time: number, out: Float64Array): void => {
      const offset = onEllipse(right, amplitude, hopf.root.im * time);
      for (let i = 0; i < out.length; i++) out[i] = centre[i] + offset[i];
    };
    const loop = { period, times: evenlySpaced(0, period, 33), stateAt };
    const start = new Float64Array(field.dimension);
    stateAt(period / 7, start);
    return { loop, start, scale: scaleOf(field, peaksOf(boxOf(loop, field.dimension)), start, period) };
  };
  // A component that only the nonlinear terms drive shows its size after a period, unless another mode runs away first.
  const { start, scale } = around(hopf.state);
  const end = attempt(() => integrateArc(field, start, period, { scale, tolerance: 1e-6 }).end) ?? hopf.state;
  return around(hopf.state.map((value, i) => (right.re[i] === 0 && right.im[i] === 0 ? end[i] : value))).loop;
}

function onEllipse({ re, im }: ComplexVector, amplitude: number, angle: number): Float64Array {
  return re.map((value, i) => amplitude * (value * Math.cos(angle) - im[i] * Math.sin(angle)));
}

/** Entries that change with the shift are round-off in place of a zero, and would give their component a false size. */
export function eigenvector(matrix: Float64Array, root: Complex): ComplexVector {
  const vectors = [1e-9, -3e-8].map((offset) => inverseIteration(matrix, root, offset));
  const [first, second] = vectors.map(({ re, im }) => re.map((value, i) => Math.hypot(value, im[i])));
  const ratio = maxAbs(first) / maxAbs(second);
  const cleaned = (value: number, i: number): number =>
    Math.abs(first[i] - ratio * second[i]) < 1e-3 * first[i] ? value : 0;
  return { re: vectors[0].re.map(cleaned), im: vectors[0].im.map(cleaned) };
}

function inverseIteration(matrix: Float64Array, root: Complex, offset: number): ComplexVector {
  const n = Math.sqrt(matrix.length);
  const lu = new ComplexLuFactorization(n);
  const shift = diagonalMatrix(new Float64Array(n).fill(root.re + offset * root.im));
  const real = matrix.map((entry, at) => entry - shift[at]);
  if (!lu.factor(real, diagonalMatrix(new Float64Array(n).fill(-root.im)))) {
    throw new SolverError("no-hopf-point", "The eigenvector at the Hopf point could not be computed.");
  }
  let re = Float64Array.from({ length: n }, (_, i) => Math.cos(i));
  let im = new Float64Array(n);
  for (let count = 0; count < 5; count++) {
    lu.solve(re, im);
    const size = Math.max(maxAbs(re), maxAbs(im));
    [re, im] = [re.map((value) => value / size), im.map((value) => value / size)];
  }
  return { re, im };
}

/** Nonlinear terms are measured in the critical mode, by the left eigenvector, so that no unit of the state matters. */
function amplitudeOf(field: VectorField, { state, jacobian, root }: HopfPoint, right: ComplexVector): number {
  const n = field.dimension;
  const left = eigenvector(transpose(jacobian, n), root);
  const inMode = (vector: Float64Array): number => Math.hypot(dot(left.re, vector), dot(left.im, vector));
  const atRest = velocityAt(field, state);
  const nonlinearPart = (offset: Float64Array): Float64Array => {
    const linear = multiply(jacobian, offset, n);
    const moved = state.map((value, i) => value + offset[i]);
    return velocityAt(field, moved).map((value, i) => value - atRest[i] - linear[i]);
  };
  // The other modes respond to the nonlinear terms and act back. (ω − J)⁻¹ gives the size of that response.
  const response = new LuFactorization(n);
  const responds = response.factor(
    jacobian.map((entry, at) => (at % (n + 1) === 0 ? Math.SQRT2 * root.im : 0) - entry),
  );
  const nonlinearity = (amplitude: number, angle: number): number => {
    const offset = onEllipse(right, amplitude, angle);
    const driven = nonlinearPart(offset);
    const direct = inMode(driven);
    if (responds) response.solve(driven);
    const indirect = responds ? inMode(nonlinearPart(offset.map((value, i) => value + driven[i]))) : 0;
    return Math.max(direct, indirect) / (root.im * inMode(offset));
  };
  const isLinear = (power: number): boolean =>
    orFailure(() => [1, 3, 5].every((angle) => nonlinearity(2 ** power, angle) < NONLINEARITY)) === true;
  // Round-off spoils the smallest amplitudes. The first good one starts the stretch whose upper end is wanted.
  let power = -AMPLITUDE_RANGE;
  while (power < AMPLITUDE_RANGE && !isLinear(power)) power += 4;
  while (power < AMPLITUDE_RANGE && (isLinear(power + 4) || isLinear(power + 8))) power += 4;
  if (power >= AMPLITUDE_RANGE) {
    throw new SolverError(
      "hopf-degenerate",
      "No small orbit fits the Hopf point: the equations are linear or jump there.",
    );
  }
  for (const step of [2, 1, 0.5]) if (isLinear(power + step)) power += step;
  return 2 ** power;
}
