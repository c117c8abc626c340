import { GROWTH, type Model } from "@sizelab/model";
import type { Compartment } from "./compartment.ts";
import { type Remesher, SAME_SIZE } from "./remesh.ts";
import type { Yardstick } from "./yardstick.ts";

/** A panel may cross once its sizes fall everywhere at this part of their mean slope. Else its flux is near singular. */
const LEAST_SLOPE = 0.05;
/** An irregular panel is straightened, not split, when its width counts for fewer tolerances than this. Empirical. */
const STRAIGHTEN_BELOW = 10;

/** Decides, between steps, what happens at each upper edge. */
export class Gates {
  private readonly model: Model;
  private readonly compartments: readonly Compartment[];
  private readonly yardstick: Yardstick;
  private readonly remesher: Remesher;
  private readonly rates: Float64Array;

  constructor(model: Model, compartments: readonly Compartment[], yardstick: Yardstick, remesher: Remesher) {
    this.model = model;
    this.compartments = compartments;
    this.yardstick = yardstick;
    this.remesher = remesher;
    this.rates = new Float64Array(model.rateCount);
  }

  /** Sets every gate. Point masses that stand at an edge pass at once. Returns the number that left for good so. */
  set(time: number, conditions: Float64Array): number {
    let departed = 0;
    for (const compartment of this.compartments) {
      const next = this.compartments[compartment.piece + 1];
      this.model.rates(compartment.piece, compartment.high, time, conditions, this.rates);
      while (this.passesAtOnce(compartment, this.rates[GROWTH] * this.yardstick.time)) {
        if (next) next.addCohort(next.low, compartment.numberIn(0), compartment.references[0]);
        else departed += compartment.numberIn(0);
        compartment.splice(0, 1, 0);
      }
    }
    return departed;
  }

  /** True if the oldest panel is as good as a point mass at the edge. `stride` is the growth there in a typical step. */
  private passesAtOnce(compartment: Compartment, stride: number): boolean {
    const { yardstick } = this;
    const { high, scheme } = compartment;
    const scale = yardstick.size(high);
    const roundOff = SAME_SIZE * (scale + Math.abs(high));
    compartment.gate = "approaching";
    compartment.edgeDensity = 0;
    // Each round halves the panel or straightens it, so its width soon passes one of the tests.
    while (compartment.count > 0) {
      const sizes = compartment.sizes[0];
      const slack = yardstick.tolerance / yardstick.share(compartment, 0);
      const near = Math.max(roundOff, slack * Math.min(stride, scale));
      if (!(high - sizes[0] <= near)) return false;
      if (stride <= 1e-2 * roundOff) {
        compartment.gate = "shut";
        return false;
      }
      sizes[0] = high;
      const width = scheme.rule.spread(sizes, 0);
      if (!(width > near)) return true;
      if (isRegular(compartment, width)) break;
      if (width > STRAIGHTEN_BELOW * slack * scale) {
        this.remesher.split(compartment, 0);
        continue;
      }
      for (const [j, label] of scheme.rule.labels.entries()) sizes[j] = high - (width * (1 + label)) / 2;
      break;
    }
    if (compartment.count === 0) return false;
    compartment.gate = "open";
    compartment.edgeDensity = -compartment.densities[0][0] / (2 * scheme.rule.slope(compartment.sizes[0], 0, 0));
    return false;
  }
}

function isRegular({ scheme, sizes, points }: Compartment, width: number): boolean {
  for (let j = 0; j < points; j++) if (-scheme.rule.slope(sizes[0], 0, j) < (LEAST_SLOPE * width) / 2) return false;
  return true;
}
