import compiled from "../../kernels/compiled.base64?raw";
import { InputError } from "../errors.ts";

/** The dense kernels of packages/numerics/kernels. Vectors and matrices are given as byte addresses. */
interface Kernels {
  readonly memory: WebAssembly.Memory;
  factorLu(matrix: number, size: number, pivots: number): number;
  equilibrate(matrix: number, size: number, scale: number, rowFactors: number): void;
  factorComplexLu(re: number, im: number, size: number, pivots: number): number;
  eigenvalues(matrix: number, size: number, re: number, im: number): number;
}

/** Room in the kernels' memory for two matrices and two vectors. All sizes share it, so it keeps nothing between calls. */
export interface Workspace {
  readonly kernels: Kernels;
  readonly matrices: readonly [Float64Array, Float64Array];
  readonly vectors: readonly [Float64Array, Float64Array];
}

const PAGE_BYTES = 2 ** 16;
/** Two such matrices take 1 GB, which is well inside what 32-bit addresses reach. */
const MAX_SIZE = 8000;

let kernels: Kernels | undefined;
const workspaces = new Map<number, Workspace>();

export function workspaceFor(size: number): Workspace {
  let workspace = workspaces.get(size);
  if (!workspace) {
    workspace = createWorkspace(size);
    workspaces.set(size, workspace);
  }
  return workspace;
}

function createWorkspace(size: number): Workspace {
  if (size > MAX_SIZE) throw new InputError("limit", `A dense matrix may have ${MAX_SIZE} rows, not ${size}.`);
  kernels ??= instantiate();
  const { memory } = kernels;
  const lengths = [size * size, size * size, size, size];
  const missing = 8 * lengths.reduce((sum, length) => sum + length) - memory.buffer.byteLength;
  if (missing > 0) {
    memory.grow(Math.ceil(missing / PAGE_BYTES));
    // Growing detaches every view of the memory.
    workspaces.clear();
  }
  let offset = 0;
  const [a, b, u, v] = lengths.map((length) => {
    offset += 8 * length;
    return new Float64Array(memory.buffer, offset - 8 * length, length);
  });
  return { kernels, matrices: [a, b], vectors: [u, v] };
}

function instantiate(): Kernels {
  const bytes = Uint8Array.from(atob(compiled.trim()), (character) => character.charCodeAt(0));
  return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Kernels;
}
