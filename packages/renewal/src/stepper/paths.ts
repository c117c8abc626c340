import { GROWTH, MORTALITY } from "@sizelab/model";
import { maxAbs } from "@sizelab/numerics";
import type { Compartment } from "./compartment.ts";
import { integrateAll, integrated, multiply } from "./kernels.ts";
import { defectError } from "./scheme.ts";
import { NOBODY, type Yardstick } from "./yardstick.ts";

/** A step may add this many tolerances to a panel's roughness, so that panels are split before steps are cut. */
const MOST_DEFORMATION = 3;

/**
 * The characteristics of one compartment over a step, given the rates along them: the size X_S by integrating growth,
 * and the survival F_S by integrating mortality. Errors and changes are relative to the yardstick.
 */
export class Paths {
  private readonly compartment: Compartment;
  /** The compartment below. The first has none. */
  private readonly donor: Compartment | undefined;
  private readonly yardstick: Yardstick;
  /** The sizes and densities at the end of the step, one iteration ago. */
  private lastSizes = new Float64Array(0);
  private lastDensities = new Float64Array(0);
  /** For each panel, how much an error in size counts. */
  private sizeWeights = new Float64Array(0);
  private readonly enteringGrowth: Float64Array;
  private readonly enteringMortality: Float64Array;
  private readonly enteringSurvival: Float64Array;
  /** For each entering node at each stage: its gain in size, its hazard, and its density if none had died. */
  private readonly grown: Float64Array;
  private readonly hazards: Float64Array;
  private readonly entered: Float64Array;

  constructor(compartment: Compartment, donor: Compartment | undefined, yardstick: Yardstick) {
    const { scheme, points, mortalityVaries } = compartment;
    this.compartment = compartment;
    this.donor = donor;
    this.yardstick = yardstick;
    this.enteringGrowth = new Float64Array(scheme.stages * points);
    this.enteringMortality = new Float64Array(scheme.stages * (mortalityVaries ? points : 1));
    this.enteringSurvival = new Float64Array(points);
    [this.grown, this.hazards, this.entered] = [0, 1, 2].map(() => new Float64Array(scheme.stages * points));
  }

  /** The first guess: every rate stays as it is at the start. */
  predict(): void {
    const { compartment, yardstick } = this;
    const { rates, block, capacity, points, sizes } = compartment;
    if (this.lastSizes.length !== capacity) {
      [this.lastSizes, this.lastDensities, this.sizeWeights] = [0, 1, 2].map(() => new Float64Array(capacity));
    }
    for (let at = block; at < rates.length; at += block) rates.copyWithin(at, 0, (MORTALITY + 1) * capacity);
    compartment.inflow.fill(compartment.inflow[0]);
    for (let panel = 0; panel < compartment.count; panel++) {
      this.sizeWeights[panel] = yardstick.share(compartment, panel) / yardstick.size(sizes[0][panel * points]);
    }
  }

  /** Moves all stages to where the rates take them, and returns how much that changed the end of the step. */
  advance(step: number): number {
    const { compartment } = this;
    const { stages } = compartment.scheme;
    for (let stage = 1; stage <= stages; stage++) this.advanceResidents(stage, step);
    this.advanceEntrants(step);
    for (let stage = 1; stage <= stages; stage++) {
      compartment.totals[stage] = compartment.countNumbers(stage, 0, compartment.count + 1);
    }
    return this.change();
  }

  /** The nodes' errors are added as squares, since those from kinks in a rate have no common sign. */
  error(step: number): number {
    const { compartment, sizeWeights } = this;
    const { scheme, rates, block, capacity, points, count, high, references } = compartment;
    const { weights } = scheme.rule;
    const sizes = compartment.sizes[scheme.stages];
    const uniformHazard = defectError(scheme, rates, MORTALITY * capacity, block);
    let sum = 0;
    for (let panel = 0, k = 0; panel <= count; panel++) {
      const numbers = compartment.numbers[panel < count ? 0 : scheme.stages];
      const mayOverhang = panel === 0 && compartment.gate === "open";
      for (let j = 0; j < points; j++, k++) {
        const overshoot = mayOverhang ? 0 : Math.max(0, sizes[k] - high);
        const size = step * defectError(scheme, rates, GROWTH * capacity + k, block) + overshoot;
        const hazard = compartment.mortalityVaries
          ? defectError(scheme, rates, MORTALITY * capacity + k, block)
          : uniformHazard;
        sum +=
          (weights[j] * sizeWeights[panel] * size + (Math.abs(numbers[k]) * step * hazard) / references[panel]) ** 2;
      }
    }
    return Math.max(Math.sqrt(sum) + this.enteringError(step), this.deformation() / MOST_DEFORMATION);
  }

