/** Below this part of its peak, a variable that is fed from outside may be mostly round-off. Empirical. */
const FLOOR = 1e-5;
/** Numbers this small are about to underflow. */
const SMALLEST = 1e-280;

/**
 * The size against which one variable's error is measured, whatever its unit.
 *
 * A variable whose rate vanishes with it, like a resource that is grazed down, is held to its own size at any depth:
 * that keeps it positive, and times its recovery. Any other variable may pass through zero, so its scale has a floor.
 */
export class VariableScale {
  /** The largest size so far. */
  peak = 0;
  private readonly restsAtZero: () => boolean;

  /** `restsAtZero` tells whether the rate would now be zero if the variable were. It is asked only below the floor. */
  constructor(restsAtZero: () => boolean) {
    this.restsAtZero = restsAtZero;
  }

  /** Takes note of a value, and returns the least scale for the next step: zero if the variable has always been zero. */
  update(value: number): number {
    const size = Math.abs(value);
    this.peak = Math.max(this.peak, size);
    const floor = FLOOR * this.peak;
    return size < floor && size > 0 && this.restsAtZero() ? SMALLEST : floor;
  }
}
