import { intervalOf } from "@sizelab/numerics";
import { type Box, emptyBox } from "../scales.ts";
import type { Loop } from "../types.ts";
import { BASIS, DEGREE } from "./radau.ts";

/** A loop gives this many times in each interval as the ones that resolve it. */
export const TIMES_IN_INTERVAL = 4;

/** The piecewise polynomial through the nodes of `unknowns`, on the mesh at `times`. It repeats with the period. */
export function interpolant(unknowns: Float64Array, times: readonly number[]): Loop["stateAt"] {
  const period = times[times.length - 1];
  const n = Math.round(((unknowns.length - 1) / (times.length - 1) - 1) / DEGREE);
  const weights = new Float64Array(DEGREE + 1);
  return (time, out) => {
    const inPeriod = time - period * Math.floor(time / period);
    const k = intervalOf(times, inPeriod);
    BASIS.valuesAt((inPeriod - times[k]) / (times[k + 1] - times[k]), weights);
    const [first, second, last] = [
      placeOf(unknowns, n, k, 0),
      placeOf(unknowns, n, k, 1),
      placeOf(unknowns, n, k, DEGREE),
    ];
    for (let i = 0; i < n; i++) {
      let sum = weights[0] * unknowns[first + i] + weights[DEGREE] * unknowns[last + i];
      for (let node = 1, at = second + i; node < DEGREE; node++, at += n) sum += weights[node] * unknowns[at];
      out[i] = sum;
    }
  };
}

/** Calls `visit` with the time and the place among the unknowns of every node of a mesh. */
export function forEachNode(times: readonly number[], n: number, visit: (time: number, place: number) => void): void {
  for (let k = 0; k + 1 < times.length; k++) {
    for (let node = 0; node < DEGREE; node++) {
      const place = k * (DEGREE * n + 1) + (node === 0 ? 0 : node * n + 1);
      visit(times[k] + BASIS.nodes[node] * (times[k + 1] - times[k]), place);
    }
  }
}

/** Unknowns with the durations of a mesh and the parameter, and zero for the states. */
export function emptyUnknowns(times: readonly number[], n: number, parameter: number): Float64Array {
  const stride = DEGREE * n + 1;
  const unknowns = new Float64Array((times.length - 1) * stride + 1);
  for (let k = 0; k + 1 < times.length; k++) unknowns[k * stride + n] = Math.log(times[k + 1] - times[k]);
  unknowns[unknowns.length - 1] = parameter;
  return unknowns;
}

export function boxOfNodes(unknowns: Float64Array, n: number): Box {
  const box = emptyBox(n);
  const { low, high } = box;
  for (let k = 0; k * (DEGREE * n + 1) + 1 < unknowns.length; k++) {
    for (let node = 0; node < DEGREE; node++) {
      const place = placeOf(unknowns, n, k, node);
      for (let i = 0; i < n; i++) {
        low[i] = Math.min(low[i], unknowns[place + i]);
        high[i] = Math.max(high[i], unknowns[place + i]);
      }
    }
  }
  return box;
}

export function resolvingTimes(mesh: readonly number[]): number[] {
  const times = [0];
  for (let k = 1; k < mesh.length; k++) {
    const step = (mesh[k] - mesh[k - 1]) / TIMES_IN_INTERVAL;
    for (let left = TIMES_IN_INTERVAL - 1; left >= 0; left--) times.push(mesh[k] - left * step);
  }
  return times;
}

/** Where the state at node j of an interval stands among the unknowns. The last node is the start of the next. */
export function placeOf(unknowns: Float64Array, n: number, interval: number, node: number): number {
  const stride = DEGREE * n + 1;
  if (node === DEGREE) return ((interval + 1) * stride) % (unknowns.length - 1);
  return interval * stride + (node === 0 ? 0 : node * n + 1);
}
