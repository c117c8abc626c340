import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { EquilibriumDiagram, Simulation } from "@sizelab/analysis";
import type { Findings } from "@sizelab/harness";
import { references } from "@sizelab/methodKit";
import { maxAbs, relativeError } from "@sizelab/numerics";
import { measureCycle } from "@sizelab/verification";
import { collocationHopfError } from "../delay/daphnia.ts";
import { HOPF_ACCURACY } from "./collocationRaces.ts";
import fishery from "./models/fishery.yaml?raw";
import indeterminateGrowth from "./models/indeterminate-growth.yaml?raw";
import { type Race, type Runner, runner } from "./race.ts";
import { runRaces } from "./runRaces.ts";

const MODEL_FILES = { "fishery.yaml": fishery, "indeterminate-growth.yaml": indeterminateGrowth };

/** The steady state of indeterminate growth at q = 1, as PSPManalysis 0.3.9 has it. */
const INDETERMINATE = { R: 0.22, birthRate: 0.03553738 };
/** The fishery's steady state, from one life integrated by SciPy's DOP853 at a tolerance of 1e-13. */
const FISHERY = { birthRate: 960834.15713, yield: 2322344.6331 };

/** Runs Node to its end, and gives what it printed. */
export function node(args: readonly string[], folder?: string): string {
  return execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });
}

const BARE_NODE = { peerName: "node -e 0", peer: { workload: { run: () => node(["-e", "0"]) } } };

/** A command as a whole process. Its answer is read from one more run, with --json. */
export function command<Answer>(
  line: string,
  errorOf: (answer: Answer) => number,
  folder?: string,
): { work: string; ours: Runner } {
  // The build is flat, so the command lies beside this code.
  const args = [fileURLToPath(new URL("bin.js", import.meta.url)), ...line.split(" ")];
  const ours = runner(
    () => node(args, folder),
    () => errorOf(JSON.parse(node([...args, "--json"], folder))),
  );
  return { work: `sizelab ${line}`, ours };
}

/** For each expected value of the varied parameter, the relative distance to the nearest bifurcation of that type. */
function missOf({ bifurcations, vary }: EquilibriumDiagram, type: string, ...expected: number[]): number {
  const found = bifurcations.filter((point) => point.type === type).map(({ parameters }) => parameters[vary.name]);
  return maxAbs(expected.map((value) => Math.min(...found.map((place) => relativeError(place, value)))));
}

export function collocationCommandRace(): Race {
  const { work, ours } = command<EquilibriumDiagram>(
    "continue daphnia --vary xmax=3.5:8 --method collocation --n 10",
    ({ bifurcations }) => collocationHopfError(bifurcations[bifurcations.length - 1].parameters.xmax),
  );
  return { id: "process", work: `The whole process: ${work}`, ours, ...BARE_NODE, accuracy: HOPF_ACCURACY };
}

/** A turn takes seconds here, and the interval needs some fifteen of them to be narrower than their whole range. */
function against({ work, ours }: Race, target: number): Pick<Race, "peer" | "peerName" | "target" | "seconds"> {
  return { peerName: work, peer: { workload: ours.workload }, target, seconds: 45 };
}

function diagramRaces(folder: string): Race[] {
  const { branchPoints, hopfPoints } = references.daphnia.exact;
  const { consumerInvades, predatorInvades, fold } = references["roach-predator"].inRmax;
  const daphnia: Race = {
    id: "daphnia-diagram",
    ...command<EquilibriumDiagram>("continue daphnia --vary xmax=3.5:8", (diagram) =>
      Math.max(missOf(diagram, "branch", branchPoints[1].value), missOf(diagram, "hopf", hopfPoints[0].value)),
    ),
    ...BARE_NODE,
    accuracy: {
      law: "The timed diagram has the branch point and the Hopf point of the closed form",
      tolerance: 1e-9,
      reason: "Ten times the tolerance to which points are corrected.",
    },
  };
  const roach: Race = {
    id: "roach-diagram",
    ...command<EquilibriumDiagram>("continue roach-predator --vary Rmax=1e-6:4e-4", (diagram) =>
      Math.max(missOf(diagram, "branch", consumerInvades, predatorInvades), missOf(diagram, "fold", fold)),
    ),
    ...against(daphnia, 2),
    accuracy: {
      law: "The timed diagram has the reference branch points and fold",
      tolerance: 1e-8,
      reason: "The references have 10 digits, and PSPManalysis confirms the branch points to 9.",
    },
  };
  const errorAtEnd = ({ branches }: EquilibriumDiagram): number => {
    const ends = branches.flatMap(({ points }) => points).filter(({ parameters }) => parameters.q === 1);
    const [{ environment, birthRate }] = ends.filter((point) => point.birthRate > 0);
    return Math.max(relativeError(environment.R, INDETERMINATE.R), relativeError(birthRate, INDETERMINATE.birthRate));
  };
  const indeterminate: Race = {
    id: "indeterminate-diagram",
    ...command("continue indeterminate-growth.yaml --vary q=0.5:1", errorAtEnd, folder),
    ...against(daphnia, 2),
    accuracy: {
      law: "The timed diagram ends at the reference steady state",
      tolerance: 2e-7,
      reason: "The reference birth rate is rounded to 7 digits.",
    },
  };
  return [daphnia, roach, indeterminate];
}

function simulationRaces(folder: string): Race[] {
  const [{ period }] = references.daphnia.cycles.orbits.filter(({ set }) => set.xmax === 6);
  const daphnia: Race = {
    id: "daphnia-run",
    ...command<Simulation>("simulate daphnia --until 1000", ({ t, environment }) =>
      relativeError(measureCycle(t, environment.S, 12).period, period),
    ),
    ...BARE_NODE,
    accuracy: { law: "The timed run has the reference period", tolerance: 2e-4, reason: "The reference has 4 digits." },
  };
  const errorAtEnd = ({ t, birthRate, integrals }: Simulation): number =>
    Math.max(
      relativeError(birthRate[t.length - 1], FISHERY.birthRate),
      relativeError(integrals.yield[t.length - 1], FISHERY.yield),
    );
  const stock: Race = {
    id: "fishery-run",
    ...command("simulate fishery.yaml --until 100", errorAtEnd, folder),
    ...against(daphnia, 1),
    accuracy: {
      law: "The timed run ends at the reference steady state, in its births and its yield",
      tolerance: 1e-6,
      reason: "Ten times the default tolerance of a run. By t = 100 the transient is far below that.",
    },
  };
  return [daphnia, stock];
}

/** Whole commands on other models, each beside the same command on Daphnia. */
export async function measureCommands(taskId: string): Promise<Findings> {
  const folder = mkdtempSync(join(tmpdir(), "sizelab-bench-"));
  try {
    for (const [name, text] of Object.entries(MODEL_FILES)) writeFileSync(join(folder, name), text);
    const { table, ...findings } = await runRaces(taskId, [...diagramRaces(folder), ...simulationRaces(folder)]);
    const paragraphs = [
      "Each command is timed as a whole process, in turns with its peer. The other models are held to the time of the same command on Daphnia, so that tuning cannot fit one model alone.",
    ];
    const tables = [{ ...table, id: "speed-commands", title: "Time and error of whole commands" }];
    return { ...findings, studies: [{ id: taskId, title: "Speed on other models", paragraphs, tables }] };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
