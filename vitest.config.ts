import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/*/test/**/*.test.ts", "benchmarks/test/**/*.test.ts", "test/**/*.test.ts"],
    // A guard against hangs on a busy machine. No test measures speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    isolate: false,
  },
});
