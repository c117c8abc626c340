import { solveSystem } from "@sizelab/continuation";
import { Galerkin, steadySystemOn } from "@sizelab/galerkin";
import type { Profile } from "@sizelab/method";
import { environmentAlone, type Model } from "@sizelab/model";
import { attempt, maxAbs, SolverError } from "@sizelab/numerics";
import { ConservedTotals, findSteadyStates } from "@sizelab/steadyStates";
import { Trajectory } from "../simulation/trajectory.ts";
import { admitInflux, fitnessOf, type Invasion, invade, passThrough, staysAtZero } from "./invasion.ts";
import { profileDistance, profileOn, rungsOf } from "./ladder.ts";
import { amountOf, partOf, RelaxedCommunity, type Species, solveAmong, speciesOf } from "./relaxed.ts";
import { isBeyondZero } from "./signs.ts";
import { WIDE } from "./tuning.ts";

/** Two states whose values agree to this are one. */
const SAME_STATE = 1e-6;
/** An invader whose R₀ is this close to 1 is neutral, as a copy of a resident is. Its curve would be a continuum of states. */
const NEUTRAL = 1e-9;
/** Enough time steps for several generations, as a rule. */
const RUN_STEPS = 400;

export interface WideSearch {
  readonly nodes: number;
  /** Emptier states first. */
  readonly profiles: Profile[];
  /** Where a state must lie that was not found. */
  readonly missed: SolverError[];
  /** False if there are too many species to try every community of them. */
  readonly exhaustive: boolean;
}

function environmentsOf(model: Model, missed: SolverError[]): Float64Array[] {
  if (model.environment.length === 0) return [new Float64Array(0)];
  const alone = environmentAlone(model);
  const states = findSteadyStates(alone, { onMissed: (error) => missed.push(error) });
  if (ConservedTotals.of(alone) || states.some(({ isolated }) => !isolated)) {
    const cause =
      "Without its populations the environment has a continuum of steady states, so the search has no start and a state may be missing.";
    missed.push(
      new SolverError("not-isolated", `${cause} If the model conserves a total, use that to eliminate one variable.`),
    );
  }
  return states.map(({ conditions }) => conditions);
}

/** The states of the environment by itself, in a system's unknowns. */
function emptyStates(system: Galerkin, environments: readonly Float64Array[]): Float64Array[] {
  return environments.map((conditions) => {
    const state = new Float64Array(system.dimension);
    state.set(conditions.subarray(0, system.environmentIndices.length), system.feedback.unknowns);
    return state;
  });
}

/** The lowest rung on which each population's R₀ has settled, in the empty states and under the initial conditions. */
function searchNodes(model: Model, environments: readonly Float64Array[]): number {
  const rungs = rungsOf(model, WIDE.unknownsOfCurve, 8);
  const fitnesses = (nodes: number): number[] => {
    const system = new Galerkin(model, nodes, true);
    const populations = speciesOf(system).filter(({ block }) => block);
    return emptyStates(system, [...environments, Float64Array.from(model.initial.environment)]).flatMap((state) =>
      populations.map((species) => attempt(() => fitnessOf(system, state, species)) ?? 0),
    );
  };
  let below = fitnesses(rungs[0]);
  for (const [i, nodes] of rungs.slice(1).entries()) {
    const above = fitnesses(nodes);
    if (above.every((value, k) => Math.abs(value - below[k]) <= WIDE.search * Math.max(1, value))) return rungs[i];
    if (nodes >= 32) return nodes;
    below = above;
  }
  return rungs[rungs.length - 1];
}

/**
 * The steady states of a model of the wider class, with no guess. They are reached from those of the environment alone:
 * in each state found, each absent population or environment variable is brought in along a curve.
 */
