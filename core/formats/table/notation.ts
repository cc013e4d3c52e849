/** Infers a file's date order, decimal mark and rate unit. An ambiguity is raised, never guessed. */
import { InputError } from '../../basics/errors';
import { UNITS, type DecimalMark, type Unit } from '../../basics/numbers';
import { percent, quoted } from '../../basics/text';
import { PLAUSIBLE_RATE } from '../../curves/rates';
import { DATE_ORDERS, dateCandidates, type DateOrder } from '../text/date-text';
import { possibleDecimalMarks, lastDecimalMark, readRate, splitNumber, unitOfSuffix, valueOf } from '../text/numbers';
import { isNumeric } from './layout';
import { HIGHEST_RATES, isNearZero, LOWEST_RATE, type RateContext } from './rate-ranges';
import { AmbiguityError, type ReadOptions } from './read-options';

export const isDate = (cell: string): boolean => Object.values(dateCandidates(cell)).some(Boolean);

/** The order that a heading such as "Date (dd/mm/yyyy)" states. */
export function statedDateOrder(text: string): DateOrder | undefined {
  if (/\b(dd?|tt|jj)[-/.]mm?\b/i.test(text) && !/y[-/.]mm?[-/.]d/i.test(text)) return 'dmy';
  return /(?<!y[-/.])\bmm?[-/.]dd?\b/i.test(text) ? 'mdy' : undefined;
}

export function inferDateOrder(cells: Iterable<string>, headings: string, options: ReadOptions): DateOrder {
  const stated = options.dateOrder ?? statedDateOrder(headings);
  if (stated) return stated;
  const votes = { dmy: 0, mdy: 0 };
  let ambiguous: string | undefined;
  for (const cell of new Set(cells)) {
    const { dmy, mdy } = dateCandidates(cell);
    if (dmy === mdy) continue;
    // Where dates are written with dots, the day comes first.
    if (!mdy || (dmy && /^\d+\.\s?\d+\./.test(cell))) votes.dmy++;
    else if (!dmy) votes.mdy++;
    else ambiguous ??= cell;
  }
  if (votes.dmy === votes.mdy && ambiguous)
    throw new AmbiguityError(`${quoted(ambiguous)} could have the day or the month first.`, 'dateOrder', DATE_ORDERS);
  return votes.mdy > votes.dmy ? 'mdy' : 'dmy';
}

/** `1,234` alone could be either; any other number in the file that fits only one mark decides it. */
export function inferDecimalMark(amounts: string[], rates: string[], options: ReadOptions): DecimalMark {
  if (options.decimal) return options.decimal === 'comma' ? ',' : '.';
  const votes = { '.': 0, ',': 0 };
  let ambiguous: string | undefined;
  for (const cell of new Set(amounts)) {
    const digits = splitNumber(cell)?.digits ?? '';
    const fits = /[.,]/.test(digits) ? possibleDecimalMarks(digits) : [];
    if (fits.length === 2) ambiguous ??= cell;
    else if (fits.length === 1) votes[fits[0]]++;
  }
  for (const cell of new Set(rates)) {
    const mark = /\d([.,])\d/.exec(cell)?.[1];
    if (mark === '.' || mark === ',') votes[mark]++;
  }
  if (ambiguous && votes['.'] > 0 === votes[','] > 0)
    throw new AmbiguityError(`${quoted(ambiguous)} could have a decimal point or a decimal comma.`, 'decimal', [
      'point',
      'comma',
    ]);
  return votes[','] > votes['.'] ? ',' : '.';
}

/** The unit that a heading or title states. A number in it, such as "shift 3%", states none. */
export function statedUnit(text: string): Unit | undefined {
  const words = text
    .toLowerCase()
    .replace(/\d ?(%|bps?\b)/g, '')
    .replaceAll('_', ' ');
  if (/\bbps?\b|basis ?p/.test(words)) return 'bp';
  if (/%|\b(pct|per ?cent(age)?|prozent)\b/.test(words)) return 'percent';
  return /\bdecimals?\b/.test(words) ? 'decimal' : undefined;
}

/** A number, or the mid of `bid/ask`. */
export function readQuoteValue(cell: string, unit: Unit): number {
  if (!isNumeric(cell)) throw new InputError(`${quoted(cell)} is not a number`);
  const parts = cell.split('/');
  const own = unitOfSuffix(splitNumber(parts[parts.length - 1])?.suffix ?? '') ?? unit;
  return midOf(parts.map((part) => readRate(part, own)));
}

export const midOf = (values: number[]): number =>
  values.length === 1 ? values[0] : Number(((values[0] + values[1]) / 2).toPrecision(14));

