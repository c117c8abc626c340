/** Numbers in one block: 16 kB. */
const BLOCK = 2048;

let block = new ArrayBuffer(0);
let used = BLOCK;

/**
 * Like `slice`. Short copies are cut from a shared block, as a buffer of its own is slow to make. So none may be handed
 * to a user, who might transfer its buffer.
 */
export function copyOf(vector: Float64Array): Float64Array {
  const { length } = vector;
  if (length > BLOCK / 8) return vector.slice();
  if (used + length > BLOCK) {
    block = new ArrayBuffer(8 * BLOCK);
    used = 0;
  }
  const copy = new Float64Array(block, 8 * used, length);
  used += length;
  copy.set(vector);
  return copy;
}