export function searchWide(model: Model, chosenNodes?: number): WideSearch {
  const missed: SolverError[] = [];
  const environments = environmentsOf(model, missed);
  const nodes = chosenNodes ?? searchNodes(model, environments);
  const system = new Galerkin(model, nodes, true);
  const all = speciesOf(system);
  const names = [...(model.wide?.populations.map(({ name }) => name || "the population") ?? []), ...model.environment];
  const absentFrom = (state: Float64Array): Species[] => all.filter((species) => maxAbs(partOf(state, species)) === 0);
  const isNegative = (state: Float64Array, species: Species): boolean =>
    amountOf(state, species) < 0 && (species.block !== undefined || staysAtZero(system, state, species));
  const found: { state: Float64Array; profile: Profile }[] = [];

  const keep = (state: Float64Array): void => {
    const profile = profileOn(system, state);
    if (all.some((species) => isNegative(state, species)) || !(profile.birthRate >= 0)) return;
    if (isBeyondZero(model, steadySystemOn(system), state, system.environmentIndices)) return;
    if (found.every((other) => profileDistance(profile, other.profile) > SAME_STATE)) found.push({ state, profile });
  };
  /** Newton's method among the species that have a positive amount, or for an environment variable any. */
  const tryFrom = (guess: Float64Array): void => {
    const present = all.filter(
      (species) => !isNegative(guess, species) && (!species.block || amountOf(guess, species) > 0),
    );
    const community = new RelaxedCommunity(system, present, {});
    const near = attempt(() => community.stateOf(solveSystem(community, community.unknownsOf(guess, 1))));
    const state = near && attempt(() => solveAmong(system, present, near));
    const count = found.length;
    const lasts = (species: Species): boolean =>
      amountOf(state as Float64Array, species) > 1e-12 * amountOf(guess, species);
    if (state && present.filter(({ block }) => block).every(lasts)) keep(state);
    if (state && found.length > count && found[count].profile.total > 0) passThrough(system, all, state).forEach(keep);
  };
  const record = ({ states, displaced, incomplete }: Invasion, name: string): void => {
    states.forEach(keep);
    if (displaced) tryFrom(displaced);
    if (!incomplete) return;
    const cause = `The curve of steady states along which ${name} comes in could not be followed to its end, so a state may be missing.`;
    missed.push(new SolverError("steady-state-unresolved", cause));
  };

  for (const state of emptyStates(system, environments)) {
    if (system.observe(0, state).birthRate > 0) record(admitInflux(system, all, state), "the influx");
    else keep(state);
  }
  const bases = found.length;
  const exhaustive =
    all.filter((species) => species.block || found.some(({ state }) => absentFrom(state).includes(species))).length <=
    WIDE.fewSpecies;
  const explore = (state: Float64Array, invaders: readonly Species[]): void => {
    for (const invader of invaders) {
      const fitness = attempt(() => fitnessOf(system, state, invader));
      if (fitness === undefined || (invader.block && Math.abs(fitness - 1) < NEUTRAL)) continue;
      record(invade(system, all, state, invader), names[all.indexOf(invader)]);
    }
  };
  let explored = 0;
  const exploreAll = (): void => {
    for (; explored < (exhaustive ? found.length : bases); explored++)
      explore(found[explored].state, absentFrom(found[explored].state));
  };
  exploreAll();
  // The model's own start, or a run from it, may come near a state that no invasion reaches, as when two populations
  // need each other, or the environment has no steady state without them.
  attempt(() => {
    const run = new Trajectory(system, system.initialState(), { tolerance: WIDE.search });
    tryFrom(run.state.slice());
    for (let steps = 1; steps <= RUN_STEPS && found.every(({ profile }) => profile.total === 0); steps++) {
      run.step(Number.MAX_SAFE_INTEGER);
      if (steps % (RUN_STEPS / 4) === 0) tryFrom(run.state.slice());
      if (run.time === Number.MAX_SAFE_INTEGER) break;
    }
  });
  exploreAll();
  // Among many species, the fittest invader enters the latest community until none can.
  for (let latest = found.length - 1, rounds = 0; !exhaustive && rounds < 4 * all.length; rounds++) {
    const { state } = found[latest];
    const ranked = absentFrom(state).map((species) => ({
      species,
      fitness: attempt(() => fitnessOf(system, state, species)) ?? 0,
    }));
    const count = found.length;
    for (const { species, fitness } of ranked.sort((a, b) => b.fitness - a.fitness)) {
      if (fitness > 1 && found.length === count) explore(state, [species]);
    }
    if (found.length === count) break;
    latest = found.length - 1;
  }
  const emptiness = ({ state, profile }: (typeof found)[number]): number =>
    absentFrom(state).length + (profile.total === 0 ? all.length : 0);
  found.sort((a, b) => emptiness(b) - emptiness(a) || a.profile.birthRate - b.profile.birthRate);
  return { nodes, profiles: found.map(({ profile }) => profile), missed, exhaustive };
}
