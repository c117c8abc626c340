import type { Model } from "@sizelab/model";
import { SolverError } from "@sizelab/numerics";
import { ConservedTotals } from "../conserved/totals.ts";
import { LIFE_TOLERANCE, SteadyEquations, type SteadyPoint } from "../equations.ts";
import { isPlainOde } from "../unknowns.ts";
import { stateAtBottleneck } from "./bottleneck.ts";
import { type Solution, separation } from "./descend.ts";
import { Pattern } from "./pattern.ts";
import { type Doubt, FOUNDING, MAX_STATES, PatternSearch, SAME_STATE } from "./patternSearch.ts";
import { patternsOf } from "./patterns.ts";
import { barrierTo, hasNegativeRates } from "./signs.ts";
import { startOf } from "./starts.ts";

export interface SearchOptions {
  /** Tries few starts and stops at about eight digits: enough to seed a continuation. @defaultValue false */
  readonly rough?: boolean;
  /** Hears of each place where a state must or may lie but was not found. Without it that is an error, unless `rough`. */
  onMissed?(error: SolverError): void;
  /** Hears what is being done, many times a second. */
  progress?(message: string): void;
}

export interface FoundState extends SteadyPoint {
  /** False for one that stands for a continuum. */
  readonly isolated: boolean;
}

/** How hard the search tries. All of it is empirical. */
const EFFORT = {
  /** Scattered starts for each free unknown of a pattern. In a full search they only supplement the curves. */
  starts: { rough: 2, populated: 4, empty: 12 },
  /** No more unknowns than this count towards the number of starts. */
  unknowns: { rough: 2, full: 6 },
  /** More patterns than this share out the starts that this many would get, and follow the curves of one species each. */
  patterns: 16,
  /** Scattered starts from which a curve is sought, where no known state leads to one. */
  curveStarts: 4,
};

/** A doubt this close to a state that was found, as a share of each unknown, is about that state. */
const EXPLAINED = 1e-3;

/**
 * The steady states of a model, empty ones first, found without a guess. If the model conserves a total, they are those
 * that have the total of the initial state.
 */
export function findSteadyStates(model: Model, options: SearchOptions = {}): FoundState[] {
  return searchSteadyStates(model, ConservedTotals.of(model), options);
}

/** {@link findSteadyStates} with the conserved totals already known. */
export function searchSteadyStates(
  model: Model,
  totals: ConservedTotals | undefined,
  options: SearchOptions,
): FoundState[] {
  const search = new Search(totals?.pin(model) ?? model, options);
  // In a plain ODE a variable need not be an amount, so only an invariant zero keeps it from being negative.
  const isReached = (point: SteadyPoint): boolean => {
    const barrier = barrierTo(model, point);
    return !barrier || (barrier === "confined" && isPlainOde(model) && !totals);
  };
  const narrowed = <Point extends SteadyPoint>(point: Point): Point =>
    totals ? { ...point, conditions: totals.narrow(point.conditions) } : point;
  const { states, doubts } = search.run((point) => isReached(narrowed(point)));
  // States that no run reaches are listed as they come. Their curves often end at poles, which is no cause for alarm.
  const grave = doubts.filter(({ kind, point }) => kind === "crowded" || !barrierTo(model, narrowed(point)));
  for (const message of new Set(grave.map(({ kind, point }) => messageOf(kind, model, point)))) {
    const error = new SolverError("steady-state-missing", message);
    if (!options.onMissed && !options.rough) throw error;
    options.onMissed?.(error);
  }
  return states.map(narrowed);
}

interface PlacedDoubt {
  readonly kind: Doubt["kind"];
  readonly point: SteadyPoint;
}

function messageOf(kind: Doubt["kind"], model: Model, { birthRate, conditions }: SteadyPoint): string {
  const values = model.environment.map((name, k) => `${name} = ${conditions[k].toPrecision(6)}`);
  const place = [...(birthRate > 0 ? [`b = ${birthRate.toPrecision(6)}`] : []), ...values].join(", ");
  if (kind === "crowded") return `There are at least ${MAX_STATES} steady states. Not all of them are listed.`;
  return kind === "unresolved"
    ? `A steady state lies near ${place}, but could not be resolved: the equations change sign there too steeply, or by a jump.`
    : `Steady states may be missing: the search could not go past ${place}, where the equations are too steep or too rough.`;
}

/** Goes through the patterns of zeros, those with more zeros first: their states are where further species enter. */
class Search {
  private readonly equations: SteadyEquations;
  private readonly exact: SteadyEquations;
  private readonly options: SearchOptions;
  /** Telling values of each environment variable. */
  private readonly anchors: number[][];
  /** Solutions of each pattern's own equations. One without a population need not be steady, if there is an influx. */
  private readonly bases: Float64Array[] = [];

  constructor(model: Model, options: SearchOptions) {
    this.equations = new SteadyEquations(model, { tolerance: LIFE_TOLERANCE.rough });
    this.exact = options.rough ? this.equations : new SteadyEquations(model);
    this.options = options;
    this.anchors = model.initial.environment.map((value) => [...new Set([value || 1, 1])]);
  }

