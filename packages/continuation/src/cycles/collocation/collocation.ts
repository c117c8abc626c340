import { evenlySpaced, intervalOf, SolverError } from "@sizelab/numerics";
import { floquetOf } from "../floquet.ts";
import { newtonStep } from "../newtonStep.ts";
import { evaluationCost, type OrbitProblem } from "../problem.ts";
import { assertNotCollapsed, type Box, peaksOf, radiusOf, scaleOf } from "../scales.ts";
import {
  damping,
  type Guess,
  type Iterate,
  lengthIn,
  Metric,
  moved,
  type OrbitSolver,
  parameterOf,
  type Solution,
  segmentCount,
  timesOf,
  unitsOf,
  withoutAbsent,
} from "../solver.ts";
import type { Loop } from "../types.ts";
import { tameAbsent } from "./absent.ts";
import { Chart, chartFor } from "./chart.ts";
import { type Condensed, compareSlopes, condense } from "./condense.ts";
import { demandOf, equidistribute, isFineEnough, isWasteful, MESH } from "./mesh.ts";
import {
  boxOfNodes,
  emptyUnknowns,
  forEachNode,
  interpolant,
  resolvingTimes,
  TIMES_IN_INTERVAL,
} from "./polynomials.ts";
import { DEGREE } from "./radau.ts";
import { type Samples, samplesOf } from "./samples.ts";

/** All of it is empirical. */
const TUNING = {
  /** Newton's method has converged when its step is within this factor of the tolerance. The step is still taken. */
  closure: 10,
  /** It is given up after this many steps that were no shorter than the shortest before them. */
  mostSetbacks: 2,
  /** For solving an orbit again on a new mesh. */
  maxPasses: 10,
  mostRounds: 8,
  /** From the third round on, each asks for this many times the intervals that seem to be needed in the one before. */
  margin: 1.1,
  mostFirstIntervals: 1000,
  /** The unit of a logarithm, where its range is less. */
  logarithmicUnit: 2,
} as const;

/** Periodic orbits by Radau collocation on an adaptive mesh in time. Its segments are the intervals of the mesh. */
export class TimeCollocation implements OrbitSolver {
  readonly problem: OrbitProblem;
  readonly stride: number;
  readonly aimedError = 1e-2;
  readonly dimension: number;
  private readonly chart: Chart;

  constructor(problem: OrbitProblem, dimension: number, chart = new Chart()) {
    this.problem = problem;
    this.stride = DEGREE * dimension + 1;
    this.dimension = dimension;
    this.chart = chart;
  }

  firstCuts({ times, period }: Loop, logGrowth: number): number[] {
    const last = times.length - 1;
    const wanted = Math.max(MESH.fewestIntervals, Math.ceil(last / TIMES_IN_INTERVAL), Math.ceil(logGrowth));
    return evenlySpaced(0, last, Math.min(wanted, TUNING.mostFirstIntervals) + 1).map((position) => {
      const k = Math.floor(position);
      return k === last ? period : times[k] + (position - k) * (times[k + 1] - times[k]);
    });
  }

  cut(loop: Loop, times: readonly number[], parameter: number): Iterate {
    const n = this.dimension;
    const unknowns = emptyUnknowns(times, n, parameter);
    forEachNode(times, n, (time, place) => {
      const point = unknowns.subarray(place, place + n);
      loop.stateAt(time % loop.period, point);
      this.chart.enter(point);
    });
    return { unknowns, scale: this.measure(unknowns, loop.period).scale };
  }

  solve(guess: Guess, maxPasses: number): Solution {
    const { problem, chart, dimension: n } = this;
    const { scale, normal } = guess;
    const units = unitsOf(this, guess);
    const nodes = DEGREE * segmentCount(this, guess.unknowns);
    let { unknowns } = guess;
    let firstRadius: number | undefined;
    for (let count = 0, shortest = Infinity, setbacks = 0; count < maxPasses; count++) {
      const box = boxOfNodes(unknowns, n);
      const radius = radiusOf(box, scale);
      firstRadius ??= radius;
      assertNotCollapsed(radius, firstRadius, problem.tolerance);
      problem.evaluations += nodes;
      problem.work.spend(nodes * (4 * evaluationCost(n) + DEGREE ** 2 * n * n * (n / 2 + 1)));
      const parameter = parameterOf(unknowns);
      const samples = samplesOf(problem.withNeighbour(problem.family(parameter), parameter), chart, {
        unknowns,
        scale,
      });
      if (box.low.includes(0)) tameAbsent(samples, box, timesOf(this, unknowns));
      const condensed = condense(samples, unknowns, units, n);
      const step = newtonStep(condensed, normal);
      const length = lengthIn(units, step.change);
      const tolerance = problem.toleranceAt(radius);
      // Close to a branch point, or where a total is conserved, round-off in the residual still asks for long steps.
      const isSolved = condensed.residual < tolerance / nodes && !(length < shortest / 2);
      if (!isSolved) unknowns = moved(unknowns, withoutAbsent(this, step.change, box), damping(length));
      if (isSolved || length <= TUNING.closure * tolerance) {
        const tangent = withoutAbsent(this, step.tangent, box);
        return this.solutionOf(unknowns, samples, condensed, { tangent, orientation: step.orientation });
      }
      if (!(length < shortest) && ++setbacks > TUNING.mostSetbacks) break;
      shortest = Math.min(shortest, length);
    }
    throw new SolverError("cycle-not-converged", "Newton's method did not close the orbit.");
  }

