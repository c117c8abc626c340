import { type Complex, complex } from "@sizelab/numerics";

/** By falling real part. */
export type Roots = readonly Complex[];

/** Real roots, and conjugate pairs by their upper member, cross the imaginary axis for different reasons. */
export const ROOT_KINDS = ["real", "pair"] as const;
export type RootKind = (typeof ROOT_KINDS)[number];

function isOfKind(root: Complex, kind: RootKind): boolean {
  return kind === "real" ? root.im === 0 : root.im > 0;
}

export function unstableCount(roots: Roots, kind: RootKind): number {
  let count = 0;
  for (let i = 0; i < roots.length && roots[i].re > 0; i++) if (isOfKind(roots[i], kind)) count++;
  return count;
}

/** The root of a kind that has `rank` others of that kind to its right. */
export function rootOfRank(roots: Roots, kind: RootKind, rank: number): Complex | undefined {
  let passed = 0;
  for (const root of roots) if (isOfKind(root, kind) && passed++ === rank) return root;
  return undefined;
}

/** Whether some unstable pair has a stable root as its nearest successor. With equal counts, another took its place. */
export function losesUnstablePair(before: Roots, after: Roots): boolean {
  for (const root of before) {
    if (root.re <= 0) break;
    if (root.im <= 0) continue;
    let nearest = after[0];
    for (const other of after) {
      if (complex.distance(other, root) < complex.distance(nearest, root)) nearest = other;
    }
    if (nearest?.re <= 0) return true;
  }
  return false;
}
