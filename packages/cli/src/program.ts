import { existsSync } from "node:fs";
import { join } from "node:path";
import { BUILT_IN_MODELS } from "@sizelab/model";
import { InputError } from "@sizelab/numerics";
import { Command, Option } from "commander";
import { version } from "../../../package.json" with { type: "json" };
import { readInput, runModelCommand } from "./commands/runModelCommand.ts";
import { writeFiles } from "./files/write.ts";
import {
  checkOutputLength,
  collect,
  MAX_RESOLUTION,
  numberBetween,
  positiveNumber,
  ranges,
  shard,
  wholeNumber,
} from "./flags.ts";
import { isModule } from "./load/isModule.ts";
import { jsonText, summaryText } from "./print.ts";

const METHODS = "collocation, renewal, laguerre, ebt, upwind, or a .ts or .js file";
const JSON_HELP = "print one JSON object and nothing else";
const BASELINE_HELP = "fail on accuracy, order or speed lost since this results.json";
const SET_HELP = "change a parameter; may be repeated";
const seed = wholeNumber("--seed", -(2 ** 31), 2 ** 32 - 1);

/** The command line. Each command is imported when it runs, which keeps start-up short. Actions set the exit code. */
export function createProgram(): Command {
  const program = new Command("sizelab")
    .description("Verifies, benchmarks and runs numerical methods for size-structured population models.")
    .version(version)
    .exitOverride()
    .showHelpAfterError("Add --help to see the usage.")
    .addHelpText("after", "\nExit codes: 0 done, 1 a check failed or a solver did not converge, 2 bad input.");
  addCheckCommands(program);
  addModelCommands(program);
  addFileCommands(program);
  return program;
}

function addCheckCommands(program: Command): void {
  program
    .command("verify")
    .description("check the solvers, a model or a method, and write a report")
    .option("--only <suite>", "run one suite, study, task or check; may be repeated", collect)
    .option("--model <model>", "cross-check the methods on this model")
    .option("--set <name=value>", SET_HELP, collect)
    .option("--until <time>", "how long to simulate the model (default: two lives)", positiveNumber("--until"))
    .option("--method <method>", `check this method: ${METHODS}`)
    .option("--seed <n>", "seed of the generated cases", seed)
    .option("--full", "use as many cases and resolutions as bench does")
    .option("--shard <i/n>", "run part i of n; join the parts with merge", shard)
    .option("--baseline <file>", BASELINE_HELP)
    .option("--timeout <seconds>", "fail a task that runs longer", positiveNumber("--timeout"))
    .option("--out <dir>", "folder of the report (default: reports/latest)")
    .option("--json", JSON_HELP)
    .action(async (flags) => {
      const { verifyCommand } = await import("./commands/verify.ts");
      process.exitCode = await verifyCommand({ set: [], json: false, full: false, ...flags });
    });
  program
    .command("bench")
    .description("run the convergence and timing studies at full depth")
    .option("--only <study>", "run one study or suite; may be repeated", collect)
    .option("--seed <n>", "seed of the generated cases", seed)
    .option("--baseline <file>", BASELINE_HELP)
    .option("--out <dir>", "folder of the report (default: reports/bench)")
    .option("--json", JSON_HELP)
    .action(async (flags) => {
      const { benchCommand } = await import("./commands/bench.ts");
      process.exitCode = await benchCommand({ json: false, ...flags });
    });
  program
    .command("merge")
    .description("join the results of verify --shard into one report")
    .argument("<dirs...>", "the shards' folders")
    .requiredOption("--out <dir>", "folder of the joined report")
    .option("--baseline <file>", BASELINE_HELP)
    .option("--json", JSON_HELP)
    .action(async (directories, flags) => {
      const { mergeCommand } = await import("./commands/merge.ts");
      process.exitCode = await mergeCommand({ directories, json: false, ...flags });
    });
}

function withModel(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument("<model>", `a model file, a .ts or .js file, or one of ${BUILT_IN_MODELS.join(", ")}`)
    .option("--set <name=value>", SET_HELP, collect)
    .option("--method <method>", `${METHODS} (default: the most trustworthy)`)
    .option(
      "--n <resolution>",
      "resolution; for collocation, the degree on each piece",
      wholeNumber("--n", 1, MAX_RESOLUTION),
    )
    .option("--json", JSON_HELP);
}