  adapt(solution: Solution, finer = false): Solution {
    let current = solution;
    let solver: TimeCollocation = this;
    for (let round = 0; round < TUNING.mostRounds; round++) {
      const times = timesOf(solver, current.unknowns);
      const demand = current.demand.map((parts) => (finer && round === 0 ? 1.5 * Math.max(1, parts) : parts));
      const chart = round === 0 ? solver.chartAt(current) : solver.chart;
      if (isFineEnough(demand) && chart === solver.chart && (round > 0 || !isWasteful(demand, times))) return current;
      // The estimates of the error scatter, so among many intervals some would be too long in every round.
      const margin = TUNING.margin ** Math.max(0, round - 1);
      const mesh = equidistribute(
        demand.map((parts) => margin * parts),
        times,
      );
      if (mesh.length > MESH.mostIntervals) break;
      const next = new TimeCollocation(this.problem, this.dimension, chart);
      current = next.solve(next.transferred(current, solver, mesh), TUNING.maxPasses);
      solver = next;
    }
    throw new SolverError("cycle-unresolved", "No mesh in time was found that resolves the orbit.");
  }

  private chartAt({ unknowns, orbit }: Solution): Chart {
    const starts = Array.from({ length: segmentCount(this, unknowns) }, (_, k) => this.startOf(unknowns, k));
    return chartFor(this.problem.family(orbit.parameter), starts, this.chart);
  }

  /** A solution of another solver as a guess on a new mesh, to be corrected at right angles to the branch. */
  private transferred(solution: Solution, from: TimeCollocation, mesh: readonly number[]): Guess {
    const { dimension: n, stride } = this;
    const times = timesOf(from, solution.unknowns);
    const unknowns = emptyUnknowns(mesh, n, solution.orbit.parameter);
    const direction = new Float64Array(unknowns.length);
    const [pointAt, directionAt] = [solution.unknowns, solution.tangent].map((values) => interpolant(values, times));
    const [point, heading] = [new Float64Array(n), new Float64Array(n)];
    forEachNode(mesh, n, (time, place) => {
      pointAt(time, point);
      directionAt(time, heading);
      if (from.chart !== this.chart) this.chart.takeFrom(from.chart, point, heading);
      unknowns.set(point, place);
      direction.set(heading, place);
    });
    for (let k = 0; k + 1 < mesh.length; k++) {
      direction[k * stride + n] = solution.tangent[intervalOf(times, (mesh[k] + mesh[k + 1]) / 2) * stride + n];
    }
    direction[direction.length - 1] = parameterOf(solution.tangent);
    const iterate = { unknowns, scale: this.measure(unknowns, solution.orbit.period).scale };
    return { ...iterate, normal: new Metric(this, iterate).normal(direction) };
  }

  /** In the field's own coordinates. */
  private startOf(unknowns: Float64Array, interval: number): Float64Array {
    const state = unknowns.slice(interval * this.stride, interval * this.stride + this.dimension);
    this.chart.leave(state);
    return state;
  }

  private measure(unknowns: Float64Array, period: number): { box: Box; scale: Float64Array; radius: number } {
    const { chart } = this;
    const inChart = boxOfNodes(unknowns, this.dimension);
    const box = { low: inChart.low.slice(), high: inChart.high.slice() };
    chart.leave(box.low);
    chart.leave(box.high);
    const scale = scaleOf(this.problem.family(parameterOf(unknowns)), peaksOf(box), this.startOf(unknowns, 0), period);
    for (const i of chart.logarithms)
      scale[i] = Math.max(TUNING.logarithmicUnit, (inChart.high[i] - inChart.low[i]) / 2);
    return { box, scale, radius: radiusOf(inChart, scale) };
  }

  private solutionOf(
    unknowns: Float64Array,
    samples: Samples,
    { units, durations, responses }: Condensed,
    { tangent, orientation }: Pick<Solution, "tangent" | "orientation">,
  ): Solution {
    const { chart } = this;
    const mesh = timesOf(this, unknowns);
    const period = mesh[mesh.length - 1];
    const pointAt = interpolant(unknowns, mesh);
    const stateAt: Loop["stateAt"] = (time, out) => {
      pointAt(time, out);
      chart.leave(out);
    };
    const loop = { period, times: resolvingTimes(mesh), stateAt };
    const { velocities, errors } = compareSlopes(unknowns, units, durations, this.dimension);
    const derivatives = { units, durations, velocities, responses };
    const orbit = { ...loop, ...floquetOf(derivatives), parameter: parameterOf(unknowns) };
    const size = this.measure(unknowns, period);
    const errorUnits = size.scale.map((unit, i) => (chart.logarithms.includes(i) ? 1 : unit));
    const demand = demandOf(samples, [...durations], errors, errorUnits, this.problem.toleranceAt(size.radius));
    return { solver: this, unknowns, ...size, orbit, derivatives, tangent, orientation, demand };
  }
}
