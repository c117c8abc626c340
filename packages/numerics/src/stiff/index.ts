export { Radau } from "./radau.ts";
export { SwitchingStepper } from "./switchingStepper.ts";
