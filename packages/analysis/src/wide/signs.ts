import type { SteadySystem } from "@sizelab/method";
import type { Model } from "@sizelab/model";
import { attempt } from "@sizelab/numerics";

/** The populations are tried at these multiples of their numbers. Samples stand in for all states. */
const MULTIPLES = [1, 0, 1e3];

/**
 * Whether a state has a negative environment variable that no run takes below zero. It starts at zero or above, and its rate at
 * zero is never negative, as for a species or for a resource with an inflow. `places` says where the state has the environment.
 */
export function isBeyondZero(
  { initial }: Model,
  system: Pick<SteadySystem, "residual">,
  state: Float64Array,
  places: readonly number[],
): boolean {
  const rates = new Float64Array(state.length);
  const falls = (place: number, multiple: number, atStart: boolean): boolean => {
    const moved = state.map((value) => multiple * value);
    for (const [k, other] of places.entries()) moved[other] = atStart ? initial.environment[k] : state[other];
    const rate = attempt(() => {
      system.residual(moved.with(place, 0), rates);
      return rates[place];
    });
    return rate !== undefined && rate < 0;
  };
  return places.some(
    (place, k) =>
      state[place] < 0 &&
      initial.environment[k] >= 0 &&
      !MULTIPLES.some((multiple) => falls(place, multiple, false) || falls(place, multiple, true)),
  );
}
