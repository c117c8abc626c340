/** One equation fewer than unknowns, so that the solutions form a curve. */
export interface Curve {
  /** The number of unknowns. */
  readonly size: number;
  /** How many of the unknowns, from the first on, are the state. */
  readonly dimension: number;
  /** The unknowns that are confined to an interval. */
  readonly limits: readonly Limit[];
  /** The equations may jump, and the curve with them. Otherwise it has corners at worst. */
  readonly jumps: boolean;
  residual(point: Float64Array, out: Float64Array): void;
  /** All rows but the last of a square matrix. `precise` asks for central differences where any are needed. */
  jacobian(point: Float64Array, scale: Float64Array, out: Float64Array, precise: boolean): void;
  /** Lets the equations adapt their form, but not their solutions, to the neighbourhood of a solution. */
  anchor?(point: Float64Array, scale: Float64Array): void;
}

export interface Limit {
  readonly index: number;
  readonly low: number;
  readonly high: number;
}

/** A solution on a curve. */
export interface Node {
  readonly point: Float64Array;
  /** The direction of travel. Its largest entry, in the units of `scale`, is ±1. */
  readonly tangent: Float64Array;
  readonly scale: Float64Array;
  /** The sign of the determinant of the Jacobian bordered by the tangent. It changes at a branch point alone. */
  readonly orientation: number;
  /** The logarithm of that determinant's size, for a tangent of unit length. */
  readonly logVolume: number;
  /** The unknowns that are zero and would grow by themselves, as a species that can invade. */
  readonly invaders: readonly number[];
}

/** Why a curve is followed no further. */
export type Ending =
  /** It reached the end of a parameter's range. */
  | "edge"
  /** It came back to where it began. */
  | "closed"
  /** Its solutions are not admissible from here on. */
  | "inadmissible"
  /** The problem is not defined beyond this point. */
  | "domain"
  /** The state goes on changing while the parameters stand still: an asymptote, or a line of steady states. */
  | "vertical"
  /** No step converged. The curve probably goes on. */
  | "stalled"
  /** It has as many points as are allowed, and goes on. */
  | "too-long";

/** A parameter's scale is at most this multiple of its value, so that a range over decades is taken in ratios. */
const RELATIVE_SCALE = 8;

export function parameterScale({ low, high }: Limit, value: number): number {
  const width = high - low;
  return low > 0 || high < 0 ? Math.min(width, RELATIVE_SCALE * Math.abs(value)) : width;
}

export function limitOf(index: number, from: number, to: number): Limit {
  return { index, low: Math.min(from, to), high: Math.max(from, to) };
}

export function isInside(limits: readonly Limit[], point: Float64Array): boolean {
  return limits.every(({ index, low, high }) => point[index] >= low && point[index] <= high);
}

export function reversed(node: Node): Node {
  return { ...node, tangent: node.tangent.map((entry) => -entry), orientation: -node.orientation };
}

/** The same nodes, travelled the other way. */
export function reversedPath(nodes: readonly Node[]): Node[] {
  return nodes.map(reversed).reverse();
}

/** The direction of one unknown. */
export function axis(size: number, index: number): Float64Array {
  const direction = new Float64Array(size);
  direction[index] = 1;
  return direction;
}

/** The sign of a step from `value` that stays inside a limit. */
export function inward({ low, high }: Limit, value: number): number {
  return value - low < high - value ? 1 : -1;
}
