import type { Law } from "@sizelab/harness";
import type { AutoDaphnia } from "../auto/index.ts";
import type { Workload } from "../timing/index.ts";

/** Work to be timed, and the error of its answer. */
export interface Runner {
  readonly workload: Workload;
  error(): number;
}

/** One row of the speed table: sizelab beside a peer. */
export interface Race {
  readonly id: string;
  readonly work: string;
  readonly ours: Runner;
  readonly peerName: string;
  /** Undefined if the peer is not installed. It has no error if it does other work and only sets the pace. */
  readonly peer: (Pick<Runner, "workload"> & Partial<Runner>) | undefined;
  /** The largest ratio of our time to the peer's that meets the target. A row without one only informs. */
  readonly target?: number;
  /** For all its turns together, if it needs longer than most. */
  readonly seconds?: number;
  /** What our answer is held to, so that speed is never bought with accuracy. */
  readonly accuracy: Omit<Law, "id">;
}

export function runner<Answer>(run: () => Answer, errorOf: (answer: Answer) => number): Runner {
  return { workload: { run }, error: () => errorOf(run()) };
}

/** For AUTO-07p, whose own clock leaves out the start of its process. */
export function selfTimed<Answer extends { readonly seconds: number }>(
  run: () => Answer,
  errorOf: (answer: Answer) => number,
): Runner {
  return { workload: { elapsed: () => 1000 * run().seconds }, error: () => errorOf(run()) };
}

/** PSPManalysis, the natural peer, is not in Debian. So AUTO-07p's time on the first row sets the pace. */
export function paced(auto: AutoDaphnia | undefined): Pick<Race, "peer" | "peerName"> {
  return {
    peerName: "AUTO-07p on the first row",
    peer: auto && { workload: { elapsed: () => 1000 * auto.steadyStates().seconds } },
  };
}
