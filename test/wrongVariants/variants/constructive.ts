import type { WrongVariant } from "../variant.ts";

const PATHS = "packages/characteristics/src";
const RENEWAL = "packages/renewal/src/constructive";

export const variants: WrongVariant[] = [
  {
    id: "growth-at-present-size-in-region-i",
    mistake: "m in region I divides by growth at the present point, as one could read the misprint in Lemma 4.3 (ii).",
    file: `${PATHS}/sizeDistribution.ts`,
    find: "characteristics.rateAt(GROWTH, origin)",
    replace: "characteristics.rateAt(GROWTH, { time, size })",
    tasks: ["characteristics/remark-4-2-region-i"],
  },
  {
    id: "mortality-sign-in-cumulative",
    mistake: "The mortality integral in M has the wrong sign, as twice in the printed proof of Theorem 4.1.",
    file: `${PATHS}/sizeDistribution.ts`,
    find: "number * Math.exp(-end.hazard)",
    replace: "number * Math.exp(end.hazard)",
    tasks: ["characteristics/theorem-4-1-region-i"],
  },
  {
    id: "density-not-stretched",
    mistake: "m lacks the factor D₃X_S that maps intervals of size to intervals of size.",
    file: `${PATHS}/sizeDistribution.ts`,
    find: "origin.hazard + origin.logStretch",
    replace: "origin.hazard",
    tasks: ["characteristics/theorem-4-1-weak-form"],
  },
  {
    id: "survival-slope-without-jump",
    mistake: "The derivative of survival ignores that the time of crossing a jump in mortality moves.",
    file: `${PATHS}/pathEquations.ts`,
    find: "(this.mortality - mortality)",
    replace: "0",
    tasks: ["characteristics/derivatives"],
  },
  {
    id: "exit-by-round-off",
    mistake: "Whoever reaches x_max by round-off leaves, although growth is zero there.",
    file: `${PATHS}/pathFollower.ts`,
    find: "atEdge && !this.grows(this.time)",
    replace: "atEdge && !this.grows(this.time) && this.direction < 0",
    tasks: ["characteristics/density-overflows"],
  },
  {
    id: "renewal-offspring-too-high",
    mistake: "The direct solution's births to survivors are 0.1% too high.",
    file: `${RENEWAL}/transport.ts`,
    find: "influx[i] + offspring[i]",
    replace: "influx[i] + 1.001 * offspring[i]",
    tasks: ["renewal/equation"],
  },
  {
    id: "outflux-counts-the-dead",
    mistake: "The outflux includes those who died on the way to x_max.",
    file: `${RENEWAL}/transport.ts`,
    find: "addExit(end.time, number * survival, sums)",
    replace: "addExit(end.time, number, sums)",
    tasks: ["renewal/mass-balance"],
  },
  {
    id: "contraction-stops-early",
    mistake: "The contraction reports convergence whatever the iterate does.",
    file: `${RENEWAL}/windowSolver.ts`,
    find: "change: Math.max(...changes)",
    replace: "change: 0",
    tasks: ["renewal/contraction-closed-form"],
  },
  {
    id: "pseudo-inverse-without-survival",
    mistake: "The pseudo-inverse forgets that some of the past births have died.",
    file: `${RENEWAL}/history.ts`,
    find: "end.logStretch + end.hazard",
    replace: "end.logStretch",
    tasks: ["renewal/pseudo-inverse"],
  },
];
