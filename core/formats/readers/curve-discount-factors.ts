/** Discount factors from a table of them, of zero rates or of forward rates. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { LogLinearCurve } from '../../curves/curve';
import { adjust, businessDaysAfter, depositEnd } from '../../dates/calendar';
import { fromIso, toIso, yearsBetween, type Day } from '../../dates/day';
import { yearFraction, type DayCount } from '../../dates/day-count';
import { addTenor, MAX_TERM_YEARS, tenorYears } from '../../dates/tenor';
import { spotDate, type RateIndex } from '../../indices/indices';
import { observe } from '../../indices/observation';
import { range } from '../../math/arrays';
import {
  cellAt,
  eachDataRow,
  findColumn,
  headingWord,
  indexIn,
  isNumeric,
  widthOf,
  type TableLayout,
} from '../table/layout';
import {
  inferDateOrder,
  inferRateUnit,
  isDate,
  plausibleRate,
  readQuoteValue,
  statedUnit,
  UNIT_LABELS,
  unitOutlierMessage,
  unitOutliers,
} from '../table/notation';
import {
  AmbiguityError,
  COMPOUNDINGS,
  indicesFor,
  type Compounding,
  type CurveValueKind,
  type ReadOptions,
} from '../table/read-options';
import { NO_QUOTE, type RowLog, type TableRow } from '../table/row-log';
import { cellsIn, rejectExtraCells, rowValue } from '../table/value-column';
import { readDate, tenorIn } from '../text/date-text';
import { NEXT_DAY } from './curve-labels';
import { dateInTitle } from './curve-series';
import { END, headingOf, START, type CurveTable } from './curve-value-kind';

interface CurvePoint {
  row: TableRow;
  day: Day;
  /** The end of a forward's period, if the file gives it. */
  end: Day | undefined;
  value: number;
}

type DerivedKind = Exclude<CurveValueKind, 'par'>;
type Factors = Map<Day, number>;

const COMPOUNDING_WORDS: [Compounding, RegExp][] = [
  ['continuous', /\b(cont(inuous(ly)?)?|cc|stetig)\b/i],
  ['semiannual', /\b(semi[ -]?(annual(ly)?)?|half[ -]yearly|s\.?a)\b/i],
  ['annual', /(?<!semi[ -]?)\b(annual(ly)?|ann)\b/i],
  ['quarterly', /\bquarterly\b/i],
  ['monthly', /\bmonthly comp|compound\w* monthly/i],
  ['simple', /\bsimple\b/i],
];
const COMPOUNDING_FREQUENCY = { annual: 1, semiannual: 2, quarterly: 4, monthly: 12 };
const DAY_COUNT_WORDS: [DayCount, RegExp][] = [
  ['ACT/360', /\ba(ct(ual)?)?[/ ]?360/i],
  ['ACT/365F', /\ba(ct(ual)?)?[/ ]?365/i],
  ['ACT/ACT', /\bact(ual)?[/ ]?act/i],
  ['30E/360', /30e\/360/i],
  ['30/360', /30\/360/],
];

/** What the nearest text that speaks of it says; undefined if none does, or if it says two things. */
function stated<T>(words: [T, RegExp][], texts: string[]): T | undefined {
  const found = texts
    .map((text) => words.filter(([, pattern]) => pattern.test(text.replaceAll('_', ' '))))
    .find(({ length }) => length > 0);
  return found?.length === 1 ? found[0][0] : undefined;
}

function zeroFactor(rate: number, years: number, compounding: Compounding): number {
  if (compounding === 'continuous') return Math.exp(-rate * years);
  if (compounding === 'simple') return 1 / (1 + rate * years);
  return (1 + rate / COMPOUNDING_FREQUENCY[compounding]) ** (-years * COMPOUNDING_FREQUENCY[compounding]);
}

/** Instantaneous forwards, interpolated linearly and integrated by the trapezoidal rule. */
function fromInstantaneousForwards(points: CurvePoint[], origin: Day): Factors {
  let log = 0;
  return new Map(
    points.map(({ day, value }, n) => {
      const before = n > 0 ? points[n - 1] : { day: origin, value };
      log -= (yearsBetween(before.day, day) * (before.value + value)) / 2;
      return [day, Math.exp(log)];
    }),
  );
}

interface AccrualPeriod {
  from: Day;
  to: Day;
  tau: number;
}

