export { ebtMethod } from "./ebt/ebtMethod.ts";
export { upwindMethod } from "./upwind/upwindMethod.ts";
