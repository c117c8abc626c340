import { isWithin, type RecordedCheck, type Results } from "@sizelab/harness";

/** The failure of a suite whose checks were skipped, which would else pass. */
function unchecked(suite: string, law: string, [first]: readonly RecordedCheck[]): RecordedCheck {
  const reason = "Skipped checks show nothing.";
  const detail = `Every one was skipped. The first: ${first.detail}`;
  return {
    id: `${suite}/coverage`,
    task: first.task,
    law,
    reason,
    tolerance: 0,
    status: "fail",
    measured: null,
    detail,
  };
}

function uncheckedMethods(checks: readonly RecordedCheck[]): RecordedCheck[] {
  const suites = new Set(checks.filter(({ features }) => features).map(({ id }) => id.split("/")[0]));
  return [...suites].flatMap((suite) => {
    const own = checks.filter(({ id }) => isWithin(id, suite));
    const isTried = own.some(({ id, status }) => status === "fail" || (status === "pass" && id.endsWith("/order")));
    return isTried ? [] : unchecked(suite, "The method is tried on at least one smooth problem.", own);
  });
}

function uncheckedModel(checks: readonly RecordedCheck[]): RecordedCheck[] {
  const isUntried = checks.length > 0 && checks.every(({ status }) => status === "skip");
  return isUntried ? [unchecked("model", "At least one answer for the model is confirmed.", checks)] : [];
}

/** In a whole run, fails a user's model or method whose answers were never compared with another. */
export function withCoverage(results: Results): Results {
  const { method, model, only, shard, checks } = results;
  if ((method ?? model) === undefined || only.length > 0 || shard) return results;
  return { ...results, checks: [...checks, ...(model === undefined ? uncheckedMethods : uncheckedModel)(checks)] };
}
