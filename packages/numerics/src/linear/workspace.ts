import { InputError } from "../errors.ts";
import { type Allocation, allocate, BYTES, type Kernels } from "./kernels.ts";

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

/** Arrays of any lengths in the same room, which last until it is next used. */
export interface Scratch {
  readonly kernels: Kernels;
  readonly addresses: readonly number[];
  /** A view, not a copy. */
  read(address: number, length: number): Float64Array;
}

/** Each part is an array, which is copied there, or the length of one that a kernel will write. */
export function scratchFor(...parts: (Float64Array | number)[]): Scratch {
  let used = 0;
  for (const part of parts) used += typeof part === "number" ? part : part.length;
  const { kernels, room, at } = sharedRoom(used);
  const addresses: number[] = [];
  used = 0;
  for (const part of parts) {
    addresses.push(at.room + BYTES * used);
    if (typeof part !== "number") room.set(part, used);
    used += typeof part === "number" ? part : part.length;
  }
  const { buffer } = room;
  return { kernels, addresses, read: (address, length) => new Float64Array(buffer, address, length) };
}

function sharedRoom(length: number): Allocation<"room"> {
  if (!shared || length > shared.room.length) {
    // Some room to spare, so that a rising size does not ask for more each time.
    shared = allocate({ room: Math.ceil(1.3 * length) });
    workspaces = [];
  }
  return shared;
}

function createWorkspace(size: number): Workspace {
  assertDenseSize(size);
  const { kernels, room } = sharedRoom((3 * size + 2) * size);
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
