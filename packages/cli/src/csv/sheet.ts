import { LIMITS } from "@sizelab/model";
import { InputError } from "@sizelab/numerics";
import { parse } from "csv-parse/sync";
import { readText } from "../files/read.ts";
import { type CellReader, cellReader, looksNumeric } from "./numberCells.ts";

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** In order of preference: a comma may be a decimal mark, so any other delimiter that fits comes first. */
const DELIMITERS = [";", "\t", "|", ",", " "];
const SNIFFED_LINES = 200;

const filled = (row: Row): string[] => row.cells.filter((cell) => cell !== "");
const isText = (row: Row): boolean => !row.cells.some(looksNumeric);
const isHeading = (row: Row): boolean => filled(row).length > 1 && isText(row);
/** A spreadsheet's #N/A or #DIV/0! is a mistake in the data, not a comment. */
const isComment = (row: Row): boolean => /^#(?![A-Z/0]+[!?]?$|#)/.test(row.cells[0]);
const isData = (row: Row): boolean => row.cells.filter(looksNumeric).length > 1 && !isComment(row);

function split(text: string, delimiter: string, file: string): Row[] {
  const source =
    delimiter === " "
      ? text
          .replace(/[^\S\n]+/g, " ")
          .replace(/^ | $/gm, "")
          .replace(/^# /gm, "#")
      : text;
  const rows: Row[] = [];
  try {
    parse(source, {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      trim: delimiter !== " " && delimiter !== "\t",
      on_record: (cells: string[], { lines }) => {
        rows.push({ line: lines, cells: cells.map((cell) => cell.trim()) });
        return null;
      },
    });
  } catch (error) {
    const { message, lines } = error as Error & { lines?: number };
    throw new InputError("csv-syntax", `This is not valid CSV. ${message}`, { file, line: lines ?? 1 });
  }
  return rows.filter((row) => filled(row).length > 0);
}

function delimiterOf(text: string): string {
  const lines = text
    .split("\n")
    .filter((line) => /\d/.test(line))
    .slice(0, SNIFFED_LINES);
  const counts = DELIMITERS.map(
    (delimiter) =>
      lines.filter(
        (line) => line.split(delimiter).filter((cell) => looksNumeric(cell.replaceAll('"', "").trim())).length > 1,
      ).length,
  );
  // Spaces fit "1, 2" only by accident, and commas fit "1,5 2,5" only by accident: there the middle cell is no number.
  if (lines.filter((line) => /^\s*[-−]?\d+,\d+ +[-−]?\d+,\d+/.test(line)).length > lines.length / 2) return " ";
  return DELIMITERS[counts.findIndex((count) => count > Math.max(...counts) / 2)] ?? ",";
}

/** A CSV file of numbers as people save it: any common delimiter, with titles, headings, empty rows and footnotes. */
export class Sheet {
  readonly rows: readonly Row[];
  /** The indices of the columns that hold anything. */
  readonly columns: readonly number[];
  private readonly file: string;
  private readonly headings: readonly Row[];
  private readonly readCell: CellReader;

  constructor(file: string) {
    this.file = file;
    const text = readText(file, LIMITS.tableFileBytes);
    const delimiter = delimiterOf(text);
    const all = split(text, delimiter, file);
    const firstNumbers = all.findIndex(isData);
    if (firstNumbers < 0) {
      const message =
        "No row has two numbers. Expected columns of plain numbers, with times as numbers and not as dates.";
      throw this.error("no-data", message, all[1] ?? all[0]);
    }
    // A row between the heading and the first good row is data with a mistake in it, and must not pass as a title.
    const above = all.slice(0, firstNumbers);
    const lastHeading = above.findLastIndex(isHeading);
    const flawed = above.findIndex((row, i) => i > lastHeading && !isText(row) && row.cells.length > 1);
    this.headings = above.filter(isHeading);
    const repeated = (row: Row): boolean => this.headings.some((heading) => heading.cells.join() === row.cells.join());
    const end = all.findLastIndex((row) => !isText(row)) + 1;
    this.rows = all.slice(flawed < 0 ? firstNumbers : flawed, end).filter((row) => !repeated(row) && !isComment(row));
    const width = this.rows.reduce((widest, row) => Math.max(widest, row.cells.length), 0);
    this.columns = Array.from({ length: width }, (_, i) => i).filter((i) => this.rows.some((row) => row.cells[i]));
    this.readCell = cellReader(
      this.rows.flatMap((row) => row.cells),
      delimiter,
    );
    this.refuseSplitDecimals(delimiter);
  }

  /** The one column with a heading among `names`, in any case and without a unit in brackets. */
  column(...names: string[]): number | undefined {
    const bare = (cell = ""): string => cell.normalize("NFKC").replace(/^#\s*|\s*[([].*$/g, "");
    for (const fold of [(name: string) => name, (name: string) => name.toLowerCase()]) {
      const wanted = names.map(fold);
      const found = this.columns.filter((i) => this.headings.some((row) => wanted.includes(fold(bare(row.cells[i])))));
      if (found.length === 1) return found[0];
    }
    return undefined;
  }

  number(row: Row, column: number): number {
    const cell = row.cells[column] ?? "";
    const value = this.readCell(cell);
    if (typeof value === "number") return value;
    if (value) {
      const message = `"${cell}" could mean ${value[0]} or ${value[1]}. Write it without a thousands mark, or with another decimal.`;
      throw this.error("ambiguous-number", message, row, column);
    }
    const found = cell === "" ? "The cell is empty" : `"${cell.slice(0, 40)}" is not a number`;
    throw this.error("not-a-number", `${found}. Put in a number, or remove the row.`, row, column);
  }

  /** The place's column counts cells, not characters. */
  error(code: string, message: string, row?: Row, column?: number): InputError {
    return new InputError(code, message, { file: this.file, line: row?.line ?? 1, column: (column ?? 0) + 1 });
  }

  private refuseSplitDecimals(delimiter: string): void {
    const width = (this.headings.at(-1) ?? this.rows[0]).cells.length;
    const wider = this.rows.find((row) => row.cells.slice(width).some((cell) => cell !== ""));
    if (delimiter === "," && wider) {
      const message =
        "This row has more cells than the first. If commas are decimal marks here, separate the cells with semicolons.";
      throw this.error("ambiguous-number", message, wider, width);
    }
  }
}
