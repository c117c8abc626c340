import type { SteadyProblem } from "@sizelab/continuation";

type Field = (state: readonly number[], parameters: readonly number[]) => readonly number[];
type FieldJacobian = (state: readonly number[], parameters: readonly number[]) => readonly (readonly number[])[];

/** A small ODE from its right-hand side and Jacobian. State j is measured in units that make it `factors[j]` as large. */
export function odeProblem(
  dimension: number,
  field: Field,
  jacobian: FieldJacobian,
  factors: readonly number[] = new Array(dimension).fill(1),
): SteadyProblem {
  const plain = (state: Float64Array): number[] => Array.from(state, (value, j) => value / factors[j]);
  return {
    dimension,
    residual: (state, parameters, out) =>
      out.set(field(plain(state), [...parameters]).map((value, i) => value * factors[i])),
    jacobian: (state, parameters, out) =>
      out.set(
        jacobian(plain(state), [...parameters]).flatMap((row, i) =>
          row.map((entry, j) => (entry * factors[i]) / factors[j]),
        ),
      ),
  };
}

/** x′ = f(x, p), with ∂f/∂x. */
export function scalarProblem(
  field: (x: number, p: number) => number,
  slope: (x: number, p: number) => number,
  factor = 1,
): SteadyProblem {
  return odeProblem(
    1,
    ([x], [p]) => [field(x, p)],
    ([x], [p]) => [[slope(x, p)]],
    [factor],
  );
}

/** x′ = A(parameters)·x. */
export function linearProblem(dimension: number, matrix: (parameters: readonly number[]) => number[][]): SteadyProblem {
  return odeProblem(
    dimension,
    (state, parameters) => matrix(parameters).map((row) => row.reduce((sum, entry, j) => sum + entry * state[j], 0)),
    (_, parameters) => matrix(parameters),
  );
}

/** The matrix with eigenvalues `re` ± i·`im`. */
export function rotation(re: number, im: number): number[][] {
  return [
    [re, -im],
    [im, re],
  ];
}

/**
 * Rosenzweig and MacArthur's prey x and predator y, in the carrying capacity K. The predator invades at K = 1, and the
 * Hopf point is at K = 3 with ω² = 1/6.
 */
export function predatorAndPrey(factors: readonly number[]): SteadyProblem {
  return odeProblem(
    2,
    ([x, y], [K]) => [x * (1 - x / K) - (x * y) / (1 + x), y * (x / (1 + x) - 0.5)],
    ([x, y], [K]) => [
      [1 - (2 * x) / K - y / (1 + x) ** 2, -x / (1 + x)],
      [y / (1 + x) ** 2, x / (1 + x) - 0.5],
    ],
    factors,
  );
}

/** x′ = y, y′ = a + bx + x² − xy. Hopf points lie on a = 0, b < 0 with ω² = −b, and folds on 4a = b². */
export function bogdanovTakens(): SteadyProblem {
  return odeProblem(
    2,
    ([x, y], [a, b]) => [y, a + b * x + x * x - x * y],
    ([x, y], [, b]) => [
      [0, 1],
      [b + 2 * x - y, -x],
    ],
  );
}
