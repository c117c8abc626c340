import { relativeError } from "@sizelab/numerics";

/** Throws unless a list of kinds is the expected one, so that a missing or spurious point fails with both lists. */
export function expectKinds(found: readonly { readonly type: string }[], expected: readonly string[]): void {
  const [got, wanted] = [found.map(({ type }) => type), expected].map((kinds) => kinds.join(", ") || "nothing");
  if (got !== wanted) throw new Error(`Expected ${wanted}, but found ${got}.`);
}

export function expectThat(holds: boolean, complaint: string): void {
  if (!holds) throw new Error(complaint);
}

/** The largest relative error over pairs of a value and what it should be. */
export function worstOf(pairs: readonly (readonly [value: number, expected: number])[]): number {
  return Math.max(...pairs.map(([value, expected]) => relativeError(value, expected)));
}

export function workOf({ evaluations }: { evaluations: { residuals: number; jacobians: number } }): number {
  return evaluations.residuals + evaluations.jacobians;
}
