import type { WrongVariant } from "../variant.ts";

const folder = "packages/continuation/src/cycles";

export const variants: WrongVariant[] = [
  {
    id: "variational-jacobian-too-large",
    mistake: "The variational equations take a Jacobian that is 0.005% too large.",
    file: `${folder}/shooting/linearFlow.ts`,
    find: "out[at] = wa * a[at] + wb * b[at] + wc * c[at] + wd * d[at];",
    replace: "out[at] = 1.00005 * (wa * a[at] + wb * b[at] + wc * c[at] + wd * d[at]);",
    tasks: ["cycles/many-unknowns"],
  },
  {
    id: "arcs-multiplied-backwards",
    mistake: "The derivatives of the arcs are multiplied in the wrong order.",
    file: `${folder}/floquet.ts`,
    find: "const factor = k * n * n;",
    replace: "const factor = (count - 1 - k) * n * n;",
    tasks: ["cycles/stuart-landau"],
  },
  {
    id: "criticality-flipped",
    mistake: "Supercritical and subcritical Hopf points are swapped.",
    file: `${folder}/orbits.ts`,
    find: "complex.abs(telling.nontrivial[rank]) < 1",
    replace: "complex.abs(telling.nontrivial[rank]) > 1",
    tasks: ["cycles/stuart-landau"],
  },
  {
    id: "every-crossing-a-fold",
    mistake: "A multiplier that passes through 1 is called a fold of cycles, whether or not the branch turns.",
    file: `${folder}/branch/bifurcations.ts`,
    find: '? "cycle-branch" : "cycle-fold";',
    replace: '? "cycle-fold" : "cycle-fold";',
    tasks: ["cycles/branch-point"],
  },
  {
    id: "jump-left-out-of-multipliers",
    mistake: "The variational equations are trusted across a jump of the right-hand side.",
    file: `${folder}/shooting/sensitivity.ts`,
    find: "if (defect <= MISSED_JUMP) return variational;",
    replace: "if (defect >= 0) return variational;",
    tasks: ["cycles/jump"],
  },
  {
    id: "kinks-ignored",
    mistake: "The variational equations step across the kinks of max(0, g).",
    file: `${folder}/shooting/sensitivity.ts`,
    find: "for (const stop of [...arc.kinks, duration]) {",
    replace: "for (const stop of [duration]) {",
    tasks: ["cycles/daphnia-xmax-5-5"],
  },
];
