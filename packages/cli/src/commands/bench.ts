import { type VerifyOptions, verifyCommand } from "./verify.ts";

/** `sizelab bench`: every task at full depth, those that are too slow for `verify` included. Returns the exit code. */
export function benchCommand(
  options: Pick<VerifyOptions, "only" | "seed" | "baseline" | "out" | "json">,
): Promise<number> {
  return verifyCommand({ ...options, out: options.out ?? "reports/bench", set: [], full: true });
}