/** A node at each period's end, placed so that the log-linear curve reprices that period's rate. */
function fromForwards(periods: (CurvePoint & AccrualPeriod)[], origin: Day, rowLog: RowLog): Factors {
  const days = [origin];
  const logs = [0];
  for (const { row, from, to, tau, value } of periods) {
    const last = days.length - 1;
    if (from < origin || to <= days[last]) {
      rowLog.used--;
      rowLog.skip(
        row,
        from < origin ? 'its period began before the curve’s date' : 'its period ends with the one before',
      );
      continue;
    }
    const growth = Math.log1p(value * tau);
    if (from >= days[last]) logs.push(logs[last] - (growth * (to - days[last])) / (to - from));
    else logs.push(new LogLinearCurve(Int32Array.from(days), Float64Array.from(logs)).logDiscount(from) - growth);
    days.push(to);
  }
  return new Map(days.slice(1).map((day, n) => [day, Math.exp(logs[n + 1])]));
}

/** The period of each forward: the file's own, or that of the rate it names, or from one date to the next. */
function forwardPeriods(
  points: CurvePoint[],
  index: RateIndex,
  head: string,
  keyHead: string,
  origin: Day,
): (CurvePoint & AccrualPeriod)[] {
  const { calendar, kind } = index;
  const named = tenorIn(/\b\d+[ -]?(m|mo|months?|y|years?)\b/i.exec(head)?.[0] ?? '');
  const tenor = named ?? (kind === 'overnight' ? undefined : index.frequency);
  const span = (from: Day, to: Day): AccrualPeriod => ({ from, to, tau: yearFraction(index.dayCount, from, to) });
  const periodOf = ({ day, end }: CurvePoint, n: number): AccrualPeriod => {
    if (end === undefined && /\b(end|to|pay(ment)?|maturity date)\b/i.test(keyHead))
      return span(n > 0 ? points[n - 1].day : origin, day);
    const start = /fixing/i.test(keyHead) ? businessDaysAfter(calendar, day, index.fixingLag) : adjust(calendar, day);
    if (!tenor) {
      const step = n > 0 ? day - points[n - 1].day : 1;
      return span(
        start,
        adjust(calendar, end ?? points.at(n + 1)?.day ?? Math.max(day + step, start + 1), 'following'),
      );
    }
    const usual = depositEnd(calendar, start, tenor);
    if (end !== undefined && (kind === 'overnight' || Math.abs(end - usual) > 7)) return span(start, end);
    if (kind !== 'average') return span(start, usual);
    const { from, to, tau } = observe(index, start, usual);
    return { from, to, tau };
  };
  return points.map((point, n) => ({ ...point, ...periodOf(point, n) }));
}

/** The column of dates that the values are for: a forward's start, and otherwise a maturity. */
function dateColumn({ header, body }: TableLayout, valueKind: DerivedKind, columns: number[]): number {
  const dated = range(widthOf(body.slice(0, 200))).filter(
    (n) =>
      !columns.includes(n) &&
      2 * body.filter((row) => isDate(cellAt(row, n))).length >=
        body.filter((row) => isNumeric(cellAt(row, columns[0]))).length,
  );
  const wanted = valueKind === 'forward' ? [START] : [/^pay(ment)?(date)?$/, END];
  const headed = wanted.flatMap((pattern) => dated.filter((n) => pattern.test(headingWord(cellAt(header, n)))));
  const varied = dated.filter((n) => body.length < 2 || new Set(cellsIn(body, [n]).filter(Boolean)).size > 1);
  return headed.at(0) ?? varied.at(0) ?? -1;
}

