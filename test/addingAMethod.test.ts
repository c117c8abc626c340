import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";
import { BIN, run, sizelab } from "./support/sizelab.ts";

const root = mkdtempSync(join(tmpdir(), "sizelab-method-"));
afterAll(() => rmSync(root, { recursive: true }));

const emptyFolder = () => mkdtempSync(join(root, "case-"));

/** What `npm install sizelab vitest` would leave. */
function install(folder) {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(resolve("."), join(folder, "node_modules/sizelab"));
  symlinkSync(resolve("node_modules/vitest"), join(folder, "node_modules/vitest"));
}

function shell(script, folder) {
  const commands = { sizelab: BIN, vitest: resolve("node_modules/vitest/vitest.mjs") };
  const functions = Object.entries(commands).map(
    ([name, file]) => `${name}() { "${process.execPath}" "${file}" "$@"; }`,
  );
  // The default time limits are for a machine that runs nothing else.
  const patient = script.replaceAll("sizelab verify", "sizelab verify --timeout 200");
  const { status, stdout, stderr } = run("sh", ["-ec", [...functions, patient].join("\n")], folder);
  return { status, output: stdout + stderr };
}

test("every block of the tutorial does what the page says", () => {
  const page = readFileSync("docs/adding-a-method.md", "utf8");
  const blocks = [...page.matchAll(/^```(\w+)(?: \w+=(\S+))?\n(.*?)^```$/gms)];
  const folder = emptyFolder();
  let printed = "";
  for (const [, language, option, text] of blocks) {
    if (language === "ts") {
      if (option.endsWith(".test.ts")) install(folder);
      writeFileSync(join(folder, option), text);
    } else if (language === "sh") {
      const { status, output } = shell(text, folder);
      expect(status, `${text}${output}`).toBe(Number(option ?? 0));
      printed = output.replace(/\s+/g, " ");
    } else {
      expect(printed).toContain(text.trim());
    }
  }
  expect(blocks.length).toBeGreaterThanOrEqual(9);
  expect(readFileSync(join(folder, "report/index.html"), "utf8")).toContain("How the methods rank");
});

test("the scaffold is short and passes, and with 1% more mortality it breaks mass balance", () => {
  const folder = emptyFolder();
  expect(sizelab("new-method m.ts", folder).status).toBe(0);
  const source = readFileSync(join(folder, "m.ts"), "utf8");
  expect(source.split("\n").length).toBeLessThan(60);
  const right = sizelab("verify --method m.ts --only method-m --timeout 200 --json", folder);
  expect(JSON.parse(right.stdout).checks.filter(({ status }) => status !== "pass")).toEqual([]);

  writeFileSync(join(folder, "m.ts"), source.replace("rates.mortality(", "1.01 * rates.mortality("));
  const wrong = sizelab("verify --method m.ts --only method-m/closed", folder);
  expect(wrong.status).toBe(1);
  expect(wrong.stdout + wrong.stderr).toContain("mass balance");
});

test("a JavaScript scaffold runs too, and any other kind of file is refused", () => {
  const folder = emptyFolder();
  expect(sizelab("new-method m.mjs", folder).status).toBe(0);
  expect(run(process.execPath, ["--check", "m.mjs"], folder).status).toBe(0);
  expect(sizelab("verify --method m.mjs --only method-m/closed", folder).status).toBe(0);
  expect(sizelab("new-method m.py", folder).status).toBe(2);
  expect(existsSync(join(folder, "m.py"))).toBe(false);
});
