// What `sizelab/renewal` offers. Every name here is a promise to users; test/api.snapshot.txt records them.
export {
  type ConstructiveSolution,
  expandInGenerations,
  findSteadyStates,
  type History,
  historyOf,
  initialStateOf,
  RenewalEquation,
  SteadyState,
  solveByContraction,
} from "./index.ts";