export function readDiscountFactors(
  table: CurveTable,
  valueKind: DerivedKind,
  columns: number[],
  options: ReadOptions,
  rowLog: RowLog,
): Record<string, number> {
  const dates = dateColumn(table.layout, valueKind, columns);
  const layout = dates < 0 ? table.layout : { ...table.layout, key: dates };
  const { header, body, key, title } = layout;
  const head = cellAt(header, columns[0]);
  const conventions = new Set(body.slice(0, 200).flatMap(({ cells }) => cells.filter((cell) => !isNumeric(cell))));
  const texts = [head, title, header?.cells.join(' ') ?? '', [...conventions].join(', ')];
  const indices = indicesFor(options);
  const index = indices.get(indexIn(head, indices) ?? table.index);
  const ends = valueKind === 'forward' && dates >= 0 && findColumn(header, END) !== key ? findColumn(header, END) : -1;
  const order = inferDateOrder(cellsIn(body, [key, ends]), texts[2], options);
  const origin = (): Day => {
    const own = table.ownDate
      ? readDate(table.ownDate, inferDateOrder([table.ownDate, ...cellsIn(body, [key])], '', options))
      : (dateInTitle(layout, options) ?? rowLog.quotedOn);
    const date = own ?? options.asOf;
    if (!date) throw new InputError('it does not say what date it is counted from: give one with --as-of');
    rowLog.notes.push(
      own
        ? `The curve is counted from the file’s own date, ${date}.`
        : `The file has no date, so the curve is counted from ${date}.`,
    );
    rowLog.referenceDate = date;
    return fromIso(date);
  };
  const from = valueKind === 'discount' && dates >= 0 ? undefined : origin();
  const instant = /instantaneous/i.test(texts.join(' '));
  const base = from !== undefined && valueKind === 'forward' && !instant ? spotDate(index, from) : from;
  const isKey = dates < 0 ? (cell: string): boolean => tenorIn(cell) !== undefined || NEXT_DAY.test(cell) : isDate;
  const cells = cellsIn(
    body.filter((row) => isKey(cellAt(row, key))),
    columns,
  );
  const inPercent = options.unit === 'percent' || statedUnit(head) === 'percent';
  const factorUnit =
    inPercent && cells.some((cell) => isNumeric(cell) && readQuoteValue(cell, 'decimal') > 10) ? 'percent' : 'decimal';
  const unit =
    valueKind === 'discount'
      ? factorUnit
      : inferRateUnit(
          { cells, texts: [head, title], given: options.unit, option: 'unit', maxDecimal: 0.08, what: 'Rates' },
          rowLog.notes,
        );

  const read = new Map<Day, CurvePoint>();
  eachDataRow(layout, isKey, dates < 0 ? 'a tenor' : 'a date', rowLog, (row) => {
    rejectExtraCells(row, header);
    const label = cellAt(row, key);
    if (NEXT_DAY.test(label)) return 'tom/next and spot/next rates are not used';
    const tenor = tenorIn(label) ?? '';
    if (tenorYears(tenor) > MAX_TERM_YEARS) throw new InputError(`${quoted(label)} is beyond ${MAX_TERM_YEARS} years`);
    const day = dates < 0 ? addTenor(base ?? 0, tenor) : fromIso(readDate(label, order));
    const value = rowValue(row, columns, unit);
    if (value === undefined) return NO_QUOTE;
    if (valueKind !== 'discount') plausibleRate(value);
    else if (!(value > 0 && value <= 2)) throw new InputError(`${value} is not a discount factor`);
    if (valueKind === 'zero' && day <= (from ?? 0)) return 'not after the curve’s date';
    if (read.has(day)) throw new InputError(`${toIso(day)} is there twice`);
    const end = isDate(cellAt(row, ends)) ? fromIso(readDate(cellAt(row, ends), order)) : undefined;
    if (end !== undefined && end <= day) throw new InputError('it must end after it starts');
    read.set(day, { row, day, end, value });
    return undefined;
  });
  const points = [...read.values()].sort((a, b) => a.day - b.day);
  if (valueKind !== 'discount')
    for (const n of unitOutliers(points.map(({ value }) => value)))
      rowLog.refuseUsed(points[n].row, unitOutlierMessage(points[n].value));

  const keyHead = headingOf(layout, key);
  const recorded = (keys: string, meaning: string, factors: Factors): Record<string, number> => {
    if (!rowLog.columns.has(keyHead)) rowLog.recordColumn(keyHead, keys);
    for (const n of columns) rowLog.recordColumn(headingOf(layout, n), meaning);
    return Object.fromEntries([...factors].map(([day, factor]) => [toIso(day), factor]));
  };
  const keys = dates < 0 ? 'tenors' : 'maturity dates';
  if (valueKind === 'discount' || from === undefined)
    return recorded(keys, 'discount factors', new Map(points.map(({ day, value }) => [day, value])));
  if (valueKind === 'forward') {
    if (instant)
      return recorded(
        keys,
        `instantaneous forward rates, in ${UNIT_LABELS[unit]}`,
        fromInstantaneousForwards(
          points.filter(({ day }) => day >= from),
          from,
        ),
      );
    if (ends >= 0) rowLog.recordColumn(headingOf(layout, ends), 'the end of each forward’s period');
    const periods = forwardPeriods(points, index, head, keyHead, from);
    const first = periods.at(0);
    if (first) rowLog.notes.push(`The first forward was taken to run from ${toIso(first.from)} to ${toIso(first.to)}.`);
    return recorded(
      'when each forward applies',
      `forward ${index.name} rates, simple ${index.dayCount}, in ${UNIT_LABELS[unit]}`,
      fromForwards(periods, from, rowLog),
    );
  }
  const compounding = options.compounding ?? stated(COMPOUNDING_WORDS, texts);
  if (!compounding)
    throw new AmbiguityError('The file does not say how its zero rates compound.', 'compounding', COMPOUNDINGS);
  const given = options.dayCount ?? stated(DAY_COUNT_WORDS, texts);
  const dayCount = given ?? (compounding === 'simple' ? index.dayCount : 'ACT/365F');
  if (!given) rowLog.notes.push(`The file names no day count, so its zero rates were read as ${dayCount}.`);
  return recorded(
    keys,
    `zero rates, ${compounding} compounding, ${dayCount}, in ${UNIT_LABELS[unit]}`,
    new Map(points.map(({ day, value }) => [day, zeroFactor(value, yearFraction(dayCount, from, day), compounding)])),
  );
}
