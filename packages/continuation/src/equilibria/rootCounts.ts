import { type Complex, complex } from "@sizelab/numerics";
import type { Spectrum } from "../problem.ts";

/** Real roots, and conjugate pairs by their upper member, cross the imaginary axis for different reasons. */
export const ROOT_KINDS = ["real", "pair"] as const;
export type RootKind = (typeof ROOT_KINDS)[number];

function isOfKind(root: Complex, kind: RootKind): boolean {
  return kind === "real" ? root.im === 0 : root.im > 0;
}

/** Whether a spectrum says anything about the sides on which its roots lie. */
export function isInformative({ roots, unstable }: Spectrum): boolean {
  return unstable !== undefined || roots.length > 0;
}

export function unstableCount({ roots }: Spectrum, kind: RootKind): number {
  let count = 0;
  for (let i = 0; i < roots.length && roots[i].re > 0; i++) if (isOfKind(roots[i], kind)) count++;
  return count;
}

/** The root of a kind that has `rank` others of that kind to its right. */
export function rootOfRank({ roots }: Spectrum, kind: RootKind, rank: number): Complex | undefined {
  let passed = 0;
  for (const root of roots) if (isOfKind(root, kind) && passed++ === rank) return root;
  return undefined;
}

/** Whether some unstable pair has a stable root as its nearest successor. With equal counts, another took its place. */
export function losesUnstablePair(before: Spectrum, after: Spectrum): boolean {
  for (const root of before.roots) {
    if (root.re <= 0) break;
    if (root.im <= 0) continue;
    let nearest = after.roots[0];
    for (const other of after.roots) {
      if (complex.distance(other, root) < complex.distance(nearest, root)) nearest = other;
    }
    if (nearest?.re <= 0) return true;
  }
  return false;
}
