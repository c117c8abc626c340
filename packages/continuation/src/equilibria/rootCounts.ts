import { type Complex, complex } from "@sizelab/numerics";
import type { Spectrum } from "../problem.ts";

/** By falling real part. */
export type Roots = readonly Complex[];

/** Real roots, and conjugate pairs by their upper member, cross the imaginary axis for different reasons. */
export const ROOT_KINDS = ["real", "pair"] as const;
export type RootKind = (typeof ROOT_KINDS)[number];

/** A root whose real part is below this part of its size is on the axis, and its side is round-off. */
const ON_AXIS = 1e-11;

export function isOnAxis({ re, im }: Complex): boolean {
  return Math.abs(re) < ON_AXIS * im;
}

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
  for (let i = 0, passed = 0; i < roots.length && passed <= rank; i++) {
    if (isOfKind(roots[i], kind) && passed++ === rank) return roots[i];
  }
  return undefined;
}

/** Whether some unstable pair has a stable root as its nearest successor. With equal counts, another took its place. */
export function losesUnstablePair(before: Roots, after: Roots): boolean {
  for (const root of before) {
    if (root.re <= 0) break;
    if (root.im <= 0) continue;
    let nearest = Infinity;
    for (const other of after) {
      // The roots come by falling real part, so from here on none is nearer.
      if (root.re - other.re >= nearest) break;
      const distance = complex.distance(other, root);
      if (other.re > 0) nearest = Math.min(nearest, distance);
      else if (distance < nearest) return true;
    }
  }
  return false;
}

/** Where the parameter stands still one root is zero, and a computed one below this part of the largest is that root. */
const NEAR_ZERO = 1e-8;

/** The spectrum on a line of steady states, without the sign that round-off gave its zero root. */
export function withZeroRoot(spectrum: Spectrum): Spectrum {
  const sizes = spectrum.roots.map(complex.abs);
  const at = sizes.indexOf(Math.min(...sizes));
  if (!(sizes[at] < NEAR_ZERO * Math.max(...sizes)) || spectrum.roots[at].im !== 0) return spectrum;
  const unstable = spectrum.unstable && spectrum.unstable - Number(spectrum.roots[at].re > 0);
  return { ...spectrum, roots: spectrum.roots.with(at, complex.of(0)), unstable };
}
