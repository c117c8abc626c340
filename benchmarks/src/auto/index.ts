export { AutoDaphnia, type AutoHopfCurve, type AutoOrbits, type AutoSteadyStates, STEADY_RANGE } from "./daphnia.ts";
export { AutoProgram, type AutoRun, whyAutoIsAbsent } from "./program.ts";
