import compiled from "../../kernels/compiled.base64?raw";
import { InputError } from "../errors.ts";

/** The dense kernels of packages/numerics/kernels. Vectors and matrices are given as byte addresses. */
interface Kernels {
  factorLu(matrix: number, size: number, pivots: number): number;
  factorScaledLu(factorisation: number, size: number): number;
  solveScaledLu(factorisation: number, size: number, vector: number): void;
  factorComplexLu(re: number, im: number, size: number, pivots: number): number;
  eigenvalues(matrix: number, size: number, re: number, im: number): number;
}

/** Room in the kernels' memory. All sizes share it, so it keeps nothing between calls. */
export interface Workspace {
  readonly kernels: Kernels;
  readonly matrices: readonly [Float64Array, Float64Array];
  readonly vectors: readonly [Float64Array, Float64Array, Float64Array, Float64Array];
  /** The first matrix and the first three vectors, as one array. It is at address zero. */
  readonly factorisation: Float64Array;
}

const PAGE_BYTES = 2 ** 16;
/** Two such matrices take 1 GB, which is well inside what 32-bit addresses reach. */
const MAX_SIZE = 8000;

let code: WebAssembly.Module | undefined;
let instance: { readonly kernels: Kernels; readonly buffer: ArrayBuffer } | undefined;
let workspaces: (Workspace | undefined)[] = [];

export function workspaceFor(size: number): Workspace {
  return workspaces[size] ?? createWorkspace(size);
}

function createWorkspace(size: number): Workspace {
  if (size > MAX_SIZE) throw new InputError("limit", `A dense matrix may have ${MAX_SIZE} rows, not ${size}.`);
  const bytes = 8 * (2 * size + 4) * size;
  // The memory is replaced and never grown. Growing detaches a buffer, and from then on V8 checks every access to
  // every typed array of the process, which slows the solvers' loops by up to a half.
  if (!instance || bytes > instance.buffer.byteLength) {
    instance = instantiate(1.5 * bytes);
    workspaces = [];
  }
  const { kernels, buffer } = instance;
  const rows = (first: number, count = 1): Float64Array => new Float64Array(buffer, 8 * first * size, count * size);
  workspaces[size] = {
    kernels,
    matrices: [rows(0, size), rows(size + 4, size)],
    vectors: [rows(size), rows(size + 1), rows(size + 2), rows(size + 3)],
    factorisation: rows(0, size + 3),
  };
  return workspaces[size];
}

function instantiate(bytes: number): NonNullable<typeof instance> {
  code ??= new WebAssembly.Module(decode(compiled));
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES) });
  const { exports } = new WebAssembly.Instance(code, { env: { memory } });
  return { kernels: exports as unknown as Kernels, buffer: memory.buffer };
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64.trim());
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
