import { SizelabError } from "@sizelab/numerics";

/** The result of `action`, or undefined if it leaves a problem's domain or a solver in it gives up. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof SizelabError) return undefined;
    throw error;
  }
}
