import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export const chromiumPath =
  process.env.CHROMIUM_PATH ??
  ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));

export const NO_BROWSER = "There is no chromium on the PATH. Install it, or set CHROMIUM_PATH.";

export const launch = () => chromium.launch({ executablePath: chromiumPath });

/** Opens a file. `trouble` gathers errors, dialogs and requests for anything else. */
export async function open(browser, url, width) {
  const page = await browser.newPage({ viewport: { width, height: 900 }, offline: true });
  const trouble = [];
  page.on("console", (message) => trouble.push(message.text()));
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("dialog", (dialog) => trouble.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url() !== url && trouble.push(request.url()));
  await page.goto(url);
  return { page, trouble };
}

/** Labels in the page's figures that overlap each other, or stick out of their figure. */
export function misplacedLabels(page) {
  return page.$$eval("svg", (figures) =>
    figures.flatMap((figure) => {
      // A text's box is taller than its letters.
      const slack = 1;
      const frame = figure.getBoundingClientRect();
      const labels = [...figure.querySelectorAll("text")].map((text) => [
        text.textContent,
        text.getBoundingClientRect(),
      ]);
      const overlap = (a, b) =>
        Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack &&
        Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > slack;
      return labels.flatMap(([text, box], index) => {
        const outside = Math.max(
          frame.left - box.left,
          box.right - frame.right,
          frame.top - box.top,
          box.bottom - frame.bottom,
        );
        const hit = labels.slice(0, index).filter(([, other]) => overlap(box, other));
        return [
          ...(outside > slack ? [`"${text}" is cut off`] : []),
          ...hit.map(([other]) => `"${text}" overlaps "${other}"`),
        ];
      });
    }),
  );
}

export const sidewaysOverflow = (page) =>
  page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
