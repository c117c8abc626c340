// Refreshes reports/reference/: the baseline from a run of `sizelab verify`, and the summary with its figures from the
// same run, or from the report in the folder that is given (`npm run reference -- reports/bench`).
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { renderMarkdown, renderSvg } from "sizelab/report";

const root = fileURLToPath(new URL("..", import.meta.url));
const latest = join(root, "reports/latest");
const reference = join(root, "reports/reference");

function stop(reason) {
  console.error(`reports/reference was left as it is, because ${reason}.`);
  process.exit(1);
}

function passingResults(folder) {
  const results = JSON.parse(readFileSync(join(folder, "results.json"), "utf8"));
  if (results.checks.some(({ status }) => status === "fail")) stop(`${folder} has failed checks`);
  return results;
}

const given = process.argv[2] && passingResults(resolve(process.argv[2]));
const run = spawnSync(process.execPath, [join(root, "dist/bin.js"), "verify", "--out", latest], { stdio: "inherit" });
if (run.status !== 0) stop("sizelab verify failed");
const verified = passingResults(latest);
const shown = given || verified;

const pathOf = ({ id }) => `figures/${id}.svg`;
const files = new Map([
  ["README.md", renderMarkdown(shown, pathOf)],
  // Nothing is compared with the studies, and they are most of the file.
  ["baseline.json", `${JSON.stringify({ ...verified, studies: [] }, null, 1)}\n`],
]);
for (const figure of shown.studies.flatMap(({ figures = [] }) => figures)) {
  if (files.has(pathOf(figure))) stop(`two figures have the id ${figure.id}`);
  files.set(pathOf(figure), await renderSvg([figure]));
}

rmSync(join(reference, "figures"), { recursive: true, force: true });
mkdirSync(join(reference, "figures"), { recursive: true });
for (const [name, text] of files) writeFileSync(join(reference, name), text);
console.log(`Wrote ${files.size} files to reports/reference.`);
