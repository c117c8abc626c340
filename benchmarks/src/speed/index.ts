import type { Task } from "@sizelab/harness";

const RACES = "speed/races";
const DEMOS = "speed/orbits";
const COMMANDS = "speed/commands";

/** They start other programs, so their code is loaded only when they run. */
export const speedTasks: readonly Task[] = [
  {
    id: RACES,
    cost: 110,
    timed: true,
    benchOnly: true,
    run: async () => (await import("./daphniaRaces.ts")).measureDaphnia(RACES),
  },
  {
    id: COMMANDS,
    cost: 190,
    timed: true,
    benchOnly: true,
    run: async () => (await import("./commandRaces.ts")).measureCommands(COMMANDS),
  },
  {
    id: DEMOS,
    cost: 90,
    timed: true,
    benchOnly: true,
    run: async () => (await import("../demoRaces/races.ts")).measureDemos(DEMOS),
  },
  {
    id: "speed/growth",
    cost: 40,
    timed: true,
    benchOnly: true,
    run: async () => (await import("./growth.ts")).measureGrowth(),
  },
];
