import compiled from "../../kernels/compiled.base64?raw";
import { SizelabError } from "../errors.ts";

/** The dense kernels of packages/numerics/kernels, which says what each does. Arrays are given as byte addresses. */
export interface Kernels {
  factorLu(matrix: number, size: number, pivots: number): number;
  factorScaledLu(factorisation: number, size: number): number;
  solveScaledLu(factorisation: number, size: number, vector: number): void;
  factorComplexLu(re: number, im: number, size: number, pivots: number): number;
  eigenvalues(matrix: number, size: number, guesses: number, re: number, im: number): number;
  combineRows(
    rows: number,
    width: number,
    weights: number,
    count: number,
    factor: number,
    base: number,
    out: number,
  ): void;
  multiplyTransposed(a: number, rows: number, b: number, columns: number, length: number, out: number): void;
  weightedDot(weights: number, a: number, b: number, count: number): number;
  // Those of kernels/cyclic have one caller each, and many arguments.
  closeCycle(...values: number[]): number;
  condenseIntervals(...values: number[]): number;
  slopesAtStarts(...values: number[]): void;
  scaledProduct(...values: number[]): void;
  carryBasis(...values: number[]): void;
}

/** Arrays, one after the other in the memory of these kernels. */
export type Allocation<Name extends string> = Readonly<Record<Name, Float64Array>> & {
  readonly kernels: Kernels;
  /** Each array's address. It is its `byteOffset`, which takes longer to read than a small kernel to run. */
  readonly at: Readonly<Record<Name, number>>;
};

/** The distance between the addresses of neighbouring entries. */
export const BYTES = 8;

const PAGE_BYTES = 2 ** 16;
const BLOCK_BYTES = 2 ** 20;
/** The kernels take address zero for no array at all. */
const FIRST_ADDRESS = 16;

interface Block {
  readonly kernels: Kernels;
  readonly buffer: ArrayBuffer;
  used: number;
}

let code: WebAssembly.Module | undefined;
let current: Block | undefined;

/**
 * Zeroed arrays of these lengths that the kernels can reach. They are cut from a block with its own instance of the
 * kernels, which is collected with the last of its arrays, so nothing has to be freed.
 *
 * No block is ever grown. Growing detaches a buffer, and from then on V8 checks every access to every typed array of
 * the process, which slows the solvers' loops by up to a half.
 */
export function allocate<Name extends string>(lengths: Readonly<Record<Name, number>>): Allocation<Name> {
  const bytes = BYTES * Object.values<number>(lengths).reduce((sum, length) => sum + length, 0);
  const block = blockWithRoom(bytes);
  const at: Record<string, number> = {};
  const arrays: Record<string, unknown> = { kernels: block.kernels, at };
  for (const name in lengths) {
    arrays[name] = new Float64Array(block.buffer, block.used, lengths[name]);
    at[name] = block.used;
    block.used += BYTES * lengths[name];
  }
  return arrays as Allocation<Name>;
}

function blockWithRoom(bytes: number): Block {
  if (bytes > BLOCK_BYTES / 2) return createBlock(FIRST_ADDRESS + bytes);
  if (!current || current.used + bytes > BLOCK_BYTES) current = createBlock(BLOCK_BYTES);
  return current;
}

function createBlock(bytes: number): Block {
  code ??= new WebAssembly.Module(decode(compiled));
  const memory = createMemory(Math.ceil(bytes / PAGE_BYTES));
  const { exports } = new WebAssembly.Instance(code, { env: { memory } });
  return { kernels: exports as unknown as Kernels, buffer: memory.buffer, used: FIRST_ADDRESS };
}

/** Without a maximum, V8 would reserve addresses for the memory to grow into. */
function createMemory(pages: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    const cause = `There is no room for ${Math.ceil((pages * PAGE_BYTES) / 2 ** 20)} MiB of working memory.`;
    const advice = "Under ulimit -v, start Node with --disable-wasm-trap-handler, or raise the limit.";
    throw new SizelabError("out-of-memory", `${cause} ${advice}`);
  }
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64.trim());
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
