import { type Allocation, allocate, SolverError } from "@sizelab/numerics";
import type { FieldPair } from "../problem.ts";
import { jacobianOf } from "../scales.ts";
import type { Iterate, SegmentDerivatives } from "../solver.ts";
import { compareSlopes, gather, slopeAt } from "./polynomials.ts";
import { DEGREE, DIFFERENTIATION } from "./radau.ts";

type IntervalDerivatives = Omit<Required<SegmentDerivatives>, "duration"> & { duration: number };

/** The linearised collocation equations, with the unknowns inside each interval eliminated. */
export interface Condensed {
  readonly segments: readonly IntervalDerivatives[];
  /** The change that each interval asks of the next start, if its own start stays, in the units of the scale. */
  readonly gaps: Float64Array;
  /** The largest residual of the collocation equations, in the same units. */
  readonly residual: number;
  /** The Jacobian in the middle of each interval, one after the other. */
  readonly jacobians: Float64Array;
}

/** The equations of one interval, each followed by its loads, and the part of them that is always the same. */
type Workspace = Allocation<"equations" | "differentiation">;

/** The entries of one equation. The kernel wants an even number of loads. */
const widthOf = (n: number): number => DEGREE * n + 2 * Math.ceil((n + 3) / 2);

/** By the dimension of the state. */
const workspaces = new Map<number, Workspace>();

function workspaceFor(n: number): Workspace {
  const known = workspaces.get(n);
  if (known) return known;
  const size = DEGREE * n;
  const width = widthOf(n);
  const made = allocate({ equations: size * width, differentiation: size * width });
  for (let row = 0; row < size; row++) {
    const slopes = DIFFERENTIATION.subarray((Math.floor(row / n) + 1) * (DEGREE + 1));
    for (let node = 1; node <= DEGREE; node++)
      made.differentiation[row * width + (node - 1) * n + (row % n)] = slopes[node];
    made.differentiation[row * width + size + (row % n)] = -slopes[0];
  }
  workspaces.set(n, made);
  return made;
}

/**
 * On an interval of duration h, the polynomial through the nodes has the slope h·f at each collocation point. Solving
 * the linearised equations there for all nodes but the first leaves a relation between the two ends, as in shooting.
 * The right-hand sides, or loads, are the derivatives in the start, the duration and the parameter, and the residual.
 * The arrays of `spent`, from the pass before, are written over.
 */
export function condense(fields: FieldPair, { unknowns, scale }: Iterate, spent?: Condensed): Condensed {
  const n = scale.length;
  const size = DEGREE * n;
  const segments = spent?.segments ?? allocateSegments(unknowns, n);
  const interval = new Interval(fields, scale);
  const { kernels, at, equations } = interval.workspace;
  const width = widthOf(n);
  const gaps = spent?.gaps ?? new Float64Array(segments.length * n);
  const jacobians = spent?.jacobians ?? new Float64Array(segments.length * n * n);
  let residual = 0;
  for (let k = 0; k < segments.length; k++) {
    segments[k].duration = Math.exp(unknowns[k * (size + 1) + n]);
    const { duration, sensitivity, endVelocity, inner } = segments[k];
    gather(unknowns, k, interval.values);
    residual = Math.max(residual, interval.assemble(duration, jacobians, k * n * n));
    if (!kernels.solveAugmented(at.equations, size, width)) {
      throw new SolverError("cycle-singular", "The collocation equations are singular or not finite.");
    }
    let loads = size;
    for (let to = 0; to < inner.length; loads += width)
      for (let j = 0; j < n + 3; j++) inner[to++] = equations[loads + j];
    for (let i = 0; i < n; i++, loads += width) {
      for (let j = 0; j < n; j++) sensitivity[i * (n + 1) + j] = equations[loads + j];
      endVelocity[i] = equations[loads + n];
      sensitivity[i * (n + 1) + n] = equations[loads + n + 1];
      gaps[k * n + i] = equations[loads + n + 2];
    }
  }
  compareSlopes(segments, { unknowns, scale });
  return { segments, gaps, residual, jacobians };
}

/** Writes the linearised equations of one interval after another into the workspace. */
class Interval {
  readonly workspace: Workspace;
  /** The states at the nodes. */
  readonly values: Float64Array;
  private readonly fields: FieldPair;
  private readonly scale: Float64Array;
  private readonly state: Float64Array;
  private readonly rate: Float64Array;
  private readonly shiftedRate: Float64Array;
  private readonly jacobian: Float64Array;

  constructor(fields: FieldPair, scale: Float64Array) {
    const n = scale.length;
    this.workspace = workspaceFor(n);
    this.values = new Float64Array((DEGREE + 1) * n);
    this.fields = fields;
    this.scale = scale;
    [this.state, this.rate, this.shiftedRate, this.jacobian] = [n, n, n, n * n].map(
      (length) => new Float64Array(length),
    );
  }

  /** Returns the largest residual. The Jacobian in the middle goes to `jacobians`, from `offset` on. */
  assemble(duration: number, jacobians: Float64Array, offset: number): number {
    const { values, scale, state, rate, shiftedRate, jacobian } = this;
    const { field, shifted, shift } = this.fields;
    const { equations, differentiation } = this.workspace;
    const n = scale.length;
    const size = DEGREE * n;
    const width = widthOf(n);
    let residual = 0;
    equations.set(differentiation);
    for (let node = 1, row = 0; node <= DEGREE; node++) {
      for (let i = 0; i < n; i++) state[i] = values[node * n + i];
      field.rightHandSide(0, state, rate);
      if (shift !== 0) shifted.rightHandSide(0, state, shiftedRate);
      jacobianOf(field, state, scale, jacobian);
      if (node === (DEGREE + 1) >> 1) jacobians.set(jacobian, offset);
      for (let i = 0; i < n; i++, row += width) {
        const factor = duration / scale[i];
        const defect = factor * rate[i] - slopeAt(values, n, node, i) / scale[i];
        for (let j = 0; j < n; j++) equations[row + (node - 1) * n + j] -= factor * jacobian[i * n + j] * scale[j];
        equations[row + size + n] = factor * rate[i];
        if (shift !== 0) equations[row + size + n + 1] = (factor * (shiftedRate[i] - rate[i])) / shift;
        equations[row + size + n + 2] = defect;
        residual = Math.max(residual, Math.abs(defect));
      }
    }
    return residual;
  }
}

/** All arrays are cut from one buffer, since making many small ones takes longer than filling them. */
function allocateSegments(unknowns: Float64Array, n: number): IntervalDerivatives[] {
  const stride = DEGREE * n + 1;
  const count = (unknowns.length - 1) / stride;
  const innerLength = (DEGREE - 1) * n * (n + 3);
  const buffer = new Float64Array(count * (n * (n + 3) + innerLength));
  let used = 0;
  const take = (length: number): Float64Array => {
    used += length;
    return buffer.subarray(used - length, used);
  };
  return Array.from({ length: count }, () => ({
    duration: 0,
    sensitivity: take(n * (n + 1)),
    velocity: take(n),
    endVelocity: take(n),
    inner: take(innerLength),
  }));
}
