import { findRoot, InputError } from "@sizelab/numerics";

/** A quadrature rule on [0, ∞), with ascending nodes. */
export interface LaguerreRule {
  readonly nodes: Float64Array;
  /** For ∫ e^−x·q(x) dx ≈ Σ weight·q(node). Beyond x ≈ 745 they underflow to zero. */
  readonly weights: Float64Array;
  /** weight·e^node, for ∫ f(x) dx ≈ Σ rescaled·f(node). They stay of the size of the gaps between nodes. */
  readonly rescaledWeights: Float64Array;
}

/** Which points follow x₀ = 0 in a mesh: the zeros of L_N, or the extrema of L_{N+1}. */
export type LaguerreNodes = "zeros" | "extrema";

/** The last node is near 4N, and e^(−x/2) leaves the normal floating-point range at x = 1416. */
const MAX_LAGUERRE_DEGREE = 300;

function assertDegree(degree: number): void {
  if (Number.isInteger(degree) && degree >= 1 && degree <= MAX_LAGUERRE_DEGREE) return;
  throw new InputError(
    "bad-resolution",
    `Laguerre collocation needs a whole degree from 1 to ${MAX_LAGUERRE_DEGREE}, not ${degree}.`,
  );
}

/**
 * e^(−x/2)·P_n(x) and e^(−x/2)·(P_n − P_{n−1})(x), where P_n is L_n^(α) scaled to 1 at zero. The weight goes in first,
 * so nothing overflows. The recurrence runs on the differences, which keeps the digits of the smallest zeros.
 */
function weightedLaguerre(degree: number, alpha: number, x: number): { value: number; difference: number } {
  let value = Math.exp(-x / 2);
  let difference = 0;
  for (let k = 0; k < degree; k++) {
    difference = (k * difference - x * value) / (k + alpha + 1);
    value += difference;
  }
  return { value, difference };
}

/** By Sturm comparison the zeros are about π/√(4n + 2α + 2) apart or more in √x, so half that step misses none. */
function zerosOf(degree: number, alpha: number): Float64Array {
  assertDegree(degree);
  const bound = Math.sqrt(4 * degree + 2 * alpha + 2);
  const step = Math.PI / (2 * bound);
  const polynomial = (x: number): number => weightedLaguerre(degree, alpha, x).value;
  const zeros: number[] = [];
  for (let root = 0; root < bound; root += step) {
    const [from, to] = [root ** 2, (root + step) ** 2];
    if (polynomial(from) > 0 !== polynomial(to) > 0) zeros.push(findRoot(polynomial, from, to));
  }
  return Float64Array.from(zeros);
}

/** The zeros of L_N, ascending. */
export function laguerreZeros(degree: number): Float64Array {
  return zerosOf(degree, 0);
}

/** The N extrema of L_{N+1}, which are the zeros of L_N^(1), ascending. */
export function laguerreExtrema(degree: number): Float64Array {
  return zerosOf(degree, 1);
}

function ruleOf(nodes: Float64Array, rescaledWeight: (x: number) => number): LaguerreRule {
  const rescaledWeights = nodes.map(rescaledWeight);
  return { nodes, rescaledWeights, weights: rescaledWeights.map((weight, j) => weight * Math.exp(-nodes[j])) };
}

/** The rule on the zeros of L_N, exact up to degree 2N − 1. Its weights are 1/(x·L_N′(x)²). */
export function gaussLaguerre(count: number): LaguerreRule {
  return ruleOf(laguerreZeros(count), (x) => x / (count * weightedLaguerre(count, 0, x).difference) ** 2);
}

/** The rule on zero and the N extrema, exact up to degree 2N. Its weights are 1/((N + 1)·L_{N+1}(x)²). */
export function gaussRadauLaguerre(degree: number): LaguerreRule {
  const nodes = Float64Array.of(0, ...laguerreExtrema(degree));
  return ruleOf(nodes, (x) => 1 / ((degree + 1) * weightedLaguerre(degree + 1, 0, x).value ** 2));
}

/** A rule without its nodes beyond `limit`. What they add to ∫ e^−x·q(x) dx is of the order e^−limit·q(limit). */
export function truncatedRule({ nodes, weights, rescaledWeights }: LaguerreRule, limit: number): LaguerreRule {
  const kept = (_: number, j: number): boolean => nodes[j] <= limit;
  return { nodes: nodes.filter(kept), weights: weights.filter(kept), rescaledWeights: rescaledWeights.filter(kept) };
}
