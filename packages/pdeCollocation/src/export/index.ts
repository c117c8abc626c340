export { type Export, type ExportOptions, type ExportTarget, exportCollocation } from "./exportCollocation.ts";
export type { ExportedFile, ExportRange } from "./scheme.ts";
