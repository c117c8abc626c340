import type { Arc } from "./arc.ts";
import type { Loop } from "./types.ts";

/** The unknowns that cut a loop into `count` arcs, the first of which starts at `phase`. */
export function cutLoop(loop: Loop, dimension: number, count: number, parameter: number, phase = 0): Float64Array {
  const unknowns = new Float64Array(count * dimension + 2);
  for (let k = 0; k < count; k++) {
    const start = unknowns.subarray(k * dimension, (k + 1) * dimension);
    loop.stateAt((phase + (k * loop.period) / count) % loop.period, start);
  }
  unknowns.set([loop.period, parameter], count * dimension);
  return unknowns;
}

/** The arcs end to end, stretched to `period`. */
export function loopOf(arcs: readonly Arc[], period: number): Loop {
  const duration = arcs[0].times[arcs[0].times.length - 1];
  const share = period / arcs.length;
  const trajectories = arcs.map((arc) => arc.trajectory());
  return {
    period,
    times: [...arcs.flatMap((arc, k) => arc.times.slice(0, -1).map((time) => (k + time / duration) * share)), period],
    stateAt(time, out) {
      const turns = time / period;
      const position = (turns - Math.floor(turns)) * trajectories.length;
      const k = Math.min(Math.floor(position), trajectories.length - 1);
      trajectories[k].stateAt((position - k) * duration, out);
    },
  };
}
