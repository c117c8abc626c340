import { workspaceFor } from "./workspace.ts";

/** out = A·Bᵀ, for matrices stored row by row whose rows have `length` entries. */
export function multiplyTransposed(a: Float64Array, b: Float64Array, length: number, out: Float64Array): void {
  const rows = a.length / length;
  const columns = b.length / length;
  const { kernels, at, first, second, third } = workspaceFor(Math.max(rows, columns, length));
  first.set(a);
  second.set(b);
  kernels.multiplyTransposed(at.first, rows, at.second, columns, length, at.third);
  out.set(third.subarray(0, rows * columns));
}
