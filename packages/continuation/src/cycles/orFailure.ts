import { SizelabError } from "@sizelab/numerics";

/** The result of `attempt`, or the expected failure that it threw. */
export function orFailure<T>(attempt: () => T): T | SizelabError {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof SizelabError) return error;
    throw error;
  }
}
