import type { WrongVariant } from "../variant.ts";

const folder = "packages/continuation/src/cycles";

export const variants: WrongVariant[] = [
  {
    id: "mesh-ignores-modes",
    mistake: "The mesh in time resolves the orbit, but not the modes that its multipliers come from.",
    file: `${folder}/collocation/mesh.ts`,
    find: "return (duration * Math.max(fastestOf(roots[k]), beside)) / reach;",
    replace: "return 0;",
    tasks: ["cycles/stiff"],
  },
  {
    id: "collocation-jacobian-transposed",
    mistake: "The collocation equations in time are linearised with the transpose of the Jacobian.",
    file: `${folder}/collocation/samples.ts`,
    find: "= jacobian[i * n + j]",
    replace: "= jacobian[j * n + i]",
    tasks: ["cycles/stiff"],
  },
];
