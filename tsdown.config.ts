import { defineConfig, type UserConfig } from "tsdown";
import manifest from "./package.json" with { type: "json" };
import { asFunction, leaveOutTheRest, saveBytecode } from "./scripts/quickStart.mjs";
import { rawImports } from "./scripts/rawImports.mjs";

/** One entry for each subpath in package.json. A package's `public.ts` is all that users can import from it. */
const subpaths = Object.keys(manifest.exports).flatMap((key) => /^\.\/(\w+)$/.exec(key)?.[1] ?? []);
const library = {
  index: "packages/cli/src/public.ts",
  ...Object.fromEntries(subpaths.map((name) => [name, `packages/${name}/src/public.ts`])),
};

/** Every command loads these. In the bundle they cost a third of what their many small files do. */
export const BUNDLED = ["commander", "yaml"];
const IN_QUICK_START = [...BUNDLED, "csv-parse"];

const shared: UserConfig = {
  platform: "node",
  target: "node20",
  fixedExtension: false,
  report: false,
  logLevel: "warn",
};

// The types take ten times as long as the code, and `npm start` does not need them.
export default defineConfig([
  {
    ...shared,
    name: "code",
    entry: { ...library, bin: "packages/cli/src/bin.ts", worker: "packages/cli/src/worker.ts" },
    plugins: [rawImports],
    dts: false,
    deps: { onlyBundle: BUNDLED },
    outputOptions: { comments: false },
    clean: ["dist/*.js"],
  },
  {
    ...shared,
    name: "code",
    entry: { quickStart: "packages/cli/src/main.ts" },
    format: "cjs",
    plugins: [rawImports, leaveOutTheRest],
    dts: false,
    deps: { alwaysBundle: [/^csv-parse/], onlyBundle: IN_QUICK_START },
    copy: IN_QUICK_START.map((name) => ({
      from: `node_modules/${name}/LICENSE`,
      to: "dist",
      rename: `LICENSE.${name}`,
    })),
    outputOptions: { comments: false, codeSplitting: false, strict: true, ...asFunction },
    clean: ["dist/quickStart.cjs*"],
    hooks: { "build:done": () => saveBytecode("dist/quickStart.cjs") },
  },
  {
    ...shared,
    name: "types",
    entry: library,
    plugins: [rawImports],
    dts: { emitDtsOnly: true },
    clean: ["dist/*.d.ts"],
  },
]);
