import type { Claim } from "@sizelab/verification";

export const SOURCE = "Appendix";

export function short(value: number): number {
  return Number(value.toPrecision(2));
}

export function power(value: number): string {
  return value.toExponential(1);
}

/** A claim with several parts is reproduced if all of them hold, and partly if some do. */
export function verdictOf(...parts: boolean[]): Claim["verdict"] {
  return parts.every(Boolean) ? "reproduced" : parts.some(Boolean) ? "partly" : "not reproduced";
}
