import type { CriticalStart, Seed } from "@sizelab/continuation";
import type { Model } from "@sizelab/model";
import { InputError, SizelabError } from "@sizelab/numerics";
import type { Diagnostics } from "../branches/diagnostics.ts";
import { windowsOf } from "../branches/domain.ts";
import { type Scan, scanWindow, totalEvaluations } from "../branches/scan.ts";
import { type Effort, innerFractions } from "../branches/seeds.ts";
import type { VariedParameter } from "../branches/types.ts";
import { placeText, short } from "../naming.ts";
import type { BoundaryRequest, Corner } from "./types.ts";

/** A search line only has to find each curve once, and there are several, so it is coarse. */
const SEARCH_STEP = 1 / 12;
/** Lines round a place pass it at this part of the box, which is more than the place's own error. */
const AROUND = 0.02;
/** Each place costs four lines. */
const MOST_PLACES = 4;

/** A line along one axis of the box, on which the other parameter has `value`. */
interface Line {
  readonly axis: number;
  readonly value: number;
  readonly search: Effort;
}

export interface LineScan extends Scan {
  readonly line: Line;
  readonly starts: readonly CriticalStart[];
}

/** The box's edges and lines across it. Throws if not one could be searched. */
export function searchGrid(
  model: Model,
  request: BoundaryRequest,
  innerLines: number,
  diagnostics: Diagnostics,
): LineScan[] {
  const lines = [0, 1].flatMap((axis) => {
    const across = request.ranges[1 - axis];
    return heldValues(across, model.parameters[across.name], innerLines).map((value): Line => {
      // Each corner gets one full search for steady states.
      const hasCorners = axis === 0 && (value === across.from || value === across.to);
      return { axis, value, search: hasCorners ? "ends" : "minimal" };
    });
  });
  const { scans, undefinedParts, failure } = searchLines(model, request, lines, [], diagnostics);
  if (scans.length === 0) throw failure ?? new InputError("bad-range", undefinedParts[0]);
  if (undefinedParts.length > 0) diagnostics.notes.push(`A part of the box is left out. ${undefinedParts[0]}`);
  return scans;
}

/** Lines on all four sides of each place, one of which any curve from there has to cross. */
export function searchAround(
  model: Model,
  request: BoundaryRequest,
  places: readonly Corner[],
  earlier: readonly LineScan[],
  diagnostics: Diagnostics,
): LineScan[] {
  const lines = places
    .slice(0, MOST_PLACES)
    .flatMap((place) =>
      request.ranges.flatMap(({ from, to }, across) =>
        [-AROUND, AROUND]
          .map((offset): Line => ({ axis: 1 - across, value: place[across] + offset * (to - from), search: "minimal" }))
          .filter(({ value }) => (value - from) * (to - value) > 0),
      ),
    );
  return searchLines(model, request, lines, earlier, diagnostics).scans;
}

/** The model's own value comes first, so that curves pass exactly through the bifurcations that `continue` finds. */
function heldValues({ from, to }: VariedParameter, own: number, innerLines: number): number[] {
  const inner = innerFractions(innerLines).map((fraction) => from + fraction * (to - from));
  return [...(innerLines > 0 && (own - from) * (to - own) > 0 ? [own] : []), ...inner, from, to];
}

/** The states that a scan has where `line` crosses it. A rough search on `line` can miss those of an isolated sheet. */
function statesWhereCrossed(scan: Scan & { readonly line: Line }, { axis, value }: Line): Seed[] {
  if (scan.line.axis === axis) return [];
  return scan.branches.flatMap(({ points }) =>
    points.slice(1).flatMap((next, k) => {
      const part = (value - points[k].parameter) / (next.parameter - points[k].parameter);
      if (!(part >= 0 && part <= 1)) return [];
      const state = points[k].state.map((entry, i) => entry + part * (next.state[i] - entry));
      return [{ state, parameter: scan.line.value }];
    }),
  );
}

/** The scan of a line. It is made again from the states of any other line that has more of them where the two cross. */
function withKnownStates(line: Line, others: readonly LineScan[], scanFrom: (known: readonly Seed[]) => Scan): Scan {
  const first = scanFrom([]);
  const known = others.flatMap((other) => {
    const states = statesWhereCrossed(other, line);
    return states.length > statesWhereCrossed({ ...first, line }, other.line).length ? states : [];
  });
  if (known.length === 0) return first;
  const second = scanFrom(known);
  return { ...second, evaluations: totalEvaluations([first, second]) };
}

function searchLines(
  model: Model,
  { ranges, method, resolution }: BoundaryRequest,
  lines: readonly Line[],
  earlier: readonly LineScan[],
  { notes }: Diagnostics,
): { scans: LineScan[]; undefinedParts: string[]; failure?: SizelabError } {
  const scans: LineScan[] = [];
  const undefinedParts: string[] = [];
  let failure: SizelabError | undefined;
  for (const line of lines) {
    const { axis, value, search } = line;
    const { name } = ranges[1 - axis];
    const held = { [name]: value };
    const { windows, gaps } = windowsOf(model, ranges[axis], held);
    undefinedParts.push(...gaps.map((gap) => `At ${name} = ${short(value)}: ${gap}`));
    for (const window of windows) {
      try {
        const scan = withKnownStates(line, [...earlier, ...scans], (known) =>
          scanWindow(model, { ...window, method, resolution, search, maxStep: SEARCH_STEP }, held, known),
        );
        // Where a root jumps over the axis, there is no equation that a curve could satisfy.
        const starts = scan.specialPoints
          .filter(({ status }) => status !== "jump")
          .map((special) => ({
            ...special,
            parameters: axis === 0 ? [special.parameter, value] : [value, special.parameter],
          }));
        scans.push({ ...scan, line, starts });
      } catch (error) {
        if (!(error instanceof SizelabError)) throw error;
        failure ??= error;
        notes.push(`The line ${placeText(held)} could not be searched. ${error.message}`);
      }
    }
  }
  return { scans, undefinedParts, failure };
}
