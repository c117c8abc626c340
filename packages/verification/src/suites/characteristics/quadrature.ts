import { ascending } from "@sizelab/characteristics";
import { gaussLegendre, integrate, type QuadratureRule } from "@sizelab/numerics";

const rules = new Map<number, QuadratureRule>();

/** ∫ f over the parts between the cuts: by Gauss' rule with that many `nodes` on each, or else adaptively. */
export function integrateParts(
  f: (at: number) => number,
  from: number,
  to: number,
  cuts: readonly number[],
  nodes?: number,
): number {
  const points = ascending([from, to, ...cuts.filter((cut) => cut > from && cut < to)]);
  const part = (low: number, high: number): number =>
    nodes ? gauss(f, low, high, nodes) : integrate(f, low, high, { relative: 1e-9, absolute: 1e-12 });
  return points.slice(1).reduce((sum, high, i) => sum + part(points[i], high), 0);
}

function gauss(f: (at: number) => number, from: number, to: number, count: number): number {
  const rule = rules.get(count) ?? gaussLegendre(count);
  rules.set(count, rule);
  const half = (to - from) / 2;
  return half * rule.nodes.reduce((sum, node, j) => sum + rule.weights[j] * f(from + half * (node + 1)), 0);
}