function modelCommand(program: Command, name: string, description: string): Command {
  return withModel(program, name, description)
    .addOption(
      new Option("--nodes <family>", "collocation's Chebyshev nodes (default: extrema)").choices(["extrema", "zeros"]),
    )
    .option("--rho <rate>", "laguerre's weight exponent (default: chosen from the model)", positiveNumber("--rho"))
    .option("--csv <file>", "save the answer as a table")
    .option("--plot <file.svg>", "save a plot");
}

function addModelCommands(program: Command): void {
  modelCommand(program, "equilibrium", "find all steady states and their stability").action(async (source, flags) => {
    const { equilibriumCommand } = await import("./commands/equilibrium.ts");
    process.exitCode = await runModelCommand(source, flags, equilibriumCommand);
  });
  modelCommand(program, "continue", "follow the steady states in one parameter, and locate bifurcations")
    .requiredOption("--vary <name=from:to>", "the parameter and its range", collect)
    .option("--cycles", "also follow the periodic orbits born at Hopf points")
    .action(async (source, flags) => {
      const { continueCommand } = await import("./commands/continue.ts");
      process.exitCode = await runModelCommand(source, flags, (input) =>
        continueCommand(input, { range: ranges(input.model, flags.vary, 1)[0], cycles: flags.cycles === true }),
      );
    });
  modelCommand(program, "boundary", "trace existence and stability boundaries in two parameters")
    .requiredOption("--vary <name=from:to>", "a parameter and its range; give it twice", collect)
    .action(async (source, flags) => {
      const { boundaryCommand } = await import("./commands/boundary.ts");
      process.exitCode = await runModelCommand(source, flags, (input) => {
        const [first, second] = ranges(input.model, flags.vary, 2);
        return boundaryCommand(input, { ranges: [first, second] });
      });
    });
  modelCommand(program, "cycle", "find a periodic orbit with its Floquet multipliers").action(async (source, flags) => {
    const { cycleCommand } = await import("./commands/cycle.ts");
    process.exitCode = await runModelCommand(source, flags, cycleCommand);
  });
  modelCommand(program, "simulate", "run the model from its initial state")
    .requiredOption("--until <time>", "the end of the run", positiveNumber("--until"))
    .option("--every <time>", "the time between output rows", positiveNumber("--every"))
    .option(
      "--tolerance <error>",
      "the relative error of a time step, for collocation and other ODE systems (default: 1e-8)",
      numberBetween("--tolerance", 1e-13, 0.01),
    )
    .action(async (source, flags) => {
      checkOutputLength(flags.until, flags.every);
      const { simulateCommand } = await import("./commands/simulate.ts");
      process.exitCode = await runModelCommand(source, flags, (input) =>
        simulateCommand(input, { until: flags.until, every: flags.every, tolerance: flags.tolerance }),
      );
    });
}

function addFileCommands(program: Command): void {
  withModel(program, "export", "write the collocation ODE as input for another tool")
    .addOption(
      new Option("--to <tool>", "AUTO-07p, MatCont or XPPAUT")
        .choices(["auto", "matcont", "xpp"])
        .makeOptionMandatory(),
    )
    .requiredOption("--out <dir>", "folder for the files")
    .option("--vary <name=from:to>", "the parameter that the tool is set up to continue in", collect)
    .action(async (source, flags) => {
      const { exportCommand } = await import("./commands/export.ts");
      const input = await readInput(source, flags);
      const { files, notes } = exportCommand(input, {
        to: flags.to,
        vary: flags.vary && ranges(input.model, flags.vary, 1)[0],
      });
      const placed = files.map(({ name, text }) => ({ path: join(flags.out, name), text }));
      writeFiles(placed);
      const paths = placed.map(({ path }) => path);
      process.stdout.write(
        flags.json
          ? jsonText({ files: paths, notes })
          : summaryText([...paths.map((path) => `Wrote ${path}`), ...notes]),
      );
    });
  program
    .command("new-method")
    .description("write a small working method to start from")
    .argument("<file>", "a new .ts or .js file")
    .action(async (file) => {
      if (!isModule(file)) throw new InputError("bad-flag", "The name has to end in .ts or .js.", { file });
      if (existsSync(file))
        throw new InputError("file-exists", "This exists already, and was left as it is. Choose a new name.", { file });
      const { methodScaffold } = await import("./commands/newMethod.ts");
      writeFiles([{ path: file, text: methodScaffold(file) }]);
      process.stdout.write(summaryText([`Wrote ${file}. Check it with: sizelab verify --method ${file}`]));
    });
}
