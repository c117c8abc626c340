export { figureToCsv, tableToCsv } from "./csv.ts";
export { renderHtml } from "./html.ts";
export { renderJunit } from "./junit.ts";
export { renderMarkdown } from "./markdown.ts";
export { renderSvg } from "./svg.ts";
export { claimsVerdictOf, formatRows, measurementOf, suiteTable, verdictOf, withStatus } from "./wording.ts";
