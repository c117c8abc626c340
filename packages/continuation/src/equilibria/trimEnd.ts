import type { Node } from "../path/curve.ts";
import { lastPassing, Segment } from "../path/segment.ts";
import { type BranchPoint, OFFSET } from "./branchPoint.ts";
import { CUT, type Inspector, SHORTEST_CUT } from "./inspect.ts";
import type { SpecialPoint } from "./types.ts";

/** Takes the inadmissible end off a path. Returns the branch point at which it became so, if there is one. */
export function trimEnd(nodes: Node[], inspector: Inspector): SpecialPoint[] {
  const [from, to] = nodes.slice(-2);
  const step = new Segment(inspector.corrector, from, to);
  const exit = exitOf(step, inspector);
  nodes.pop();
  if (!("special" in exit)) {
    if (exit !== from) nodes.push(exit);
    return [];
  }
  const short = step.fractionOf(exit.point) - OFFSET / step.length;
  const end = short * step.length > OFFSET && step.sample(short);
  if (end) nodes.push(end);
  if (inspector.differsBeside(end || from, exit.ends[0])) nodes.push(exit.ends[0]);
  return [inspector.branchPoints.register(exit)];
}

/** Where a step leaves what is admissible: at a branch point, which others in the step may hide, or at a last node. */
function exitOf(segment: Segment, inspector: Inspector): BranchPoint | Node {
  const { corrector, from, to } = segment;
  const admissible = (point: Float64Array): boolean => inspector.curve.isAdmissible(point);
  const found = from.orientation === to.orientation ? undefined : inspector.branchPoints.locate(segment);
  if (found && admissible(found.ends[0].point) && !admissible(found.ends[1].point)) return found;
  const cut = segment.length > SHORTEST_CUT && segment.sample(CUT);
  if (!cut) return lastPassing(segment, admissible);
  return exitOf(admissible(cut.point) ? new Segment(corrector, cut, to) : new Segment(corrector, from, cut), inspector);
}