export interface MagnitudeSurvey {
  /** The upper quartile of the magnitudes of the unitless numbers, which is robust to one outlier. */
  typical: number | undefined;
  example: string;
  /** The unit suffix that the other numbers share, and their typical magnitude as written. */
  suffixed: { unit: Unit; typical: number } | undefined;
}

export function surveyMagnitudes(cells: string[]): MagnitudeSurvey {
  const step = Math.ceil(cells.length / 5000);
  const written = cells
    .filter((cell, n) => n % step === 0 && isNumeric(cell))
    .map((cell) => {
      const unit = unitOfSuffix(splitNumber(cell.split('/').at(-1) ?? '')?.suffix ?? '');
      const first = splitNumber(cell.split('/')[0]);
      return { cell, unit, size: Math.abs((first && valueOf(first, lastDecimalMark(first))) ?? 0) };
    });
  const quartile = (some: typeof written): (typeof written)[number] | undefined =>
    some
      .filter(({ size }) => size > 0)
      .sort((a, b) => a.size - b.size)
      .find((_, n, { length }) => n >= 0.75 * length - 1);
  const unitless = quartile(written.filter(({ unit }) => !unit));
  const withSuffix = written.filter(({ unit }) => unit);
  const unit = new Set(withSuffix.map((entry) => entry.unit)).size === 1 ? withSuffix[0].unit : undefined;
  return {
    typical: unitless?.size,
    example: unitless?.cell ?? withSuffix.at(0)?.cell ?? '',
    suffixed: unit && { unit, typical: quartile(withSuffix)?.size ?? 0 },
  };
}

export const UNIT_LABELS: Record<Unit, string> = { percent: 'percent', bp: 'basis points', decimal: 'decimals' };
export const unitNote = (what: string, unit: Unit): string =>
  `${what} were read in ${UNIT_LABELS[unit]}, the only unit that makes sense of them.`;

export interface RateUnitHints {
  cells: string[];
  /** Headings and titles, nearest first. */
  texts: string[];
  given: Unit | undefined;
  option: 'unit' | 'strikeUnit';
  /** Unitless numbers up to this size can only be decimals; from here to 0.25 they could be percent in a time of low rates. */
  maxDecimal: number;
  what: string;
  /** Given for market rates, and not for strikes or margins, which can be anything. */
  context?: RateContext | undefined;
}

/** The unit of figures no larger than 0.25; undefined if they could be in percent or decimals. */
function unitOfSmall(typical: number, { cells, maxDecimal, context }: RateUnitHints): Unit | undefined {
  if (!context) return typical > maxDecimal ? undefined : 'decimal';
  const values = cells.flatMap((cell) => {
    const parts = splitNumber(cell.split('/')[0]);
    return (parts && !parts.suffix ? valueOf(parts, lastDecimalMark(parts)) : undefined) ?? [];
  });
  const tooLow = values.filter((value) => value < LOWEST_RATE && value > -1).length;
  if (tooLow > 0) return tooLow * 4 >= values.length ? 'percent' : undefined;
  const nearZero = isNearZero(context);
  if (typical > (HIGHEST_RATES[context.currency ?? ''] ?? 1)) return nearZero ? 'percent' : undefined;
  // Decimals of three places would move in steps of 10 bp.
  const isCoarse = values.every((value) => Number(value.toFixed(3)) === value);
  const couldBePercent = context.isCurve ? typical > 0.02 : typical > 0.005 || isCoarse;
  return typical > maxDecimal || (nearZero && couldBePercent) ? undefined : 'decimal';
}

export function inferRateUnit(hints: RateUnitHints, notes: string[]): Unit {
  const { cells, texts, given, option, what } = hints;
  const { typical, example, suffixed } = surveyMagnitudes(cells);
  const stated = given ?? texts.map(statedUnit).find(Boolean);
  if (stated || typical === undefined) return stated ?? 'percent';
  if (suffixed && typical > suffixed.typical / 10 && typical < suffixed.typical * 10) return suffixed.unit;
  const larger = typical > 25 ? 'bp' : 'percent';
  const unit = typical > 0.25 ? larger : unitOfSmall(typical, hints);
  if (!unit)
    throw new AmbiguityError(`${what} such as ${quoted(example)} could be in percent or decimals.`, option, UNITS);
  notes.push(unitNote(what, unit));
  return unit;
}

export function plausibleRate(rate: number): number {
  if (Math.abs(rate) > PLAUSIBLE_RATE)
    throw new InputError(`a rate of ${percent(rate)} is beyond ±25%: check its unit`);
  return rate;
}

/** The positions of the rates that are a hundredth, or a hundred times, that of both neighbours. */
export function unitOutliers(rates: number[]): number[] {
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

export const unitOutlierMessage = (rate: number): string =>
  `${percent(rate)} is far from the rates around it, and looks like another unit`;
