import { textWidth } from "./text.ts";

export interface Tick {
  readonly value: number;
  readonly label: string;
}

export type Domain = readonly [low: number, high: number];

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** Slack for a tick that rounding puts just outside the domain, as a fraction of a step. */
const SLACK = 1e-9;

function powerOfTen(exponent: number): string {
  return `10${String(exponent)
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
}

function scientific(value: number): string {
  if (value === 0) return "0";
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
  return `${value < 0 ? "-" : ""}${mantissa === "1" ? "" : `${mantissa}×`}${powerOfTen(Number(exponent))}`;
}

function isPlain(size: number): boolean {
  return size >= 1e-3 && size < 1e6;
}

/** Ticks of one axis share one notation. */
function labelled(values: readonly number[], plain: boolean): Tick[] {
  return values.map((value) => ({ value, label: (plain ? String(value) : scientific(value)).replace("-", "−") }));
}

function integersBetween(low: number, high: number): number[] {
  const first = Math.ceil(low - SLACK);
  return Array.from({ length: Math.max(0, Math.floor(high + SLACK) - first + 1) }, (_, index) => first + index);
}

/** The smallest of 1, 2 or 5 times a power of ten that cuts the domain into no more than `count` steps. */
export function roundStep([low, high]: Domain, count: number): number {
  const least = high / count - low / count;
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least * (1 - SLACK)) ?? 10);
}

/** The multiples of `step` in a domain. */
export function multiples([low, high]: Domain, step: number): Tick[] {
  const values = integersBetween(low / step, high / step).map((index) => Number((index * step).toPrecision(15)));
  return labelled(values, isPlain(Math.max(Math.abs(low), Math.abs(high))));
}

/** A tick near any value, at three digits. */
export function roundedTick(value: number): Tick {
  return labelled([Number(value.toPrecision(3))], isPlain(Math.abs(value)))[0];
}

function logTicks(domain: Domain, count: number): Tick[] {
  const [low, high] = domain.map(Math.log10);
  if (high - low < 0.8) return multiples(domain, roundStep(domain, count));
  const plain = low > -3 && high < 4.5;
  const decades = integersBetween(low - 1, high);
  for (const mantissas of [
    [1, 2, 5],
    [1, 3],
  ]) {
    const values = decades
      .flatMap((decade) => mantissas.map((mantissa) => Number(`${mantissa}e${decade}`)))
      .filter((value) => value >= domain[0] && value <= domain[1]);
    if (high - low < 3.5 && values.length <= count) return labelled(values, plain);
  }
  const stride = Math.ceil((high - low) / count);
  const powers = integersBetween(low / stride, high / stride).map((index) => Number(`1e${index * stride}`));
  return labelled(powers, plain);
}

/** Empirical: at most this many steps look uncluttered, and labels need this many pixels between them. */
const MOST_STEPS = 9;
const LABEL_GAP = 12;

/** As many round ticks as have room. `positionOf` is given for a horizontal axis, on which labels could collide. */
export function chooseTicks(domain: Domain, log: boolean, positionOf?: (value: number) => number): Tick[] {
  const clear = (left: Tick, right: Tick): boolean =>
    !positionOf ||
    Math.abs(positionOf(right.value) - positionOf(left.value)) >=
      (textWidth(left.label) + textWidth(right.label)) / 2 + LABEL_GAP;
  for (let count = MOST_STEPS; ; count--) {
    const ticks = log ? logTicks(domain, count) : multiples(domain, roundStep(domain, count));
    if (count === 1 || ticks.every((tick, index) => index === 0 || clear(ticks[index - 1], tick))) return ticks;
  }
}
