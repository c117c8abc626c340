// What `sizelab/verification` offers. Every name here is a promise to users; test/api.snapshot.txt records them.
export {
  type CheckResult,
  catalogue,
  checkMethod,
  describeOrder,
  estimateOrder,
  manufacture,
  type OrderEstimate,
  type Results,
  verifyMethod,
} from "./index.ts";
export * from "./kit/contract.ts";
