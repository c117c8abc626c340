import type { Compartment } from "./compartment.ts";

// The inner loops of a step.

/** One rate at one node, integrated from the start of a step of unit length to a stage. */
export function integrated(compartment: Compartment, rate: number, stage: number, node: number): number {
  const { scheme, rates, block } = compartment;
  const { stages, integration } = scheme;
  let sum = 0;
  for (let l = 0, at = block + rate * compartment.capacity + node; l < stages; l++, at += block) {
    sum += integration[(stage - 1) * stages + l] * rates[at];
  }
  return sum;
}

/** `start` plus {@link integrated} over a step, at every resident node. The hottest loop, so it takes two stages a pass. */
export function integrateAll(
  { scheme, rates, block, capacity, count, points }: Compartment,
  rate: number,
  stage: number,
  step: number,
  start: Float64Array,
  out: Float64Array,
): void {
  const { stages, integration } = scheme;
  const residents = count * points;
  for (let l = 0, source = start; l < stages; l += 2, source = out) {
    const paired = l + 1 < stages;
    const first = (l + 1) * block + rate * capacity;
    const second = paired ? first + block : first;
    const a = step * integration[(stage - 1) * stages + l];
    const b = paired ? step * integration[(stage - 1) * stages + l + 1] : 0;
    for (let k = 0; k < residents; k++) out[k] = source[k] + (a * rates[first + k] + b * rates[second + k]);
  }
}

/** `scale` times a matrix times a vector. Three rows at a time keep the processor from waiting on one sum. */
export function multiply(scale: number, matrix: Float64Array, vector: Float64Array, out: Float64Array): void {
  const width = vector.length;
  const last = out.length - 1;
  for (let first = 0; first <= last; first += 3) {
    const second = Math.min(first + 1, last);
    const third = Math.min(first + 2, last);
    let a = 0;
    let b = 0;
    let c = 0;
    for (let k = 0, i = first * width, j = second * width, l = third * width; k < width; k++) {
      const value = vector[k];
      a += matrix[i + k] * value;
      b += matrix[j + k] * value;
      c += matrix[l + k] * value;
    }
    out[first] = scale * a;
    out[second] = scale * b;
    out[third] = scale * c;
  }
}
