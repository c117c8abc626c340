import type { Observation, OdeSystem, PopulationProfile, Profile } from "@sizelab/method";
import { FIRST_ENVIRONMENT_RATE, GROWTH, INFLUX, inspectIndividuals, type Model } from "@sizelab/model";
import { InputError } from "@sizelab/numerics";
import type { Block } from "./block.ts";
import { cumulativeOf, initialNumbers, numbersOf } from "./distribution.ts";
import { elementOf } from "./element.ts";
import { Feedback } from "./feedback.ts";
import { Jacobian } from "./jacobian.ts";
import { addInflux, addTerms } from "./weakForm.ts";

/** Beyond these, dense matrices take minutes and round-off in the derivatives outweighs any gain. */
const MAX_NODES = 200;
const MAX_UNKNOWNS = 2000;

/**
 * The discontinuous Galerkin method in size, with the upwind flux (Hesthaven and Warburton, Nodal Discontinuous Galerkin
 * Methods, 2008). The state holds the numbers at the nodes, population by population, and then the environment.
 */
export class Galerkin implements OdeSystem {
  readonly dimension: number;
  readonly environmentIndices: readonly number[];
  readonly switches: OdeSystem["switches"];
  readonly feedback: Feedback;
  private linearisation: Jacobian | undefined = undefined;

  /** A `steady` system continues clipped rates where nobody lives. It has the model's steady states, but not its runs. */
  constructor(model: Model, nodes: number, steady = false) {
    if (!Number.isInteger(nodes) || nodes < 2 || nodes > MAX_NODES) {
      const wanted = `a whole number of nodes from 2 to ${MAX_NODES}`;
      throw new InputError("bad-resolution", `The Galerkin method needs ${wanted}, not ${nodes}.`);
    }
    const feedback = new Feedback(model, elementOf(nodes), steady);
    const { unknowns, blocks } = feedback;
    if (unknowns > MAX_UNKNOWNS) {
      throw new InputError(
        "limit",
        `${nodes} nodes give ${unknowns} unknowns for this model. The limit is ${MAX_UNKNOWNS}.`,
      );
    }
    feedback.couple();
    this.feedback = feedback;
    this.dimension = unknowns + model.environment.length;
    this.environmentIndices = model.environment.map((_, k) => unknowns + k);
    const count = blocks.reduce((sum, block) => sum + switchCountOf(block), 0);
    this.switches = { count, evaluate: (state, out) => this.evaluateSwitches(state, out) };
  }

  retarget(model: Model): void {
    this.feedback.retarget(model);
  }

  initialState(): Float64Array {
    const { model } = this.feedback;
    return this.stateOf(model.initial.environment, ({ mesh, population }) =>
      initialNumbers(mesh, population.model.initial),
    );
  }

  stateFrom(profile: Profile): Float64Array {
    if (this.feedback.blocks.length > 1 && profile.populations?.length !== this.feedback.blocks.length) {
      throw new InputError(
        "bad-profile",
        "A profile of several populations has to give each of them in `populations`.",
      );
    }
    return this.stateOf(profile.conditions, ({ mesh }, p) =>
      numbersOf(mesh, (size) => (profile.populations?.[p] ?? profile).cumulative(size)),
    );
  }

  rightHandSide(time: number, state: Float64Array, out: Float64Array): void {
    const { blocks, unknowns } = this.feedback;
    this.feedback.update(time, state, false);
    for (let i = 0; i < unknowns; i++) out[i] = 0;
    for (const block of blocks) {
      addTerms(block, 0, 0, block.amounts.length, out, block.offset);
      addInflux(block, 0, block.populationRates[INFLUX], 0, out, block.offset);
    }
    for (let i = unknowns; i < this.dimension; i++)
      out[i] = blocks[0].populationRates[FIRST_ENVIRONMENT_RATE + i - unknowns];
  }

  jacobian(time: number, state: Float64Array, out: Float64Array): void {
    this.linearisation ??= new Jacobian(this.feedback, this.dimension);
    this.linearisation.evaluate(time, state, out);
  }

  observe(time: number, state: Float64Array): Observation {
    const { blocks, inputs, model, parts, unknowns } = this.feedback;
    this.feedback.update(time, state, false);
    let birthRate = 0;
    let total = 0;
    for (const block of blocks) birthRate += block.birthRate();
    for (let i = 0; i < unknowns; i++) total += state[i];
    const conditions = inputs.slice(0, model.conditionCount);
    if (!parts.keys.includes("populations")) return { conditions, birthRate, total };
    return { conditions, birthRate, total, populations: blocks.map((block) => profileOf(block, state)) };
  }

  cumulative(_time: number, state: Float64Array, size: number): number {
    return this.feedback.blocks.reduce(
      (sum, { mesh, offset }) => sum + cumulativeOf(mesh, state.subarray(offset), size),
      0,
    );
  }

  inspect(time: number, state: Float64Array): void {
    const { blocks, inputs, model } = this.feedback;
    if (!model.wide) return;
    this.feedback.update(time, state, false);
    for (const block of blocks) inspectIndividuals(block.population, time, block.individuals(inputs));
  }

  private stateOf(
    environment: ArrayLike<number>,
    numbers: (block: Block, index: number) => Float64Array,
  ): Float64Array {
    const state = new Float64Array(this.dimension);
    for (const [p, block] of this.feedback.blocks.entries()) state.set(numbers(block, p), block.offset);
    for (const [k, index] of this.environmentIndices.entries()) state[index] = environment[k];
    return state;
  }

  /** The right-hand side has a kink where one in a rate passes a point, and where the flow over an edge turns round. */
  private evaluateSwitches(state: Float64Array, out: Float64Array): void {
    const { blocks, inputs } = this.feedback;
    this.feedback.update(0, state, false);
    let at = 0;
    for (const { population, mesh, table } of blocks) {
      const { model } = population;
      const values = new Float64Array(model.structure.switchCount);
      for (let point = 0; point < mesh.sizes.length; point++) {
        table.localise(point, inputs);
        model.switches(table.pieces[Math.floor(point / mesh.stride)], mesh.sizes[point], 0, inputs, values);
        for (let s = 0; s < values.length; s++) out[at++] = values[s];
        if (population.shrinks && (point + 1) % mesh.stride < 2) out[at++] = table.at(GROWTH, 0, point);
      }
    }
  }
}

function switchCountOf({ population, mesh }: Block): number {
  return population.model.structure.switchCount * mesh.sizes.length + (population.shrinks ? 2 * mesh.cells : 0);
}

/** It outlives the state, and any move of the mesh. */
function profileOf(block: Block, state: Float64Array): PopulationProfile {
  const numbers = state.slice(block.offset, block.offset + block.mesh.unknowns);
  const cells = { element: block.mesh.element, edges: [...block.mesh.edges] };
  return {
    birthRate: block.birthRate(),
    total: numbers.reduce((sum, number) => sum + number, 0),
    cumulative: (size) => cumulativeOf(cells, numbers, size),
  };
}
