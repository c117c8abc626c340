import type { Model } from "@sizelab/model";
import { followLife, type SteadyPoint, THOROUGH } from "./equations.ts";
import { LifeCourse } from "./life/distribution.ts";
import { Life } from "./life/life.ts";

/** One life in unchanging conditions, with the steady population that a birth rate makes of it. */
export class SteadyState implements SteadyPoint {
  readonly birthRate: number;
  readonly conditions: Float64Array;
  readonly bottleneck?: number;
  private readonly model: Model;
  private followed: { readonly life: Life; readonly course: LifeCourse } | undefined = undefined;

  constructor(model: Model, point: SteadyPoint) {
    this.model = model;
    this.birthRate = point.birthRate;
    this.conditions = point.conditions;
    if (point.bottleneck !== undefined) this.bottleneck = point.bottleneck;
  }

  /** R₀: the offspring of one newborn under these conditions. Infinite for one that breeds for ever. */
  get reproductionNumber(): number {
    return this.follow().life.yields[0];
  }

  get lifeExpectancy(): number {
    return this.follow().life.expectancy;
  }

  get total(): number {
    return this.birthRate && this.birthRate * this.lifeExpectancy;
  }

  /** Size, growth and survival by age or by size. */
  get course(): LifeCourse {
    return this.follow().course;
  }

  /** M̄(x), a point mass included. */
  cumulative(size: number): number {
    return this.birthRate && size >= this.model.edges[0] ? this.birthRate * this.course.atSize(size).lived : 0;
  }

  /** m̄(x) = b̄·F/g (section 7), without a point mass. At a break it is the value just above. */
  density(size: number): number {
    const { edges } = this.model;
    if (this.birthRate === 0 || size < edges[0] || size > edges[edges.length - 1]) return 0;
    const { survival, growth } = this.course.atSize(size);
    return growth > 0 ? (this.birthRate * survival) / growth : 0;
  }

  /** n̄(a) = b̄·F(a) (section 7). */
  ageDensity(age: number): number {
    return this.birthRate && age >= 0 ? this.birthRate * this.course.atAge(age).survival : 0;
  }

  private follow(): { readonly life: Life; readonly course: LifeCourse } {
    if (!this.followed) {
      const life = new Life(this.model, THOROUGH);
      this.followed = { life: followLife(life, this.model, this), course: new LifeCourse(life) };
    }
    return this.followed;
  }
}
