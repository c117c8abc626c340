import { FIRST_ENVIRONMENT_RATE, type Model } from "@sizelab/model";
import { type Complex, complex, eigenvalues, rightmostFirst } from "@sizelab/numerics";

/** Two solvers' values for one root agree to within this part of its size. */
const SAME_ROOT = 1e-6;

/**
 * The roots of an empty state whose crossings mean something: those of the environment by itself, and the population's
 * growth rate, which is real. Its other roots do cross the axis, in pairs, but the cycles born there would have negative
 * numbers half the time.
 */
export function rootsThatMatter(model: Model, conditions: Float64Array, roots: readonly Complex[]): Complex[] {
  const count = model.environment.length;
  const width = 1 + model.conditionCount;
  const gradients = new Float64Array((FIRST_ENVIRONMENT_RATE + count) * width);
  model.populationGradients(0, conditions, gradients);
  const jacobian = new Float64Array(count * count).map(
    (_, at) => gradients[(FIRST_ENVIRONMENT_RATE + Math.floor(at / count)) * width + 1 + (at % count)],
  );
  const environment = eigenvalues(jacobian, count);
  const isOwn = (root: Complex): boolean =>
    environment.every((other) => complex.distance(root, other) > SAME_ROOT * complex.abs(other));
  const growthRate = roots.find((root) => root.im === 0 && isOwn(root));
  return [...environment, ...(growthRate ? [growthRate] : [])].sort(rightmostFirst);
}
