import { collocationMethod, laguerreMethod, type Method, renewalMethod } from "@sizelab/analysis";
import { ebtMethod, upwindMethod } from "@sizelab/classicMethods";

/** The methods that `--method` knows by name, with their default options. */
export function builtInMethods(): Method[] {
  return [collocationMethod(), renewalMethod, laguerreMethod(), ebtMethod(), upwindMethod()];
}
