import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { HOPF_ACCURACY, hopfError } from "./collocationRaces.ts";
import { type Race, runner } from "./race.ts";

const COMMAND = "continue daphnia --vary xmax=3.5:8 --method collocation --n 10";

/** Runs Node to its end, and gives what it printed. */
export function node(...args: string[]): string {
  return execFileSync(process.execPath, args, { encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });
}

export function processRace(): Race {
  // The build is flat, so the command lies beside this code.
  const command = [fileURLToPath(new URL("bin.js", import.meta.url)), ...COMMAND.split(" ")];
  return {
    id: "process",
    work: `The whole process: sizelab ${COMMAND}`,
    ours: runner(
      () => node(...command),
      () => hopfError(JSON.parse(node(...command, "--json")).bifurcations.at(-1).parameters.xmax),
    ),
    peerName: "node -e 0",
    peer: { workload: { run: () => node("-e", "0") } },
    target: 6,
    accuracy: HOPF_ACCURACY,
  };
}
