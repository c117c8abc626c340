import { SizelabError } from "./errors.ts";

/** The result of `action`, or the expected failure that it threw. Any other error is a bug, and passes through. */
export function orFailure<Result>(action: () => Result): Result | SizelabError {
  try {
    return action();
  } catch (error) {
    if (error instanceof SizelabError) return error;
    throw error;
  }
}

/** The result of `action`, or undefined if it leaves a problem's domain or a solver in it gives up. */
export function attempt<Result>(action: () => Result): Result | undefined {
  const result = orFailure(action);
  return result instanceof SizelabError ? undefined : result;
}
