/** Settling how a file writes its dates, amounts and rates. What the file does not settle is asked, never guessed. */
import { InputError } from '../../basics/errors';
import { UNITS, type DecimalMark, type Unit } from '../../basics/numbers';
import { percent, quoted } from '../../basics/text';
import { PLAUSIBLE_RATE } from '../../curves/rates';
import { DATE_ORDERS, dateReadings, type DateOrder } from '../text/date-text';
import { marksThatFit, ownMark, readRate, splitNumber, unitOfSuffix, valueOf } from '../text/numbers';
import { isFigure } from './layout';
import { Ambiguity, type ReadOptions } from './read-options';

export const isDate = (cell: string): boolean => Object.values(dateReadings(cell)).some(Boolean);

export function settleDateOrder(cells: Iterable<string>, headings: string, options: ReadOptions): DateOrder {
  if (options.dateOrder) return options.dateOrder;
  if (/\b(dd?|tt|jj)[-/.]mm?\b/i.test(headings) && !/y[-/.]mm?[-/.]d/i.test(headings)) return 'dmy';
  if (/(?<!y[-/.])\bmm?[-/.]dd?\b/i.test(headings)) return 'mdy';
  const votes = { dmy: 0, mdy: 0 };
  let doubtful: string | undefined;
  for (const cell of new Set(cells)) {
    const { dmy, mdy } = dateReadings(cell);
    if (dmy === mdy) continue;
    // Where dates are written with dots, the day comes first.
    if (!mdy || (dmy && /^\d+\.\s?\d+\./.test(cell))) votes.dmy++;
    else if (!dmy) votes.mdy++;
    else doubtful ??= cell;
  }
  if (votes.dmy === votes.mdy && doubtful)
    throw new Ambiguity(`${quoted(doubtful)} could have the day or the month first.`, 'dateOrder', DATE_ORDERS);
  return votes.mdy > votes.dmy ? 'mdy' : 'dmy';
}

/** `1,234` alone could be either; any other number in the file that fits only one mark settles it. */
export function settleDecimalMark(amounts: string[], rates: string[], options: ReadOptions): DecimalMark {
  if (options.decimal) return options.decimal === 'comma' ? ',' : '.';
  const votes = { '.': 0, ',': 0 };
  let doubtful: string | undefined;
  for (const cell of new Set(amounts)) {
    const digits = splitNumber(cell)?.digits ?? '';
    const fits = /[.,]/.test(digits) ? marksThatFit(digits) : [];
    if (fits.length === 2) doubtful ??= cell;
    else if (fits.length === 1) votes[fits[0]]++;
  }
  for (const cell of new Set(rates)) {
    const mark = /\d([.,])\d/.exec(cell)?.[1];
    if (mark === '.' || mark === ',') votes[mark]++;
  }
  if (doubtful && votes['.'] > 0 === votes[','] > 0)
    throw new Ambiguity(`${quoted(doubtful)} could have a decimal point or a decimal comma.`, 'decimal', [
      'point',
      'comma',
    ]);
  return votes[','] > votes['.'] ? ',' : '.';
}

/** The unit that a heading or title states. A figure in it, such as "shift 3%", states none. */
export function statedUnit(text: string): Unit | undefined {
  const words = text
    .toLowerCase()
    .replace(/\d ?(%|bps?\b)/g, '')
    .replaceAll('_', ' ');
  if (/\bbps?\b|basis ?p/.test(words)) return 'bp';
  if (/%|\b(pct|per ?cent(age)?|prozent)\b/.test(words)) return 'percent';
  return /\bdecimals?\b/.test(words) ? 'decimal' : undefined;
}

/** A figure, or the middle of `bid/ask`. */
export function readFigure(cell: string, unit: Unit): number {
  if (!isFigure(cell)) throw new InputError(`${quoted(cell)} is not a number`);
  const parts = cell.split('/');
  const own = unitOfSuffix(splitNumber(parts[parts.length - 1])?.suffix ?? '') ?? unit;
  return middle(parts.map((part) => readRate(part, own)));
}

