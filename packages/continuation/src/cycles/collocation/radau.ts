import { findRoot, gaussLegendre, LagrangeBasis, legendre } from "@sizelab/numerics";

/** The degree of the polynomial on each interval. Its error is of order 8 inside the interval and 13 at the ends. */
export const DEGREE = 7;

/** The right Radau points are 1 and the other zeros of P_m − P_{m−1}, each between two zeros of P_m. */
function radauPoints(): number[] {
  const { nodes } = gaussLegendre(DEGREE);
  const difference = (x: number): number => legendre(DEGREE, x) - legendre(DEGREE - 1, x);
  return [...Array.from(nodes.subarray(1), (node, k) => findRoot(difference, nodes[k], node)), 1];
}

/** On an interval from 0 to 1: its start, and then the collocation points, the last of which is its end. */
export const BASIS = new LagrangeBasis(Float64Array.of(0, ...radauPoints().map((x) => (x + 1) / 2)));
export const DIFFERENTIATION = BASIS.differentiationMatrix();
/** Of Radau's quadrature at the collocation points. */
export const WEIGHTS = BASIS.nodes.subarray(1).map((node) => node / (DEGREE * legendre(DEGREE - 1, 2 * node - 1)) ** 2);

/**
 * The largest error inside an interval, for each unit by which the slope at its start is off. The slope's error is
 * close to a multiple of the polynomial ω that is zero at the collocation points, and its integral ∫ω/ω(0) is largest
 * in size at the first of them. That is about a third of the way to this point.
 */
export const ERROR_PER_DEFECT = BASIS.nodes[1] / 2.5;

/** On y′ = λy one interval errs by about this times |hλ|^(2m): m!(m − 1)!/((2m)!(2m − 1)!), as a Padé approximant. */
export const PADE_CONSTANT = Array.from({ length: DEGREE }, (_, k) => 1 / ((DEGREE + k + 1) * (DEGREE + k))).reduce(
  (product, factor) => product * factor,
);
