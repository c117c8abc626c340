import { type Cell, type CheckResult, judge, type Table, type Timing } from "@sizelab/harness";
import { rounded } from "@sizelab/numerics";
import {
  describeEstimate,
  type Estimate,
  medianOf,
  pairedRatios,
  ratioOf,
  type Samples,
  timeInterleaved,
  yardstick,
} from "../timing/index.ts";
import type { Race } from "./race.ts";

/** Many short turns, so that a pair of them mostly sees the machine at one speed. */
const EFFORT = { seconds: 12, mostRounds: 121 };

const milliseconds = (times: Samples): number => rounded(medianOf(times).median, 3);
const digits = (error: number | null | undefined): Cell => error?.toExponential(1) ?? null;

/** A target is met only with a right answer, and with the whole interval of the ratio below it. */
export function raceVerdict(ratio: Estimate, target: number | undefined, status: CheckResult["status"]): Cell {
  if (status === "fail") return "wrong answer";
  if (target === undefined) return null;
  return ratio.high <= target ? "met" : ratio.low > target ? "missed" : "too close to call";
}

async function runRace(taskId: string, race: Race): Promise<{ row: Cell[]; check: CheckResult; timing: Timing }> {
  const { work, ours, peer, peerName, target } = race;
  const id = `${taskId}/${race.id}`;
  const check = judge({ id, ...race.accuracy }, ours.error);
  const workloads = { ours: ours.workload, yardstick: yardstick(), peer: peer?.workload ?? yardstick() };
  const samples = await timeInterleaved(workloads, { ...EFFORT, seconds: race.seconds ?? EFFORT.seconds });
  const ratio = ratioOf(samples.ours, samples.peer);
  const beside = peer
    ? [milliseconds(samples.peer), digits(peer.error?.()), describeEstimate(ratio)]
    : [null, null, null];
  const verdict = peer ? raceVerdict(ratio, target, check.status) : "peer not installed";
  return {
    row: [work, milliseconds(samples.ours), digits(check.measured), peerName, ...beside, target ?? null, verdict],
    check,
    timing: { id, ratios: pairedRatios(samples.ours, samples.yardstick) },
  };
}

/** Times each race in turn. A missed target is a finding; only a wrong answer fails a check. */
export async function runRaces(
  taskId: string,
  races: readonly Race[],
): Promise<{ checks: CheckResult[]; timings: Timing[]; table: Omit<Table, "id" | "title"> }> {
  const results = [];
  for (const race of races) results.push(await runRace(taskId, race));
  return {
    checks: results.map(({ check }) => check),
    timings: results.map(({ timing }) => timing),
    table: {
      caption:
        "Medians in milliseconds, and relative errors. A target is met if the whole 95% interval of the ratio is below it.",
      columns: ["Work", "sizelab, ms", "Error", "Peer", "Peer, ms", "Peer's error", "Ratio", "Target", "Verdict"],
      rows: results.map(({ row }) => row),
    },
  };
}
