import { galerkinMethod } from "@sizelab/galerkin";
import { assertTreats, type SteadySystem, steadySystemOf } from "@sizelab/method";
import { type Model, populationsOf } from "@sizelab/model";
import { attempt, type Complex, rounded } from "@sizelab/numerics";
import type { MethodChoice, VariedParameter } from "../branches/types.ts";
import { blockRoots } from "./blockRoots.ts";
import { cellsOf, rungsOf } from "./ladder.ts";
import { ascend } from "./resolve.ts";
import { searchWide } from "./search.ts";
import { isBeyondZero } from "./signs.ts";
import { WIDE } from "./tuning.ts";

/** Where a system keeps each population and each environment variable. */
interface Layout {
  readonly populations: readonly (readonly number[])[];
  readonly environment: readonly number[];
}

/** Found by asking the system for states in which only one thing is present, so that it serves any method. */
function layoutOf(model: Model, system: SteadySystem): Layout {
  const populations = populationsOf(model);
  const occupied = (present: number, conditions: Float64Array): number[] => {
    const parts = populations.map((population, p) => {
      const { edges } = population.model;
      const share = (size: number): number => (size - edges[0]) / (edges[edges.length - 1] - edges[0]);
      const total = Number(p === present);
      return { birthRate: total, total, cumulative: (size: number) => total * Math.min(1, Math.max(0, share(size))) };
    });
    const state = system.stateFrom({ ...parts[Math.max(0, present)], conditions, populations: parts });
    return [...state.keys()].filter((i) => state[i] !== 0);
  };
  const nothing = new Float64Array(model.conditionCount);
  return {
    populations: populations.map((_, p) => occupied(p, nothing)),
    environment: model.environment.map((_, k) => occupied(-1, nothing.with(k, 1))[0]),
  };
}

/** What a branch of steady states of the wider class may do, and which of its roots matter. */
export class WideRules {
  private readonly layout: Layout;

  constructor(model: Model, system: SteadySystem) {
    this.layout = layoutOf(model, system);
  }

  /** No population or rate is negative, and no environment variable is that could never have passed through zero. */
  isMeaningful(model: Model, system: SteadySystem, state: Float64Array): boolean {
    const observation = system.observe(state);
    if (!(observation.populations ?? [observation]).every(({ birthRate, total }) => birthRate >= 0 && total >= 0))
      return false;
    if (isBeyondZero(model, system, state, this.layout.environment)) return false;
    return attempt(() => system.inspect?.(state) ?? true) !== undefined;
  }

  /**
   * Of an absent population only the growth rate matters: cycles born of its other roots would have negative numbers half
   * the time. Undefined if all are present.
   */
  rootsThatMatter(system: SteadySystem, state: Float64Array): Complex[] | undefined {
    const absent = this.layout.populations.filter((indices) => indices.every((i) => state[i] === 0));
    if (absent.length === 0) return undefined;
    const { dimension } = system;
    const jacobian = new Float64Array(dimension * dimension);
    system.jacobian(state, jacobian);
    return blockRoots(jacobian, state, absent).mattering;
  }
}

/** Galerkin systems finer than one of this dimension, against which its bifurcations are measured. Two, for slow convergence is erratic. */
export function finerSystems(model: Model, dimension: number): ((moved: Model) => SteadySystem)[] {
  const cells = cellsOf(model);
  const own = Math.floor((dimension - model.environment.length) / cells);
  const most = Math.min(WIDE.ladder[WIDE.ladder.length - 1], Math.floor(WIDE.unknownsOfState / cells));
  const nodes = [1.5, 2].map((factor) => Math.min(most, Math.round(factor * Math.max(own, 12))));
  return [...new Set(nodes)]
    .filter((count) => count !== own)
    .map((count) => (moved) => steadySystemOf(galerkinMethod, moved, count));
}

/**
 * Completes a choice of method for a model of the wider class. Galerkin's resolution, if left open, is the lowest at
 * which the steady states at the ends and the middle of each range are resolved. `note` tells if there is none.
 */
export function resolvedChoice(
  model: Model,
  choice: MethodChoice,
  ranges: readonly VariedParameter[],
): MethodChoice & { note?: string } {
  const { method = model.wide && galerkinMethod, resolution } = choice;
  if (method && model.wide) assertTreats(method, model);
  if (!model.wide || !model.structure.autonomous || method !== galerkinMethod || resolution !== undefined)
    return { method, resolution };
  let nodes = 12;
  let error = 0;
  for (const { name, from, to } of ranges) {
    for (const value of [from, (from + to) / 2, to]) {
      attempt(() => {
        const moved = model.withParameters({ [name]: value });
        const rungs = rungsOf(moved, 1.5 * WIDE.unknownsOfCurve, nodes);
        const { nodes: finest, ascents } = ascend(moved, searchWide(moved).profiles, rungs, WIDE.resolvedCurve);
        // The change between the last two rungs is the error of the lower one.
        nodes = rungs[rungs.indexOf(finest) - 1];
        error = Math.max(error, ...ascents.map(({ change }) => change).filter(Number.isFinite));
      });
    }
  }
  const note = `The steady states are not resolved everywhere: at n = ${nodes} some may have a relative error of ${rounded(3 * error, 2)}. --n sets a higher resolution.`;
  return { method, resolution: nodes, ...(error > WIDE.resolvedCurve && { note }) };
}
