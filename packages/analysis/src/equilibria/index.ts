export { renewalSteadySystem, steadyProfiles } from "./exact.ts";