  /** The most by which the step has made a panel rougher. Splitting it afterwards could not undo that. */
  private deformation(): number {
    const { scheme, sizes, densities, points, count, references, mortalityVaries } = this.compartment;
    const { rule, stages } = scheme;
    let worst = 0;
    for (let panel = 0, start = 0; panel < count; panel++, start += points) {
      const inSize = rule.tail(sizes[stages], start) - rule.tail(sizes[0], start);
      const inNumber = mortalityVaries ? rule.tail(densities[stages], start) - rule.tail(densities[0], start) : 0;
      worst = Math.max(worst, inSize * this.sizeWeights[panel], inNumber / references[panel]);
    }
    return worst;
  }

  private advanceResidents(stage: number, step: number): void {
    const { compartment } = this;
    const residents = compartment.count * compartment.points;
    const start = compartment.densities[0];
    const densities = compartment.densities[stage];
    integrateAll(compartment, GROWTH, stage, step, compartment.sizes[0], compartment.sizes[stage]);
    if (compartment.mortalityVaries) {
      integrateAll(compartment, MORTALITY, stage, step, densities.fill(0), densities);
      for (let k = 0; k < residents; k++) densities[k] = start[k] * Math.exp(-densities[k]);
      return;
    }
    const survival = Math.exp(-step * integrated(compartment, MORTALITY, stage, 0));
    for (let k = 0; k < residents; k++) densities[k] = start[k] * survival;
  }

  private advanceEntrants(step: number): void {
    const { compartment, enteringGrowth, enteringMortality, grown, hazards, entered } = this;
    const { scheme, points, count, inflow, low, mortalityVaries } = compartment;
    const flux = maxAbs(inflow);
    // With nobody entering, the nodes stay at the edge, where their rates are sure to be defined.
    const length = flux === 0 ? 0 : step;
    this.gather(GROWTH, points, enteringGrowth);
    this.gather(MORTALITY, mortalityVaries ? points : 1, enteringMortality);
    multiply(length, scheme.entryPaths, enteringGrowth, grown);
    multiply(length, mortalityVaries ? scheme.entryPaths : scheme.entryAges, enteringMortality, hazards);
    multiply(length, scheme.entryNumbers, inflow, entered);
    for (let stage = 1, row = 0; stage <= scheme.stages; stage++) {
      const sizes = compartment.sizes[stage];
      const densities = compartment.densities[stage];
      for (let j = 0, k = count * points; j < points; j++, k++, row++) {
        this.enteringSurvival[j] = Math.exp(-hazards[row]);
        sizes[k] = low + grown[row];
        densities[k] = entered[row] * this.enteringSurvival[j];
      }
    }
    this.weighEntrants(flux, step);
  }

  private weighEntrants(flux: number, step: number): void {
    const { compartment, yardstick } = this;
    const { scheme, points, count } = compartment;
    // With the births of a whole typical step among them, the reference is not zero when births begin from nothing.
    const reference = this.donor?.references[0] ?? yardstick.number + flux * Math.max(step, yardstick.time);
    compartment.references[count] = Math.max(reference, NOBODY);
    const share = Math.min(1, Math.max(yardstick.leastShare, (flux * step) / compartment.references[count]));
    this.sizeWeights[count] = flux === 0 ? 0 : share / yardstick.size(compartment.sizes[scheme.stages][count * points]);
  }

  /** One rate at the first `width` entering nodes of every stage, side by side. */
  private gather(rate: number, width: number, out: Float64Array): void {
    const { rates, block, capacity, count, points } = this.compartment;
    for (let row = 0, at = block + rate * capacity + count * points; row < out.length; row += width, at += block) {
      for (let j = 0; j < width; j++) out[row + j] = rates[at + j];
    }
  }

  private change(): number {
    const { compartment, lastSizes, lastDensities } = this;
    const { stages, rule } = compartment.scheme;
    const sizes = compartment.sizes[stages];
    const densities = compartment.densities[stages];
    let sum = 0;
    for (let panel = 0, k = 0; panel <= compartment.count; panel++) {
      let inSize = 0;
      let inNumber = 0;
      for (let j = 0; j < rule.points; j++, k++) {
        inSize += rule.weights[j] * Math.abs(sizes[k] - lastSizes[k]);
        inNumber += rule.weights[j] * Math.abs(densities[k] - lastDensities[k]);
        lastSizes[k] = sizes[k];
        lastDensities[k] = densities[k];
      }
      sum += inSize * this.sizeWeights[panel] + inNumber / compartment.references[panel];
    }
    return sum;
  }

  /** How badly the step resolves the inflow, and the entering panel its own sizes and survival. */
  private enteringError(step: number): number {
    const { compartment } = this;
    const { scheme, count, points, inflow } = compartment;
    const { rule } = scheme;
    const sizes = compartment.sizes[scheme.stages];
    const start = count * points;
    // The number that comes from the piece below is exact. An error in its timing only shifts it along the panel.
    const harm = this.donor ? Math.min(1, rule.spread(sizes, start) / this.yardstick.size(sizes[start])) : 1;
    const misplaced = harm * defectError(scheme, inflow) + maxAbs(inflow) * rule.tail(this.enteringSurvival, 0);
    return (step * misplaced) / compartment.references[count] + this.sizeWeights[count] * rule.tail(sizes, start);
  }
}
