import { SolverError } from "../errors.ts";
import { gaussLegendre } from "./rules.ts";

export interface IntegrateOptions {
  /** Relative to ∫|f|. @defaultValue 1e-12 */
  readonly relative?: number;
  /** @defaultValue 0 */
  readonly absolute?: number;
}

interface Panel {
  readonly from: number;
  readonly to: number;
  readonly left: number;
  readonly right: number;
  readonly error: number;
}

const RULE = gaussLegendre(8);
const MAX_PANELS = 2000;

/**
 * ∫ f from `from` to `to`, by Gauss panels: the one with the largest error is halved until the sum is accurate. The
 * ends are never evaluated. Split the integral at known jumps. Throws a `SolverError` if it does not converge.
 */
export function integrate(f: (x: number) => number, from: number, to: number, options: IntegrateOptions = {}): number {
  if (from === to) return 0;
  const { relative = 1e-12, absolute = 0 } = options;
  let magnitude = 0;
  const gauss = (a: number, b: number): number => {
    let sum = 0;
    let size = 0;
    for (let j = 0; j < RULE.nodes.length; j++) {
      const term = RULE.weights[j] * f((a + b) / 2 + ((b - a) / 2) * RULE.nodes[j]);
      sum += term;
      size += Math.abs(term);
    }
    magnitude = Math.max(magnitude, (size * Math.abs(b - a)) / 2);
    return (sum * (b - a)) / 2;
  };
  const panel = (a: number, b: number, coarse: number): Panel => {
    const left = gauss(a, (a + b) / 2);
    const right = gauss((a + b) / 2, b);
    return { from: a, to: b, left, right, error: Math.abs(left + right - coarse) };
  };

  const panels = [panel(from, to, gauss(from, to))];
  while (panels.length < MAX_PANELS) {
    let sum = 0;
    let error = 0;
    let worst = 0;
    for (let i = 0; i < panels.length; i++) {
      sum += panels[i].left + panels[i].right;
      error += panels[i].error;
      if (panels[i].error > panels[worst].error) worst = i;
    }
    if (!Number.isFinite(error)) {
      throw new SolverError("integrand-not-finite", `The integrand is not finite between ${from} and ${to}.`);
    }
    if (error <= absolute + relative * Math.max(magnitude, Math.abs(sum))) return sum;
    const { from: a, to: b, left, right } = panels[worst];
    panels[worst] = panel(a, (a + b) / 2, left);
    panels.push(panel((a + b) / 2, b, right));
  }
  throw new SolverError("integral-not-converged", `The integral from ${from} to ${to} did not converge.`);
}
