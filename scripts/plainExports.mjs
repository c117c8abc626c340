/**
 * Vitest turns every use of an import into a chain of getter calls, which slows the solvers' inner loops several times
 * over. No source reassigns an export, so each module ends by replacing its getters with their values.
 */
export const plainExports = {
  name: "plain-exports",
  enforce: "post",
  transform(code, id) {
    if (!/\/(packages\/\w+|benchmarks)\/src\/.*\.ts$/.test(id)) return null;
    const freeze =
      "for (const [name, value] of Object.entries(__vite_ssr_exports__)) Object.defineProperty(__vite_ssr_exports__, name, { value });";
    return { code: `${code}\n${freeze}`, map: null };
  },
};
