export { followRenewal, type RenewalRun, type RenewalWork } from "./follow.ts";
