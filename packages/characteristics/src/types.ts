/** A point of the size–time plane. */
export interface SizeAtTime {
  readonly time: number;
  readonly size: number;
}

/** Writes a model's conditions at a time: its environment variables, then its integrals, then the outflux. */
export type ConditionsAt = (time: number, out: Float64Array) => void;

/** The paper's "S as a known function of time", and the span of time on which it is known. */
export interface PrescribedEnvironment {
  /** May be left out if no rate of an individual reads any condition. */
  readonly conditions?: ConditionsAt;
  /** @defaultValue 0 */
  readonly from?: number;
  readonly until: number;
  /** Times at which the conditions jump or bend. Those the model itself knows of need not be listed. */
  readonly breaks?: readonly number[];
}
