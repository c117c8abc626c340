import { gaussLegendre, LagrangeBasis } from "@sizelab/numerics";

/** Functions of time on a window, and of the label on a panel, are polynomials given at this many Gauss nodes. */
export const NODE_COUNT = 12;

export const { nodes: NODES, weights: WEIGHTS } = gaussLegendre(NODE_COUNT);
export const BASIS = new LagrangeBasis(NODES);

/** A polynomial on [−1, 1], by its values at {@link NODES}. */
export type Nodal = readonly number[];

export function tabulate(valueAt: (node: number, index: number) => number): number[] {
  const values: number[] = [];
  for (let j = 0; j < NODE_COUNT; j++) values.push(valueAt(NODES[j], j));
  return values;
}

/** The point of [from, to] that corresponds to `place` in [−1, 1]. */
export function within(from: number, to: number, place: number): number {
  return place === 1 ? to : from + ((to - from) * (place + 1)) / 2;
}

/** The inverse of {@link within}. */
export function placeOf(from: number, to: number, point: number): number {
  return (2 * (point - from)) / (to - from) - 1;
}

export function isConstant(values: Nodal): boolean {
  return values[0] === values[NODE_COUNT - 1] && values.every((value) => value === values[0]);
}

/** A constant comes back exactly, so that the members of a point mass never part. */
export function valueAt(values: Nodal, place: number): number {
  return isConstant(values) ? values[0] : BASIS.interpolate(values, place);
}

export function mean(values: Nodal): number {
  let sum = 0;
  for (let j = 0; j < NODE_COUNT; j++) sum += WEIGHTS[j] * values[j];
  return sum / 2;
}

/** The coefficient of the Legendre polynomial of a degree. */
export function coefficient(values: Nodal, degree: number): number {
  const row = COEFFICIENT_ROWS[degree];
  let sum = 0;
  for (let j = 0; j < NODE_COUNT; j++) sum += row[j] * values[j];
  return sum;
}

/** The two highest coefficients, in absolute value: an estimate of what the polynomial leaves out. */
export function tail(values: Nodal): number {
  return Math.abs(coefficient(values, NODE_COUNT - 1)) + Math.abs(coefficient(values, NODE_COUNT - 2));
}

/** ∫ from −1 to each node. */
export function primitive(values: Nodal): number[] {
  return PRIMITIVE_ROWS.map((row) => row.reduce((sum, entry, j) => sum + entry * values[j], 0));
}

/** The Legendre polynomials at x, by their recurrence. */
export function legendre(x: number, out: Float64Array): void {
  out[0] = 1;
  out[1] = x;
  for (let k = 2; k < NODE_COUNT; k++) out[k] = (1 + RECURRENCE[k]) * x * out[k - 1] - RECURRENCE[k] * out[k - 2];
}

const RECURRENCE = Float64Array.from(NODES, (_, k) => (k - 1) / k);

const COEFFICIENT_ROWS = Array.from(NODES, (_, degree) => {
  const polynomials = new Float64Array(NODE_COUNT);
  return tabulate((node, j) => {
    legendre(node, polynomials);
    return (degree + 0.5) * WEIGHTS[j] * polynomials[degree];
  });
});

/** Entry (i, j) is ∫ ℓ_j from −1 to node i. */
export const PRIMITIVE_ROWS: readonly Nodal[] = Array.from(NODES, (end) => {
  const row = tabulate(() => 0);
  const basis = new Float64Array(NODE_COUNT);
  for (let q = 0; q < NODE_COUNT; q++) {
    BASIS.valuesAt(within(-1, end, NODES[q]), basis);
    for (let j = 0; j < NODE_COUNT; j++) row[j] += (WEIGHTS[q] * basis[j] * (end + 1)) / 2;
  }
  return row;
});
