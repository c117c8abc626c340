import { createModel } from "@sizelab/model";
import { integrate, maxAbs } from "@sizelab/numerics";
import { Collocation, type NodeFamily } from "@sizelab/pdeCollocation";

export interface PolynomialCase {
  readonly nodes: NodeFamily;
  readonly degree: number;
  /** The break, between sizes 1 and 3. */
  readonly at: number;
  /** Coefficients of the density's, the mortality's and the fertility's variation with size. */
  readonly shape: readonly [number, number, number];
}

/**
 * Where M and the rates are polynomials of low degree, collocation makes no error. So its ∂M/∂t has to be that of the
 * integrated PDE, b − g·m − ∫ μ·m, which is worked out here by adaptive quadrature.
 */
export function polynomialError({ nodes, degree, at, shape: [a, b, c] }: PolynomialCase): number {
  const density = (x: number): number => 1 + a * x * x;
  const growth = (x: number): number => 1 + x;
  const mortality = (x: number): number => (x < at ? 0.3 + b * x : 0.1 * x * x);
  const fertility = (x: number): number => (x < at ? 0 : 1 + c * x);
  const model = createModel({
    size: { birth: 1, breaks: [at], max: 3 },
    growth,
    mortality,
    fertility,
    influx: 0.7,
    initial: { density },
  });
  const summed = (rate: (x: number) => number, to: number): number => {
    const term = (x: number): number => rate(x) * density(x);
    return integrate(term, 1, Math.min(to, at)) + integrate(term, at, Math.max(to, at));
  };
  const births = 0.7 + summed(fertility, 3);
  const system = new Collocation(model, { degree, nodes });
  const change = new Float64Array(system.dimension);
  system.rightHandSide(0, system.initialState(), change);
  // M is linear in the state, so the same reading turns the state's rate of change into ∂M/∂t.
  return (
    maxAbs(
      system.nodes.map(
        (x) => system.cumulative(0, change, x) - (births - growth(x) * density(x) - summed(mortality, x)),
      ),
    ) / births
  );
}
