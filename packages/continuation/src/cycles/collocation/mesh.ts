import { type Complex, eigenvalues } from "@sizelab/numerics";
import { DEGREE, PADE_CONSTANT } from "./radau.ts";
import { type Samples, sampledJacobian } from "./samples.ts";

/** Empirical, where no reason is given. */
export const MESH = {
  /** New intervals aim at this multiple of the tolerance, inside them. At their ends the error is far smaller. */
  aim: 4,
  /** The same for each mode of the perturbations. */
  modeAim: 1,
  /** An interval may be this many times too long, which makes its error 6 times the aim. */
  overlong: 1.25,
  /** A mesh may have this many times the intervals that it needs. */
  surplus: 1.4,
  /** One round makes an interval at most this many times as long, or as short. */
  mostCoarsening: 2,
  mostRefinement: 6,
  /** The length that is asked for changes at most this fast in time, so neighbours differ by a factor 5 at most. */
  grading: 4 / 3,
  fewestIntervals: 6,
  mostIntervals: 10_000,
} as const;

/** A mode that has decayed by e to this power beyond all growth is zero to round-off. */
const FORGOTTEN = 30;
/** An interval that is too long for a decaying mode still damps it, by at least this part of the decay it can resolve. */
const SURE_DAMPING = 1 / 2;

/** For each interval, into how many it should be cut. Fractions ask for longer ones. */
export function demandOf(
  samples: Samples,
  durations: readonly number[],
  errors: Float64Array,
  errorUnits: Float64Array,
  tolerance: number,
): number[] {
  const n = errorUnits.length;
  const aim = MESH.aim * tolerance;
  const modes = demandOfModes(
    samples,
    durations,
    n,
    ((MESH.modeAim * tolerance) / PADE_CONSTANT) ** (1 / (2 * DEGREE)),
  );
  return durations.map((_, k) => {
    let error = 0;
    for (let i = 0; i < n; i++) error = Math.max(error, errors[k * n + i] / errorUnits[i]);
    return Math.max((error / aim) ** (1 / (DEGREE + 1)), modes[k], 1 / MESH.mostCoarsening);
  });
}

/**
 * The multipliers need more than the orbit does: h·|λ| has to stay below a reach for the eigenvalues λ of the Jacobian.
 * Otherwise Radau collocation damps a mode, even a growing one. A stiff mode is spared in part: once its computed decay
 * outweighs all growth along the orbit, its multiplier is as good as zero, and so is the true one.
 */
function demandOfModes(samples: Samples, durations: readonly number[], n: number, reach: number): number[] {
  const jacobian = new Float64Array(n * n);
  const [roots, rootsAtEnds] = [(DEGREE + 1) >> 1, DEGREE].map((node) =>
    durations.map((_, k) => {
      sampledJacobian(samples, n, k, node, jacobian);
      return eigenvalues(jacobian, n);
    }),
  );
  const integral = (rank: number, sign: number): number =>
    durations.reduce((sum, duration, k) => sum + duration * Math.max(0, sign * roots[k][rank].re), 0);
  const growth = integral(0, 1);
  const enoughDecay = (growth + FORGOTTEN) / SURE_DAMPING;
  const shares = roots[0].map((_, rank) => Math.min(1, enoughDecay / integral(rank, -1)));
  const fastestOf = (modes: readonly Complex[]): number =>
    modes.reduce(
      (most, { re, im }, rank) => Math.max(most, Math.sqrt(re * re + im * im) * (re < 0 ? shares[rank] : 1)),
      0,
    );
  const atEnds = rootsAtEnds.map(fastestOf);
  // A rate may pass through zero in the middle of a long interval.
  return durations.map((duration, k) => {
    const beside = (atEnds[k] + atEnds[(k || atEnds.length) - 1]) / 2;
    return (duration * Math.max(fastestOf(roots[k]), beside)) / reach;
  });
}

/** The demand, within the bound of one round and smoothed so that intervals change length gradually. */
function graded(demand: readonly number[], times: readonly number[]): number[] {
  const count = demand.length;
  const durations = demand.map((_, k) => times[k + 1] - times[k]);
  const lengths = demand.map((parts, k) => durations[k] / Math.min(parts, MESH.mostRefinement));
  for (const way of [1, count - 1]) {
    for (let step = 0, k = 0; step < 2 * count; step++, k = (k + way) % count) {
      const next = (k + way) % count;
      lengths[next] = Math.min(lengths[next], lengths[k] + (MESH.grading * (durations[k] + durations[next])) / 2);
    }
  }
  return lengths.map((length, k) => durations[k] / length);
}

const countFor = (demand: readonly number[]): number =>
  Math.max(MESH.fewestIntervals, Math.ceil(demand.reduce((sum, parts) => sum + parts)));

export function isFineEnough(demand: readonly number[]): boolean {
  return demand.every((parts) => parts <= MESH.overlong);
}

export function isWasteful(demand: readonly number[], times: readonly number[]): boolean {
  return demand.length > MESH.surplus * countFor(graded(demand, times));
}

/** The times of a new mesh, each interval of which meets an equal share of the demand on the mesh at `times`. */
export function equidistribute(demand: readonly number[], times: readonly number[]): number[] {
  const parts = graded(demand, times);
  const count = countFor(parts);
  const share = parts.reduce((sum, part) => sum + part) / count;
  const result = [0];
  let passed = 0;
  for (const [k, part] of parts.entries()) {
    while (result.length < count && result.length * share < passed + part) {
      result.push(times[k] + ((times[k + 1] - times[k]) * (result.length * share - passed)) / part);
    }
    passed += part;
  }
  return [...result, times[parts.length]];
}