  run(isReached: (point: SteadyPoint) => boolean): {
    states: FoundState[];
    doubts: PlacedDoubt[];
  } {
    const { equations, exact, anchors, bases } = this;
    const solutions: (Solution & { point: SteadyPoint })[] = [];
    const doubts: Doubt[] = [];
    const isKnown = (state: Float64Array, within: number): boolean =>
      solutions.some((other) => separation(other.state, state) < within);
    for (const populated of isPlainOde(equations.model) ? [false] : [false, true]) {
      const patterns = patternsOf(equations, populated).reverse();
      for (const [index, pattern] of patterns.entries()) {
        const finishing = exact === equations ? pattern : new Pattern(exact, pattern.free, pattern.factors);
        const stage = `Seeking steady states${populated ? " with a population" : ""}, part ${index + 1} of ${patterns.length}`;
        const search = this.searchPattern(pattern, finishing, patterns.length, stage);
        doubts.push(...search.doubts.filter((doubt) => !patterns.some((other) => belongsTo(other, doubt))));
        for (const solution of search.found) {
          const { state } = solution;
          const point = exact.pointAt(state);
          if (isKnown(state, SAME_STATE) || !isReached(point)) continue;
          bases.push(state);
          if (isSteady(finishing, state)) solutions.push({ ...solution, point });
        }
      }
      // What the environment does by itself is the best hint at its scale.
      for (const [k, values] of anchors.entries()) {
        const reached = solutions.map(({ state }) => state[k + 1]).filter((value) => value !== 0);
        anchors[k] = [...new Set([...reached, values[0]])];
      }
    }
    const left = doubts.flatMap(({ kind, state, pattern }): PlacedDoubt[] => {
      const point = { birthRate: state[0], conditions: equations.conditionsOf(state) };
      if (kind === "crowded") return [{ kind, point }];
      if (isKnown(state, EXPLAINED) || !isReached(point)) return [];
      const resolved = state[0] > 0 ? stateAtBottleneck(pattern, state) : undefined;
      if (resolved && !isKnown(resolved.state, SAME_STATE)) solutions.push({ ...resolved, singular: false });
      return resolved ? [] : [{ kind, point }];
    });
    return {
      states: solutions.sort(inOrder).map(({ point, singular }) => ({ ...point, isolated: !singular })),
      doubts: left,
    };
  }

  private searchPattern(pattern: Pattern, finishing: Pattern, patterns: number, stage: string): PatternSearch {
    const { rough, progress } = this.options;
    const { free } = pattern;
    const search = new PatternSearch(pattern, finishing);
    const tell = (): void => progress?.(`${stage}: ${search.found.length} found on ${search.curves} curves.`);
    const populated = free[0] === 0;
    const share = Math.min(1, EFFORT.patterns / patterns);
    const effort = EFFORT.starts[rough ? "rough" : populated ? "populated" : "empty"];
    const count = Math.max(
      1,
      Math.ceil(share * effort) * Math.min(free.length, EFFORT.unknowns[rough && populated ? "rough" : "full"]),
    );
    const starts = Array.from({ length: count }, (_, index) => startOf(pattern, this.anchors, index) ?? []).flat();
    const species = search.species.slice(0, share < 1 || rough ? 1 : undefined);
    const omitted = populated || share < 1 ? species : free.slice(0, rough ? 2 : undefined);
    const invasions = species.flatMap((j) =>
      this.bases.flatMap((base) => search.invasionOf(base, j) ?? []).map((start) => ({ start, j })),
    );

    for (const start of starts) {
      tell();
      search.descendFrom(start);
    }
    const isExpected = free.length > search.species.length && !populated;
    if (
      rough &&
      (search.found.length > 0 || !(isExpected || invasions.some(({ start, j }) => search.grows(start, j))))
    ) {
      return search;
    }
    for (const { start, j } of invasions) {
      tell();
      if (!search.follow(start, j, true) && search.found.length === 0 && search.grows(start, j)) {
        search.doubts.push({ kind: "unfinished", state: start, pattern });
      }
    }
    search.followThroughFound(omitted, tell);
    for (const j of search.found.length === 0 && (search.curves === 0 || isExpected) ? omitted : []) {
      tell();
      starts.slice(0, EFFORT.curveStarts).some((start) => search.follow(start, j));
    }
    search.followThroughFound(omitted, tell);
    return search;
  }
}

/**
 * Whether a doubt has drifted into a pattern with more zeros, which has its own search. Curves do so where variables vanish
 * only together, as the stages of a disease do: nothing keeps those away from zero.
 */
function belongsTo({ free }: Pattern, { kind, state, pattern }: Doubt): boolean {
  const gone = pattern.free.filter((j) => !free.includes(j));
  const isRoundOff = (j: number): boolean => !pattern.factors.has(j) && Math.abs(state[j]) < FOUNDING;
  return kind !== "crowded" && gone.length > 0 && gone.every(isRoundOff) && free.every((j) => pattern.free.includes(j));
}

/** Those with more zeros come first, and otherwise the order is that of the unknowns. */
function inOrder({ state: a }: Solution, { state: b }: Solution): number {
  const nonzero = (state: Float64Array): number => state.filter((value) => value !== 0).length;
  const j = a.findIndex((value, index) => value !== b[index]);
  return Math.sign(a[0]) - Math.sign(b[0]) || nonzero(a) - nonzero(b) || a[j] - b[j];
}

/** With newborns who never die or leave, numbers grow for ever. */
function isSteady(pattern: Pattern, state: Float64Array): boolean {
  const { equations } = pattern;
  if (!pattern.holdsAt(state)) return false;
  return state[0] === 0 || (equations.lifeAt(state).expectancy < Infinity && !hasNegativeRates(equations.life));
}
