import type { WrongVariant } from "../variant.ts";

const STEADY = "packages/steadyStates/src";
const MATRIX = `${STEADY}/linear/characteristicMatrix.ts`;

export const variants: WrongVariant[] = [
  {
    id: "steady-births-too-high",
    mistake: "The steady birth equation counts 0.1% too many offspring.",
    file: `${STEADY}/equations.ts`,
    find: "this.life.yields[0] - 1",
    replace: "1.001 * this.life.yields[0] - 1",
    tasks: ["steady/daphnia"],
  },
  {
    id: "maturation-term-dropped",
    mistake: "Δ lacks the term for a weight that jumps at a break, such as fertility at maturation.",
    file: MATRIX,
    find: "(after ? coupling.weight(i, after, 0) : 0) - coupling.weight(i, before, END)",
    replace: "0",
    tasks: ["steady/closed-form-characteristic"],
  },
  {
    id: "growth-ratio-dropped",
    mistake: "The size perturbation is not rescaled where growth jumps.",
    file: MATRIX,
    find: "after ? after.table[GROWTH] / before.table[END] : 1",
    replace: "1",
    tasks: ["steady/jacobian"],
  },
  {
    id: "mortality-jump-flipped",
    mistake: "The hazard gained by crossing a break early has the wrong sign.",
    file: MATRIX,
    find: "(after?.table[mortality] ?? 0) - before.table[mortality + END]",
    replace: "before.table[mortality + END] - (after?.table[mortality] ?? 0)",
    tasks: ["steady/jacobian"],
  },
  {
    id: "outflux-timing-dropped",
    mistake: "Δ ignores that larger individuals leave earlier, which no steady state shows.",
    file: MATRIX,
    find: "this.addOutflux(panels[count - 1], lambda)",
    replace: "this.addOutflux(panels[count - 1], complex.of(0))",
    tasks: ["steady/stem-cell-hopf-roots"],
  },
  {
    id: "size-dependent-hazard-forgotten",
    mistake: "The hazard caused by a difference in size is not carried from one panel to the next.",
    file: MATRIX,
    find: "linear.hazardPerSize * carried[part]",
    replace: "0",
    tasks: ["steady/jacobian"],
  },
  {
    id: "contour-too-short",
    mistake: "The bound that closes the contour is a quarter of what it should be, so fast roots go uncounted.",
    file: `${STEADY}/linear/lagBound.ts`,
    find: "const SAFETY = 1.1;",
    replace: "const SAFETY = 0.25;",
    tasks: ["steady/root-count"],
  },
  {
    id: "density-without-growth",
    mistake: "The steady size density lacks the factor 1/g.",
    file: `${STEADY}/steadyState.ts`,
    find: "(this.birthRate * survival) / growth",
    replace: "this.birthRate * survival",
    tasks: ["steady/closed-form-distributions"],
  },
];
