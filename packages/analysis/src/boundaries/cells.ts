import type { Corner } from "./types.ts";

/** Abscissae closer than this part of the width are one, so that a line that is vertical up to round-off is vertical. */
const SAME_ABSCISSA = 1e-8;

/** A polygon that no line crosses. */
export interface Cell {
  readonly outline: readonly Corner[];
  /** A point well inside it. */
  readonly centre: Corner;
}

/** A straight piece of a line, from left to right. Pieces of one run follow each other without turning back. */
interface Edge {
  readonly run: number;
  readonly left: Corner;
  readonly right: Corner;
}

interface GrowingCell {
  readonly lower: Corner[];
  readonly upper: Corner[];
}

/**
 * Cuts a rectangle along polylines that lie in it. The abscissae of all corners and crossings cut it into strips, in
 * which the lines are straight and in a fixed order. Trapezoids between the same two runs of line are then joined.
 */
export function cellsBetween(lines: readonly (readonly Corner[])[], low: Corner, high: Corner): Cell[] {
  const frame: Corner[][] = [low[1], high[1]].map((y) => [
    [low[0], y],
    [high[0], y],
  ]);
  const edges = edgesOf([...frame, ...lines], SAME_ABSCISSA * (high[0] - low[0]));
  const cuts = [...new Set([...edges.flatMap(({ left, right }) => [left[0], right[0]]), ...crossingsOf(edges)])];
  cuts.sort((a, b) => a - b);
  const cells: GrowingCell[] = [];
  let open = new Map<string, GrowingCell>();
  cuts.slice(1).forEach((to, i) => {
    const from = cuts[i];
    const middle = (from + to) / 2;
    const walls = edges.filter(({ left, right }) => left[0] === from && right[0] === from);
    const spanning = edges.filter(({ left, right }) => left[0] <= from && right[0] >= to);
    spanning.sort((a, b) => heightAt(a, middle) - heightAt(b, middle));
    const next = new Map<string, GrowingCell>();
    spanning.slice(1).forEach((above, k) => {
      const below = spanning[k];
      const [bottom, top] = [heightAt(below, from), heightAt(above, from)];
      const walled = walls.some(
        ({ left, right }) => Math.max(left[1], right[1]) > bottom && Math.min(left[1], right[1]) < top,
      );
      const key = `${below.run} ${above.run}`;
      let cell = walled ? undefined : open.get(key);
      if (!cell) {
        cell = { lower: [[from, bottom]], upper: [[from, top]] };
        cells.push(cell);
      }
      cell.lower.push([to, heightAt(below, to)]);
      cell.upper.push([to, heightAt(above, to)]);
      next.set(key, cell);
    });
    open = next;
  });
  return cells.flatMap((cell) => finished(cell, high[1] - low[1]));
}

function edgesOf(lines: readonly (readonly Corner[])[], tolerance: number): Edge[] {
  let run = 0;
  return lines.flatMap((line) => {
    let heading = Number.NaN;
    let from = line[0];
    return line.slice(1).map(([x, y]): Edge => {
      const to: Corner = [Math.abs(x - from[0]) < tolerance ? from[0] : x, y];
      const now = Math.sign(to[0] - from[0]);
      if (now !== heading) run++;
      const [left, right] = now < 0 ? [to, from] : [from, to];
      [heading, from] = [now, to];
      return { run, left, right };
    });
  });
}

function heightAt({ left, right }: Edge, x: number): number {
  return left[1] + ((right[1] - left[1]) * (x - left[0])) / (right[0] - left[0]);
}

function crossingsOf(edges: readonly Edge[]): number[] {
  const crossings: number[] = [];
  for (const a of edges) {
    for (const b of edges) {
      const from = Math.max(a.left[0], b.left[0]);
      const to = Math.min(a.right[0], b.right[0]);
      if (a.run >= b.run || from >= to) continue;
      const [before, after] = [from, to].map((x) => heightAt(a, x) - heightAt(b, x));
      if (before * after < 0) crossings.push(from + ((to - from) * before) / (before - after));
    }
  }
  return crossings;
}

/** The centre is where the cell is both tall and far from its ends. A cell without area is dropped. */
function finished({ lower, upper }: GrowingCell, height: number): Cell[] {
  const [first, last] = [lower[0][0], lower[lower.length - 1][0]];
  let best: { room: number; centre: Corner } | undefined;
  for (let i = 1; i < lower.length; i++) {
    const [x, bottom] = midpoint(lower[i - 1], lower[i]);
    const top = midpoint(upper[i - 1], upper[i])[1];
    const room = (top - bottom) * Math.min(x - first, last - x);
    const thick = top - bottom > SAME_ABSCISSA * height;
    if (thick && room > (best?.room ?? 0)) best = { room, centre: [x, (bottom + top) / 2] };
  }
  return best ? [{ outline: [...lower, ...upper.toReversed()], centre: best.centre }] : [];
}

function midpoint(a: Corner, b: Corner): Corner {
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
}
