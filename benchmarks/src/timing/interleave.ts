/** Work to be timed. `run` is timed from outside; `elapsed` does the work and reports its own milliseconds. */
export type Workload = { run(): unknown } | { elapsed(): number };

export interface InterleaveOptions {
  /** Rough wall time for the whole comparison, warm-up included. Slow workloads overrun it to fill `minimumRounds`. */
  readonly seconds: number;
  /** Six is the fewest rounds that give a 95% interval for a median. @defaultValue 6 */
  readonly minimumRounds?: number;
  /** More rounds narrow the interval where the machine's speed flickers, and lengthen the results. @defaultValue 31 */
  readonly mostRounds?: number;
}

/** Milliseconds for one call, round by round. Entry i of every workload was measured in the same round. */
export type Samples = readonly number[];

/** The share of the time that goes to warming up the compiler. */
const WARM_UP_SHARE = 0.2;
/** Calls are batched up to this many milliseconds, so that reading the clock costs nothing beside them. */
const SHORTEST_SAMPLE = 0.2;

type Library = typeof import("tinybench");

/** The median milliseconds of one call in one turn of at least `milliseconds`. */
function takeTurn({ Bench }: Library, workload: Workload, calls: number, milliseconds: number): number {
  const bench = new Bench({ time: milliseconds, iterations: 1, warmup: false, throws: true });
  const once =
    "elapsed" in workload
      ? (): object => {
          const start = bench.now();
          return { overriddenDuration: workload.elapsed(), overriddenIterationCost: bench.now() - start };
        }
      : (): void => {
          for (let call = 0; call < calls; call++) workload.run();
        };
  const [{ result }] = bench.add("workload", once, { async: false }).runSync();
  if (result.state !== "completed") throw new Error(`A timed workload ended as "${result.state}".`);
  return result.latency.p50 / calls;
}

/**
 * Times several workloads in tinybench, warm and in turn, round after round. A drift in the machine's speed then hits
 * all of them alike, and cancels from their ratios. Each round starts one workload later than the one before.
 */
export async function timeInterleaved<Name extends string>(
  workloads: Readonly<Record<Name, Workload>>,
  { seconds, minimumRounds = 6, mostRounds = 31 }: InterleaveOptions,
): Promise<Record<Name, Samples>> {
  const library = await import("tinybench");
  const deadline = performance.now() + 1000 * seconds;
  const named = Object.entries<Workload>(workloads);
  const share = (1000 * seconds) / named.length;
  const entries = named.map(([name, workload]) => {
    const warm = takeTurn(library, workload, 1, WARM_UP_SHARE * share);
    const calls = "elapsed" in workload ? 1 : Math.ceil(SHORTEST_SAMPLE / Math.max(warm, 1e-5));
    return { name, workload, calls, samples: [] as number[] };
  });
  const turn = ((1 - WARM_UP_SHARE) * share) / mostRounds;
  for (let round = 0; round < minimumRounds || (round < mostRounds && performance.now() < deadline); round++) {
    for (let i = 0; i < entries.length; i++) {
      const { workload, calls, samples } = entries[(i + round) % entries.length];
      samples.push(takeTurn(library, workload, calls, turn));
    }
  }
  return Object.fromEntries(entries.map(({ name, samples }): [string, Samples] => [name, samples])) as Record<
    Name,
    Samples
  >;
}
