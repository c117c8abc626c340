import { type DelayEquation, type DelayOptions, DelaySystem, delayEquation } from "@sizelab/delayLaguerre";
import { type Complex, complex, eigenvalues, findRoot, integrate } from "@sizelab/numerics";

/** y′ = a·y + k₀∫ e^(−μs)·y(t − s) ds, with the roots of (λ − a)(λ + μ) = k₀. */
export function exponentialDelay(a: number, gain: number, mu: number): DelayEquation<"y"> {
  return delayEquation({
    differential: ["y"],
    rule: ({ now, integral }) => ({ y: a * now.y + gain * integral((lag, { y }) => Math.exp(-mu * lag) * y) }),
  });
}

/** y = k₀∫ e^(−μs)·y(t − s) ds, with the root k₀ − μ. */
export function exponentialRenewal(gain: number, mu: number): DelayEquation<never, "y"> {
  return delayEquation({
    renewal: ["y"],
    rule: ({ integral }) => ({ y: gain * integral((lag, { y }) => Math.exp(-mu * lag) * y) }),
  });
}

/** y′ = −y + 3∫ Γ(s)·y(t − s) ds with the gamma density of this shape and rate 2, and its positive root. */
export function gammaDelay(shape: number): { equation: DelayEquation<"y">; root: Complex } {
  const kernel = (lag: number): number => lag ** (shape - 1) * Math.exp(-2 * lag);
  const area = integrate(kernel, 0, 50, { relative: 1e-15 });
  const equation = delayEquation({
    differential: ["y"],
    rule: ({ now, integral }) => ({ y: -now.y + (3 / area) * integral((lag, { y }) => kernel(lag) * y) }),
  });
  return { equation, root: complex.of(findRoot((root) => root + 1 - 3 * (2 / (2 + root)) ** shape, 0, 3)) };
}

/** Nicholson's blowflies: b = γ·e^μ·A·e^−A, with the adults A = ∫₁^∞ e^(−μa)·b(t − a) da. */
export function blowflies(gamma: number, mu: number): DelayEquation<never, "b"> {
  return delayEquation({
    renewal: ["b"],
    rule({ integral }) {
      const adults = integral((age, { b }) => Math.exp(-mu * age) * b, { from: 1 });
      return { b: gamma * Math.exp(mu) * adults * Math.exp(-adults) };
    },
  });
}

const BERETTA_BREDA = { adultDeath: 0.5, juvenileDeath: 1, crowding: 7, fertility: 350, shape: 7 };

/** Beretta and Breda's population, with a gamma-distributed maturation time of mean τ. */
export function berettaBreda(tau: number): DelayEquation<"y"> {
  const { adultDeath, juvenileDeath, crowding, fertility, shape } = BERETTA_BREDA;
  const rate = shape / tau;
  let scale = rate ** shape;
  for (let k = 2; k < shape; k++) scale /= k;
  const survivors = (lag: number): number => scale * lag ** (shape - 1) * Math.exp(-(rate + juvenileDeath) * lag);
  return delayEquation({
    differential: ["y"],
    rule: ({ now, integral }) => ({
      y: -adultDeath * now.y + fertility * integral((lag, { y }) => survivors(lag) * y * Math.exp(-crowding * y)),
    }),
  });
}

/** The spectrum of a linear equation in y, and every eigenvalue of its discretization. */
export function linearSpectrum(
  equation: DelayEquation<"y"> | DelayEquation<never, "y">,
  options: DelayOptions,
): { roots: readonly Complex[]; unstable: number | undefined; all: Complex[]; rho: number } {
  const system = new DelaySystem(equation as DelayEquation<string, string>, options);
  const zero = new Float64Array(system.dimension);
  const matrix = new Float64Array(system.dimension ** 2);
  system.jacobian(0, zero, matrix);
  return { ...system.spectrum(zero), all: eigenvalues(matrix, system.dimension), rho: system.rho };
}

export function distanceTo(root: Complex, candidates: readonly Complex[]): number {
  return Math.min(...candidates.map((candidate) => complex.distance(candidate, root)));
}
