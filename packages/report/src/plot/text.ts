import { type Markup, markup } from "../markup.ts";

export const FONT_SIZE = 13;
export const LINE_HEIGHT = 18;

/** Widths in ems, rounded up from DejaVu Sans: the widest font that a reader is likely to get. */
function characterWidth(character: string): number {
  if (/\p{Mark}/u.test(character)) return 0;
  if (/[ ijl.,:;'|]/.test(character)) return 0.33;
  if (/[frtI()[\]/\-⁰¹²³⁴-⁹₀-₉]/.test(character)) return 0.42;
  if (/[a-hknopqsuvx-z0-9α-ω]/.test(character)) return 0.64;
  return /[mwMW%@…]|[^\u0020-\u2fff]/u.test(character) ? 1 : 0.82;
}

/** An upper estimate in pixels. There is no browser at hand to measure text. */
export function textWidth(text: string, size = FONT_SIZE): number {
  return size * [...text].reduce((sum, character) => sum + characterWidth(character), 0);
}

/** Breaks text into lines no wider than `width`: at spaces, and inside a word only if it fills a line by itself. */
export function wrap(text: string, width: number, size = FONT_SIZE): string[] {
  const words = text.split(/\s+/).filter((word) => word !== "");
  const lines: string[] = [];
  for (const word of words) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(joined, size) <= width) {
      lines[lines.length - 1] = joined;
      continue;
    }
    lines.push("");
    for (const character of word) {
      if (textWidth(lines[lines.length - 1] + character, size) > width) lines.push("");
      lines[lines.length - 1] += character;
    }
  }
  return lines;
}

/** A piece of a drawing, with its top at zero. */
export interface Block {
  readonly height: number;
  readonly content: Markup;
}

export function textBlock(lines: readonly string[], x: number, attributes = markup``): Block {
  const rows = lines.map((line, row) => markup`<text x="${x}" y="${row * LINE_HEIGHT + FONT_SIZE}">${line}</text>`);
  return { height: lines.length * LINE_HEIGHT, content: markup`<g ${attributes}>${rows}</g>` };
}

/** Blocks one above the other. Empty ones take no room. */
export function stack(blocks: readonly Block[], gap: number): Block {
  let height = 0;
  const placed = blocks
    .filter((block) => block.height > 0)
    .map((block, index) => {
      const top = height + (index > 0 ? gap : 0);
      height = top + block.height;
      return markup`<g transform="translate(0,${top})">${block.content}</g>`;
    });
  return { height, content: markup`${placed}` };
}
