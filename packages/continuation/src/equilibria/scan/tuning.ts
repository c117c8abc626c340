/**
 * The tuning of `scanCurve`. Lengths are in the coordinates of `Chart`, where 1 is a factor e in an unknown. Values
 * without a derivation are empirical, and the checks `steady/all-states-*` hold them.
 */
export const SCAN = {
  /** The longest step where anything bends. A rational function of degree k has no feature narrower than about 1/k. */
  step: 0.5,
  /** The longest step where the curve and the misfit follow powers of the unknowns. */
  straightStep: 8,
  /** The bend allowed in an ordinary step and in a longer one: the turn of the tangent, or of the misfit's graph. */
  bend: 0.5,
  straightBend: 0.1,
  /** A step this short may pass a corner of the curve or a jump of the misfit. */
  cornerStep: 2e-3,
  /** Two solutions closer than the square root of the noise cannot be told from a double one. */
  shortestStep: 1e-6,
  /** After a Newton step this small a point is good to about its square. A start has to show whether it is a solution. */
  converged: 1e-6,
  /** On the way along the curve, this share of the step will do. Where the misfit bends sharply, steps are short. */
  convergedPerStep: 0.02,
  convergedAtStart: 1e-8,
  /** A misfit below this share of its equation's terms has no sign. Residuals are taken to have nine digits. */
  noise: 1e-9,
  /** An unknown is measured on a linear scale below this share of the size at which it rivals other terms. */
  linearBelow: 0.03,
  /** The curve has ended when an unknown exceeds this. Its inverse is the width of an unknown of which nothing is known. */
  huge: 1e40,
  /**
   * An unknown has vanished at this share of its peak, or of its size where the curve last bent. Much further down,
   * formulas like √(1 + u) − 1 are round-off, and their zeros would pass for solutions.
   */
  vanished: 1e-8,
  /** A step with less bend than this follows a power law. */
  powerLaw: 1e-2,
  /**
   * A flat misfit, as where R₀ is zero, gives no warning of what lies ahead. Steps stay ordinary there, until the unknowns
   * are this factor past the last bend.
   */
  flatReach: 1e4,
  /** Limits on the work for one direction of a curve. */
  maxSteps: 3000,
  maxLeaps: 8,
  maxStates: 64,
} as const;
