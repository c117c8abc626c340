// Refreshes reports/reference/: the summary, figures and baseline of a whole `verify`, and the speed study. Run it on
// an idle machine.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { renderMarkdown, renderSvg } from "sizelab/report";

const root = fileURLToPath(new URL("..", import.meta.url));
const reference = join(root, "reports/reference");

function stop(reason) {
  console.error(`reports/reference was left as it is, because ${reason}.`);
  process.exit(1);
}

function resultsOf(args, folder) {
  const out = join(root, folder);
  const run = spawnSync(process.execPath, [join(root, "dist/bin.js"), ...args, "--out", out], { stdio: "inherit" });
  if (run.status !== 0) stop(`sizelab ${args.join(" ")} failed`);
  return JSON.parse(readFileSync(join(out, "results.json"), "utf8"));
}

const verified = resultsOf(["verify"], "reports/latest");
const timed = resultsOf(["bench", "--only", "speed"], "reports/bench");

const pathOf = ({ id }) => `figures/${id}.svg`;
const files = new Map([
  ["README.md", renderMarkdown(verified, pathOf)],
  ["speed.md", renderMarkdown(timed, pathOf)],
  // Nothing is compared with the studies, and they are most of the file.
  ["baseline.json", `${JSON.stringify({ ...verified, studies: [] }, null, 1)}\n`],
]);
for (const figure of verified.studies.flatMap(({ figures = [] }) => figures)) {
  if (files.has(pathOf(figure))) stop(`two figures have the id ${figure.id}`);
  files.set(pathOf(figure), await renderSvg([figure]));
}

rmSync(join(reference, "figures"), { recursive: true, force: true });
mkdirSync(join(reference, "figures"), { recursive: true });
for (const [name, text] of files) writeFileSync(join(reference, name), text);
console.log(`Wrote ${files.size} files to reports/reference.`);
