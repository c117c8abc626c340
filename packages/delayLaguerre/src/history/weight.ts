/** A kernel is followed until it has fallen by e^−FADED, and then on until it has fallen by e^−GONE. */
export const FADED = 16;
export const GONE = 60;

/** ρ·τ for a kernel that ends at the lag τ. More would resolve the roots better, and magnify errors by e^(ρτ). */
const FINITE_DELAY = 2;

/**
 * The ρ that suits a kernel which has fallen by e^−fall at this lag, and may end there. For e^(−μs) it is the paper's
 * μ/2. Of the values between the falls {@link FADED} and {@link GONE} the smallest is safe.
 */
export function rhoFor(fall: number, lag: number): number {
  return Math.max(fall / 2, FINITE_DELAY) / lag;
}
