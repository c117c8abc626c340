import { InputError } from "../errors.ts";
import { type Allocation, allocate } from "./kernels.ts";

/** Room in the kernels' memory for three matrices and two vectors. All sizes share it, so it keeps nothing between calls. */
export type Workspace = Allocation<"first" | "second" | "third" | "firstVector" | "secondVector">;

/** Three such matrices take 1.5 GB, which is well inside what 32-bit addresses reach. */
const MAX_SIZE = 8000;

let shared: Allocation<"room"> | undefined;
let workspaces: (Workspace | undefined)[] = [];

export function workspaceFor(size: number): Workspace {
  return workspaces[size] ?? createWorkspace(size);
}

export function assertDenseSize(size: number): void {
  if (size > MAX_SIZE) throw new InputError("limit", `A dense matrix may have ${MAX_SIZE} rows, not ${size}.`);
}

function createWorkspace(size: number): Workspace {
  assertDenseSize(size);
  const length = (3 * size + 2) * size;
  if (!shared || length > shared.room.length) {
    // Some room to spare, so that a rising size does not ask for more each time.
    shared = allocate({ room: Math.ceil(1.3 * length) });
    workspaces = [];
  }
  const { kernels, room } = shared;
  const rows = (first: number, count: number): Float64Array => room.subarray(first * size, (first + count) * size);
  const arrays = {
    first: rows(0, size),
    second: rows(size, size),
    third: rows(2 * size, size),
    firstVector: rows(3 * size, 1),
    secondVector: rows(3 * size + 1, 1),
  };
  const at = Object.fromEntries(Object.entries(arrays).map(([name, array]) => [name, array.byteOffset]));
  workspaces[size] = { kernels, at: at as Workspace["at"], ...arrays };
  return workspaces[size];
}