export const middle = (values: number[]): number =>
  values.length === 1 ? values[0] : Number(((values[0] + values[1]) / 2).toPrecision(14));

export interface Figures {
  /** The upper quartile of the sizes of those written with no unit, so that one slip does not decide for the rest. */
  typical: number | undefined;
  example: string;
  /** The one unit that the others carry, and the typical size of those, as written. */
  carried: { unit: Unit; typical: number } | undefined;
}

export function surveyFigures(cells: string[]): Figures {
  const step = Math.ceil(cells.length / 5000);
  const written = cells
    .filter((cell, n) => n % step === 0 && isFigure(cell))
    .map((cell) => {
      const unit = unitOfSuffix(splitNumber(cell.split('/').at(-1) ?? '')?.suffix ?? '');
      const first = splitNumber(cell.split('/')[0]);
      return { cell, unit, size: Math.abs((first && valueOf(first, ownMark(first))) ?? 0) };
    });
  const quartile = (some: typeof written): (typeof written)[number] | undefined =>
    some
      .filter(({ size }) => size > 0)
      .sort((a, b) => a.size - b.size)
      .find((_, n, { length }) => n >= 0.75 * length - 1);
  const bare = quartile(written.filter(({ unit }) => !unit));
  const marked = written.filter(({ unit }) => unit);
  const unit = new Set(marked.map((entry) => entry.unit)).size === 1 ? marked[0].unit : undefined;
  return {
    typical: bare?.size,
    example: bare?.cell ?? marked.at(0)?.cell ?? '',
    carried: unit && { unit, typical: quartile(marked)?.size ?? 0 },
  };
}

export const UNIT_WORDS: Record<Unit, string> = { percent: 'percent', bp: 'basis points', decimal: 'decimals' };
export const unitNote = (what: string, unit: Unit): string =>
  `${what} were read in ${UNIT_WORDS[unit]}, the only unit that makes sense of them.`;

export interface RateUnitClues {
  cells: string[];
  /** Headings and titles, nearest first. */
  texts: string[];
  given: Unit | undefined;
  option: 'unit' | 'strikeUnit';
  /** Bare figures up to this size can only be decimals; from here to 0.25 they could be percent in a time of low rates. */
  surelyDecimal: number;
  what: string;
}

export function settleRateUnit(
  { cells, texts, given, option, surelyDecimal, what }: RateUnitClues,
  notes: string[],
): Unit {
  const { typical, example, carried } = surveyFigures(cells);
  const stated = given ?? texts.map(statedUnit).find(Boolean);
  if (stated || typical === undefined) return stated ?? 'percent';
  if (carried && typical > carried.typical / 10 && typical < carried.typical * 10) return carried.unit;
  if (typical > surelyDecimal && typical <= 0.25)
    throw new Ambiguity(`${what} such as ${quoted(example)} could be in percent or decimals.`, option, UNITS);
  const smaller = typical > 0.25 ? 'percent' : 'decimal';
  const unit = typical > 25 ? 'bp' : smaller;
  notes.push(unitNote(what, unit));
  return unit;
}

export function plausibleRate(rate: number): number {
  if (Math.abs(rate) > PLAUSIBLE_RATE)
    throw new InputError(`a rate of ${percent(rate)} is beyond ±25%: check its unit`);
  return rate;
}

/** The places in a run of rates whose value is a hundredth, or a hundred times, that of both neighbours. */
export function unitSlips(rates: number[]): number[] {
  const apart = (a: number, b: number): boolean =>
    Math.abs(a - b) > 0.01 && (Math.abs(a) > 40 * Math.abs(b) || Math.abs(b) > 40 * Math.abs(a));
  return rates.flatMap((rate, n) => {
    // A rate at either end is judged by the two beside it.
    const a = n === 0 ? 2 : n - 1;
    const b = n === rates.length - 1 ? n - 2 : n + 1;
    return rates.length > 2 && apart(rate, rates[a]) && apart(rate, rates[b]) && Math.abs(rates[a] - rates[b]) < 0.01
      ? [n]
      : [];
  });
}

export const slipMessage = (rate: number): string =>
  `${percent(rate)} is far from the rates around it, and looks like another unit`;
