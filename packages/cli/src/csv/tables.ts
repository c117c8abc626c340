import type { Histogram, TimeSeries } from "@sizelab/model";
import { type Row, Sheet } from "./sheet.ts";

const TIME_HEADINGS = ["t", "time", "day", "days", "week", "year", "hour"];
const LOWER_HEADINGS = ["lower", "from", "min"];
const UPPER_HEADINGS = ["upper", "to", "max"];
const COUNT_HEADINGS = ["count", "counts", "number", "n", "frequency", "individuals", "abundance"];

/** A time series: two columns, or more with one headed by the variable's name. Rows may come in any order. */
export function readSeries(file: string, variable: string): TimeSeries {
  const sheet = new Sheet(file);
  const named = sheet.column(variable);
  const timeColumn =
    sheet.column(...TIME_HEADINGS.filter((name) => name !== variable.toLowerCase())) ??
    (sheet.columns.find((i) => i !== named) as number);
  const others = sheet.columns.filter((i) => i !== timeColumn);
  const valueColumn = others.length === 1 ? others[0] : named;
  if (valueColumn === undefined) {
    const message = `There are ${sheet.columns.length} columns and none is headed "${variable}". Head the columns "t" and "${variable}".`;
    throw sheet.error("ambiguous-column", message, sheet.rows[0]);
  }
  const samples = sheet.rows
    .map((row) => ({ row, time: sheet.number(row, timeColumn), value: sheet.number(row, valueColumn) }))
    .sort((a, b) => a.time - b.time);
  for (const [i, { row, time }] of samples.entries()) {
    if (time === samples[i - 1]?.time) {
      throw sheet.error(
        "duplicate-time",
        `Time ${time} is already on line ${samples[i - 1].row.line}. Keep one of the two.`,
        row,
        timeColumn,
      );
    }
  }
  if (samples.length < 2) throw sheet.error("no-data", "A time series needs at least two rows.", sheet.rows[0]);
  return { times: samples.map(({ time }) => time), values: samples.map(({ value }) => value) };
}

interface SizeClass {
  readonly row: Row;
  readonly lower: number;
  readonly upper: number;
}

/** A histogram: columns lower, upper and count, or evenly spaced class midpoints and count. */
export function readHistogram(file: string): Histogram {
  const sheet = new Sheet(file);
  const densityColumn = sheet.column("density");
  const countColumn = sheet.column(...COUNT_HEADINGS) ?? densityColumn ?? (sheet.columns.at(-1) as number);
  if ([sheet.column(...LOWER_HEADINGS), sheet.column(...UPPER_HEADINGS)].includes(countColumn)) {
    throw sheet.error("no-data", 'There are no counts. Add a column headed "count".', sheet.rows[0]);
  }
  const classes = sizeClasses(
    sheet,
    sheet.columns.filter((i) => i !== countColumn),
  );
  const counts = classes.map(({ row, lower, upper }, i) => {
    const count = sheet.number(row, countColumn);
    if (count < 0)
      throw sheet.error("negative-count", `A count cannot be negative, and this is ${count}.`, row, countColumn);
    if (!(upper > lower))
      throw sheet.error("bad-class", `The class from ${lower} to ${upper} is empty. Put the lower size first.`, row);
    if (lower < classes[i - 1]?.upper) {
      throw sheet.error("bad-class", `This class overlaps the one on line ${classes[i - 1].row.line}.`, row);
    }
    return countColumn === densityColumn ? count * (upper - lower) : count;
  });
  return { lower: classes.map(({ lower }) => lower), upper: classes.map(({ upper }) => upper), counts };
}

function sizeClasses(sheet: Sheet, columns: readonly number[]): SizeClass[] {
  const named = [sheet.column(...LOWER_HEADINGS), sheet.column(...UPPER_HEADINGS)];
  const bounds = named.includes(undefined) ? columns : (named as number[]);
  if (bounds.length > 2) {
    throw sheet.error(
      "ambiguous-column",
      'There are too many columns. Head three of them "lower", "upper" and "count".',
      sheet.rows[0],
    );
  }
  const classes = sheet.rows
    .map((row) => ({ row, lower: sheet.number(row, bounds[0]), upper: sheet.number(row, bounds[1] ?? bounds[0]) }))
    .sort((a, b) => a.lower - b.lower);
  if (bounds.length === 2) return classes;

  const first = classes[0].lower;
  const width = (classes[classes.length - 1].lower - first) / (classes.length - 1);
  const uneven = classes.find(({ lower }, i) => !(Math.abs(lower - first - i * width) < 1e-6 * width));
  if (uneven || named.some((column) => column !== undefined)) {
    const message =
      'One size column has to hold evenly spaced class midpoints. Otherwise give "lower", "upper" and "count".';
    throw sheet.error("ambiguous-column", message, uneven?.row ?? sheet.rows[0]);
  }
  // Rounded, so that the edge below a midpoint of 0.9 with width 0.2 is 0.8 and not a hair under it.
  const edge = (i: number): number =>
    Number((first + (i - 0.5) * width).toFixed(Math.max(0, 11 - Math.floor(Math.log10(width)))));
  return classes.map(({ row }, i) => ({ row, lower: edge(i), upper: edge(i + 1) }));
}
