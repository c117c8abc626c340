import { intervalOf } from "@sizelab/numerics";
import { multiply } from "../matrices.ts";
import type { FieldPair, Work } from "../problem.ts";
import { jacobianOf, localScale, rmsDistance, velocityAt } from "../scales.ts";
import type { VectorField } from "../types.ts";
import { type Arc, integrateArc } from "./arc.ts";
import type { Accuracy } from "./flow.ts";
import { LinearFlow } from "./linearFlow.ts";

/** Derivatives need fewer digits than the trajectory itself. */
const DERIVATIVE_SLACK = 10;
/** The Jacobian is sampled on at least this many intervals of an arc. */
const LEAST_INTERVALS = 24;
/** An interval is stretched by up to this factor to reach a kink. */
const STRETCH = 1.1;
/** A derivative that carries the velocity along with a larger relative error than this has missed a jump. */
const MISSED_JUMP = 1e-2;
/** Over a deep crash a rough derivative errs as much with no jump at all, so it is first redone to this tolerance. */
const SECOND_LOOK = 1e-7;
/** Forward differences of whole trajectories: about the square root of their error. */
const DIFFERENCE_TOLERANCE = 1e-12;
const DIFFERENCE_STEP = 1e-6;

/**
 * The derivatives of an arc's end in its start and, as a last column, in the parameter: n rows of n + 1 entries, in
 * units of the scale. They solve the variational equations, unless the right-hand side turns out to jump on the way.
 *
 * `before` is an estimate for the arc that leads here, in rows of any length. What survives that arc has to be accurate.
 */
export function sensitivityOf(
  fields: FieldPair,
  arc: Arc,
  accuracy: Accuracy,
  work: Work,
  before?: Float64Array,
): Float64Array {
  const { field } = fields;
  const n = field.dimension;
  const mixture = Float64Array.from({ length: (before?.length ?? 0) / n }, (_, j) => (j < n ? 1 + Math.cos(j) / 2 : 0));
  const lasting = before && multiply(before, mixture, mixture.length).map((value, i) => value * accuracy.scale[i]);
  const variational = solveVariational(fields, arc, accuracy, work, lasting ?? velocityAt(field, arc.start));
  const defect = velocityDefect(field, arc, accuracy, variational);
  if (defect <= MISSED_JUMP) return variational;
  if (accuracy.tolerance > SECOND_LOOK) {
    return sensitivityOf(fields, arc, { ...accuracy, tolerance: SECOND_LOOK }, work, before);
  }
  const differences = differenceArcs(fields, arc, accuracy.scale);
  return velocityDefect(field, arc, accuracy, differences) < defect ? differences : variational;
}

/** The exact derivative maps the velocity at the start to the velocity at the end. */
function velocityDefect(field: VectorField, arc: Arc, accuracy: Accuracy, sensitivity: Float64Array): number {
  const { scale, tolerance } = accuracy;
  const start = Float64Array.of(...velocityAt(field, arc.start).map((value, i) => value / scale[i]), 0);
  const carried = multiply(sensitivity, start, start.length).map((value, i) => value * scale[i]);
  const end = velocityAt(field, arc.end);
  const speed = Math.max(Math.hypot(...start), Math.hypot(...end.map((value, i) => value / scale[i])));
  // On a very small orbit, the error of one step is a good part of the distance that the step covers.
  const noise = (tolerance * arc.times.length) / arc.times[arc.times.length - 1];
  return rmsDistance(carried, end, scale) / (speed / Math.sqrt(scale.length) + (10 * noise) / MISSED_JUMP);
}

/** The parameter joins the state as a last component that never changes. */
export function solveVariational(
  { field, shifted, shift }: FieldPair,
  arc: Arc,
  accuracy: Accuracy,
  work: Work,
  probe: Float64Array,
): Float64Array {
  const { scale, tolerance } = accuracy;
  const n = field.dimension;
  const [state, velocity, moved] = [0, 1, 2].map(() => new Float64Array(n));
  const trajectory = arc.trajectory();
  const jacobian = new Float64Array(n * n);
  const units = Float64Array.of(...scale, 1);
  const coefficients = (time: number, out: Float64Array): void => {
    trajectory.stateAt(time, state);
    jacobianOf(field, state, units, jacobian, time);
    field.rightHandSide(time, state, velocity);
    if (shift !== 0) shifted.rightHandSide(time, state, moved);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) out[i * (n + 1) + j] = jacobian[i * n + j];
      out[i * (n + 1) + n] = shift === 0 ? 0 : (moved[i] - velocity[i]) / shift;
    }
  };

  const flow = new LinearFlow(units, Float64Array.of(...probe, 0), DERIVATIVE_SLACK * tolerance);
  const { times } = arc;
  const duration = times[times.length - 1];
  let time = 0;
  for (const stop of [...arc.kinks, duration]) {
    while (time < stop) {
      // The trajectory's own steps are short where the Jacobian changes fast, as at kinks that nobody declared.
      const ahead = times[Math.min(intervalOf(times, time) + 2, times.length - 1)];
      const resolved = Math.min(ahead, time + duration / LEAST_INTERVALS);
      const end = stop - time < STRETCH * (resolved - time) ? stop : resolved;
      trajectory.stateAt(time, state);
      localScale(field, state, scale, units);
      // The kernels do the four matrix products of a step at about four operations at a time.
      work.spend(flow.advance(time, end, coefficients, units) * (n + 6) ** 3);
      time = end;
    }
  }
  return flow.value.subarray(0, n * (n + 1)).map((entry, at) => entry / scale[Math.floor(at / (n + 1))]);
}

/** Slow, but right where the right-hand side jumps, which the variational equations do not see. */
function differenceArcs({ field, shifted, shift }: FieldPair, arc: Arc, scale: Float64Array): Float64Array {
  const n = field.dimension;
  const duration = arc.times[arc.times.length - 1];
  const endOf = (along: VectorField, start: Float64Array): Float64Array =>
    integrateArc({ ...along, switches: undefined }, start, duration, { scale, tolerance: DIFFERENCE_TOLERANCE }).end;
  const base = endOf(field, arc.start);
  const sensitivity = new Float64Array(n * (n + 1));
  for (let j = 0; j < (shift === 0 ? n : n + 1); j++) {
    const start = arc.start.map((value, i) => (i === j ? value + DIFFERENCE_STEP * scale[i] : value));
    const end = endOf(j === n ? shifted : field, start);
    const step = j === n ? shift : DIFFERENCE_STEP;
    for (let i = 0; i < n; i++) sensitivity[i * (n + 1) + j] = (end[i] - base[i]) / (step * scale[i]);
  }
  return sensitivity;
}
