import type { Model } from "@sizelab/model";

/** A size at which the integrands jump, and the zone of sizes that ends there. Nobody is counted above the last cut. */
export interface Cut {
  readonly size: number;
  readonly piece: number;
  /** What one individual in the zone adds to the density at the largest size. */
  readonly edgeShare: number;
}

/**
 * The outflux is g·m at x_max, and m there is extrapolated from the numbers in three thin bands below it. That makes it
 * an integral like any other. At this share of the last piece, the third-order error and round-off are both near 1e-12.
 */
const BAND = 3e-4;
const EXTRAPOLATION = [2 / 6, -7 / 6, 11 / 6];

/** The breaks below a size, and then that size. */
export function cutsUpTo(model: Model, size: number): Cut[] {
  const last = model.pieceAt(size);
  return Array.from({ length: last + 1 }, (_, piece) => ({
    size: piece < last ? model.edges[piece + 1] : size,
    piece,
    edgeShare: 0,
  }));
}

/** The breaks and the largest size, with the bands that measure the outflux. */
export function cutsWithBands(model: Model): Cut[] {
  const piece = model.edges.length - 2;
  const max = model.edges[piece + 1];
  const band = BAND * (max - model.edges[piece]);
  const bands = EXTRAPOLATION.map((share, k) => ({ size: max - (2 - k) * band, piece, edgeShare: share / band }));
  return [...cutsUpTo(model, max - bands.length * band), ...bands];
}

export function mostCuts(model: Model): number {
  return model.edges.length - 1 + EXTRAPOLATION.length;
}
