import { collocationMethod, laguerreMethod, type Method, renewalMethod } from "@sizelab/analysis";
import { suggestion } from "@sizelab/model";
import { InputError } from "@sizelab/numerics";
import { assertMethod } from "@sizelab/verification/kit/assertMethod";
import { isModule } from "./isModule.ts";

/** Flags that belong to one method. */
export interface MethodOptions {
  readonly nodes?: "extrema" | "zeros";
  readonly rho?: number;
}

const BUILT_IN = new Map<string, (options: MethodOptions) => Method | Promise<Method>>([
  ["collocation", ({ nodes }) => collocationMethod(nodes)],
  ["renewal", () => renewalMethod],
  ["laguerre", ({ rho }) => laguerreMethod({ rho })],
  ["ebt", async () => (await import("@sizelab/classicMethods")).ebtMethod()],
  ["upwind", async () => (await import("@sizelab/classicMethods")).upwindMethod()],
]);

/** A built-in method by name, or the method that a TypeScript or JavaScript file exports. */
export async function loadMethod(nameOrPath: string, options: MethodOptions = {}): Promise<Method> {
  const builtIn = BUILT_IN.get(nameOrPath.toLowerCase());
  if (builtIn) return builtIn(options);
  if (!isModule(nameOrPath)) {
    const advice = suggestion(nameOrPath, [...BUILT_IN.keys()]);
    throw new InputError(
      "unknown-method",
      `"${nameOrPath}" is neither a built-in method nor a .ts or .js file.${advice}`,
    );
  }
  const { importValue } = await import("./module.ts");
  const method = await importValue(nameOrPath, "method");
  assertMethod(method, nameOrPath);
  return method;
}
