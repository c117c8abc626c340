/** Reads one cell: a number, undefined for text, or two readings where the file does not decide between them. */
export type CellReader = (cell: string) => number | undefined | readonly [decimal: number, grouped: number];

const NUMBER = /^[-+]?(?:\d[\d.,]*|[.,]\d+)(?:e[-+]?\d+)?$/;
/** 1,234 or 1.234: a decimal, or a whole number with its thousands marked. */
const EITHER = /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/;
const GROUPED = /^[-+]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?$/;

/** Undoes typography: Unicode minus, ×10⁻³, a Fortran D, and spaces or apostrophes between thousands. */
function plain(cell: string): string {
  return cell
    .replace(/\s*[×x*·]\s*10(?:\^|(?=[⁻⁺⁰¹²³⁴-⁹]))/, "e")
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[−–]/g, "-")
    .replace(/(?<=\d)d(?=[-+]?\d)/, "e")
    .replace(/(?<=\d)[ '’](?=\d{3}(?!\d))/g, "");
}

export function looksNumeric(cell: string): boolean {
  return cell.length < 100 && NUMBER.test(plain(cell));
}

/** The decimal mark that a number gives away, if it does. */
function markShown(text: string): string | undefined {
  if (!NUMBER.test(text) || EITHER.test(text)) return undefined;
  const grouped = GROUPED.exec(text);
  if (grouped) return grouped[1] === "." ? "," : ".";
  return /[.,]/.exec(text)?.[0];
}

/** Learns the decimal mark from the cells that leave no doubt, and reads the doubtful ones by it. */
export function cellReader(cells: readonly string[], delimiter: string): CellReader {
  const marks = new Set(cells.flatMap((cell) => markShown(plain(cell)) ?? []));
  const fileMark = marks.size === 1 ? [...marks][0] : undefined;
  const read = (text: string, mark: string): number =>
    Number(text.replaceAll(mark === "." ? "," : ".", "").replace(",", "."));
  return (cell) => {
    const text = plain(cell);
    if (!NUMBER.test(text)) return undefined;
    const doubtful = EITHER.exec(text)?.[1];
    if (!doubtful) {
      const value = GROUPED.test(text) ? read(text, markShown(text) as string) : Number(text.replace(",", "."));
      return Number.isFinite(value) ? value : undefined;
    }
    // A point is taken as decimal unless something, such as semicolons between the cells, hints at a decimal comma.
    const mark = fileMark ?? (doubtful === "." && marks.size === 0 && delimiter !== ";" ? "." : undefined);
    return mark ? read(text, mark) : [read(text, doubtful), Number(text.replace(doubtful, ""))];
  };
}
