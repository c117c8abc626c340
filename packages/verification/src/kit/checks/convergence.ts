import type { Method } from "@sizelab/analysis";
import type { Law, Measurement } from "../../core/check.ts";
import { describeOrder, estimateOrder, type OrderEstimate } from "../../order/estimateOrder.ts";
import type { Problem } from "../catalogue/problem.ts";

/** An error at a resolution, and what it cost. */
export interface Sample {
  readonly resolution: number;
  readonly error: number;
  readonly evaluations: number;
}

/** Below this, errors come from round-off and from the time steps' tightest tolerance. */
export const NOISE = 1e-11;
/** Over a short range of resolutions, a power this high cannot be told from geometric convergence. */
const AS_GOOD_AS_GEOMETRIC = 7;
/** A first-order method moves a point mass with an error of order 1/2. Half of that leaves room for errors that jump. */
const SLOWEST_ORDER = 0.25;
/** On a hard problem an error this small may be all that the finest resolutions have in common. */
const RESOLVED = 1e-6;

export function estimateOf(samples: readonly Sample[], floor = NOISE): OrderEstimate {
  return estimateOrder(
    samples.map(({ resolution }) => resolution),
    samples.map(({ error }) => error),
    { floor },
  );
}

/** The law for a problem's errors. `subject` says what they are errors of. */
export function convergenceLaw(id: string, subject: string, method: Method, { difficulty }: Problem): Law {
  const declared = method.order === "geometric" ? "faster than any power" : `with the declared order ${method.order}`;
  const laws: Record<Problem["difficulty"], Law> = {
    smooth: {
      id: `${id}/order`,
      law: `Order: on this smooth problem the error in ${subject} falls ${declared}.`,
      tolerance: 0.4,
      reason: "The measured value is the order that is missing. Under a half tells an order from the next one down.",
    },
    hard: {
      id: `${id}/convergence`,
      law: `Convergence: the solution is rough, so the order may be lost, but the error in ${subject} still falls.`,
      tolerance: 1,
      reason: `The measured value is the largest error at the finer resolutions, over what order ${SLOWEST_ORDER} would leave of the largest at the coarser ones.`,
    },
    cruel: {
      id: `${id}/bounded`,
      law: `Stability: the method need not resolve this problem, but the error in ${subject} stays bounded.`,
      tolerance: 10,
      reason: "An unresolved solution is off by about its own size. An unstable one is off by far more.",
    },
  };
  return laws[difficulty];
}

/** By how much the observed order falls short of the declared one. Errors that stall or grow show no order at all. */
function missingOrder(declared: Method["order"], { verdict, order = 0, lateOrder = 0 }: OrderEstimate): number {
  if (verdict === "exact" || verdict === "floor" || verdict === "geometric") return 0;
  const observed = verdict === "algebraic" ? Math.max(order, lateOrder) : Math.min(0, order);
  return Math.max(
    verdict === "algebraic" ? 0 : 1,
    (declared === "geometric" ? AS_GOOD_AS_GEOMETRIC : declared) - observed,
  );
}

/** Largest errors are compared, because single ones jump about as a corner falls nearer to a node or farther. */
function remainingShare(samples: readonly Sample[]): number {
  const third = Math.max(1, Math.floor(samples.length / 3));
  const largest = (part: readonly Sample[]): number => Math.max(...part.map(({ error }) => error));
  const late = samples.slice(-third);
  const allowed = largest(samples) * (samples[0].resolution / late[0].resolution) ** SLOWEST_ORDER;
  return largest(late) / Math.max(RESOLVED, allowed);
}

/** The measurement for {@link convergenceLaw}. */
export function measureConvergence(method: Method, problem: Problem, samples: readonly Sample[]): Measurement {
  const estimate = estimateOf(samples, problem.accuracy);
  const [first, last] = [samples[0], samples[samples.length - 1]];
  const measures: Record<Problem["difficulty"], () => number> = {
    smooth: () => missingOrder(method.order, estimate),
    hard: () => remainingShare(samples),
    cruel: () => last.error,
  };
  const at = ({ error, resolution }: Sample): string => `${error.toExponential(1)} at resolution ${resolution}`;
  return {
    measured: measures[problem.difficulty](),
    ...(estimate.verdict === "algebraic" && { order: estimate.order }),
    evaluations: samples.reduce((sum, { evaluations }) => sum + evaluations, 0),
    detail: `Observed: ${describeOrder(estimate)}. The error is ${[...new Set([first, last])].map(at).join(" and ")}.`,
  };
}

/** Measures at each resolution in turn, and stops once the error is down to `floor`. */
export function climb<Measured extends Sample>(
  resolutions: readonly number[],
  measure: (resolution: number) => Measured,
  floor = NOISE,
): Measured[] {
  const samples: Measured[] = [];
  for (const resolution of resolutions) {
    samples.push(measure(resolution));
    if (samples[samples.length - 1].error <= floor) break;
  }
  return samples;
}
