import type { FieldPair } from "../problem.ts";
import { jacobianOf } from "../scales.ts";
import type { Iterate } from "../solver.ts";
import type { Chart } from "./chart.ts";
import { placeOf } from "./polynomials.ts";
import { DEGREE } from "./radau.ts";

/**
 * The equations at the collocation points, in order and in the coordinates of the chart. Each point has a row of n + 2
 * entries for each component: that of the Jacobian, the rate, and the rate's derivative in the parameter.
 */
export type Samples = Float64Array;

export function samplesOf({ field, shifted, shift }: FieldPair, chart: Chart, { unknowns, scale }: Iterate): Samples {
  const n = scale.length;
  const count = (unknowns.length - 1) / (DEGREE * n + 1);
  const samples = new Float64Array(count * DEGREE * n * (n + 2));
  const [state, rate, shiftedRate] = [new Float64Array(n), new Float64Array(n), new Float64Array(n)];
  const jacobian = new Float64Array(n * n);
  const units = scale.slice();
  for (let k = 0, at = 0; k < count; k++) {
    for (let node = 1; node <= DEGREE; node++) {
      const place = placeOf(unknowns, n, k, node);
      const start = at;
      for (let i = 0; i < n; i++) state[i] = unknowns[place + i];
      chart.leave(state);
      field.rightHandSide(0, state, rate);
      if (shift !== 0) shifted.rightHandSide(0, state, shiftedRate);
      if (!field.jacobian) for (const i of chart.logarithms) units[i] = scale[i] * state[i];
      jacobianOf(field, state, units, jacobian);
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < n; j++) samples[at++] = jacobian[i * n + j];
        samples[at++] = rate[i];
        samples[at++] = shift === 0 ? 0 : (shiftedRate[i] - rate[i]) / shift;
      }
      chart.convert(state, samples, start);
    }
  }
  return samples;
}

/** Writes the Jacobian at a collocation point of an interval. They are numbered from 1, and the last is its end. */
export function sampledJacobian(samples: Samples, n: number, interval: number, node: number, out: Float64Array): void {
  const start = (interval * DEGREE + node - 1) * n * (n + 2);
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) out[i * n + j] = samples[start + i * (n + 2) + j];
}
