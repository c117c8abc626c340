import { InputError } from "@sizelab/numerics";
import { FADED, GONE, rhoFor } from "../history/weight.ts";
import { type AnyEquation, assertLag, edgesOf, type Integrand, kernelOf, named, type Variables } from "./equation.ts";

/** Kernels are sampled from 2^−OCTAVES to 2^OCTAVES past each edge, so any unit of time will do. */
const OCTAVES = 40;
const SAMPLES_PER_OCTAVE = 4;
/** An exponential tail suggests about the same ρ at both falls. One that suggests this much less is algebraic. */
const HEAVY_TAIL = 20;

interface Sample {
  readonly lag: number;
  /** The logarithm of the kernel's size. */
  readonly height: number;
}

/** Samples along each piece. The last piece is left once the kernel is gone, before it can overflow. */
function sampleKernel(size: (lag: number) => number, edges: readonly number[]): Sample[] {
  const samples: Sample[] = [];
  let peak = -Infinity;
  for (let piece = 0; piece + 1 < edges.length; piece++) {
    for (let octave = -OCTAVES; octave <= OCTAVES; octave += 1 / SAMPLES_PER_OCTAVE) {
      const lag = Math.min(edges[piece] + 2 ** octave, edges[piece + 1]);
      const height = Math.log(size(lag) || 0);
      samples.push({ lag, height });
      peak = Math.max(peak, height);
      if (lag === edges[piece + 1] || (height < peak - 2 * GONE && height > -Infinity)) break;
    }
  }
  return samples;
}

/** The ρ for one integral. A kernel that is zero asks for nothing, which is an infinite ρ. */
function rhoOfKernel(samples: readonly Sample[], end: number): number {
  const peak = Math.max(...samples.map(({ height }) => height));
  if (peak === -Infinity) return Infinity;
  const [faded, gone] = [FADED, GONE].map((fall) => {
    const last = samples.findLastIndex(({ height }) => height >= peak - fall);
    const { lag, height } = samples[last];
    if (last === samples.length - 1) return end === Infinity ? 0 : rhoFor(peak - height, end);
    const next = samples[last + 1];
    if (next.height === -Infinity) return rhoFor(peak - height, next.lag);
    return rhoFor(fall, lag + ((next.lag - lag) * (height - peak + fall)) / (height - next.height));
  });
  if (gone > 0 && (gone > faded / HEAVY_TAIL || end < Infinity)) return Math.min(faded, gone);
  throw new InputError(
    "kernel-too-heavy",
    "A kernel does not decay exponentially, so no weight e^(ρθ) suits it. Give its integral an upper limit.",
  );
}

/**
 * A ρ read off the equation: half the rate at which its slowest kernel decays, or 2/τ for a longest finite delay τ.
 * The rule is probed on the history in which each variable stays at its scale. With no delay at all, any ρ serves.
 */
export function defaultRho(equation: AnyEquation, variables: Variables): number {
  const { names, scales, differentialCount } = variables;
  const values = named(names, (v) => scales[v]);
  const now = named(names, (v) => scales[v], differentialCount);
  const sizeOf = (integrand: Integrand, lag: number): number =>
    kernelOf(integrand, lag, values, variables).reduce(
      (sum, slope, v) => sum + Math.abs(slope) * scales[v],
      Math.abs(integrand(lag, values)),
    );
  let rho = Infinity;
  equation.rule({
    time: 0,
    now,
    at(lag) {
      assertLag(lag);
      rho = Math.min(rho, rhoFor(0, lag));
      return now;
    },
    integral(integrand, range) {
      const edges = edgesOf(range);
      const samples = sampleKernel((lag) => sizeOf(integrand, lag), edges);
      rho = Math.min(rho, rhoOfKernel(samples, edges[edges.length - 1]));
      // A rough value is enough: it only feeds the rest of the probe.
      const strip = ({ lag }: Sample, i: number): number =>
        (lag - (samples[i - 1]?.lag ?? lag)) * integrand(lag, values);
      return samples.reduce((sum, sample, i) => sum + (strip(sample, i) || 0), 0);
    },
  });
  return rho === Infinity ? 1 : rho;
}
