/** Discount factors from a table of them, of zero rates or of forward rates. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { LogLinearCurve } from '../../curves/curve';
import { adjust, businessDaysAfter, depositEnd } from '../../dates/calendar';
import { fromIso, toIso, yearsBetween, type Day } from '../../dates/day';
import { yearFraction } from '../../dates/day-count';
import { addTenor, MAX_TERM_YEARS, tenorYears } from '../../dates/tenor';
import { spotDate, type RateIndex } from '../../indices/indices';
import { observe } from '../../indices/observation';
import type { MappedTable } from '../mapping/apply';
import { isNumeric } from '../table/layout';
import { inferDateOrder, isDate, plausibleRate, readQuoteValue } from '../table/notation';
import { AmbiguityError, COMPOUNDINGS, indicesFor, type Compounding, type CurveValueKind } from '../table/read-options';
import { NO_QUOTE, type RowLog, type TableRow } from '../table/row-log';
import { cellsIn, rejectExtraCells } from '../table/value-column';
import { readDate, readTenor, tenorIn } from '../text/date-text';
import { readIndex } from '../text/names';
import { NEXT_DAY } from './curve-labels';
import { figureColumns, inferCurveUnit, refuseOutliers } from './curve-quotes';

interface CurvePoint {
  row: TableRow;
  day: Day;
  /** The end of a forward's period, if the file gives it. */
  end: Day | undefined;
  value: number;
}

interface PointSource {
  figures: Exclude<CurveValueKind, 'par'>;
  /** The role that places each figure in time. */
  key: string;
  ownDate: string | undefined;
  title: string;
}

type Factors = Map<Day, number>;

const COMPOUNDING_FREQUENCY = { annual: 1, semiannual: 2, quarterly: 4, monthly: 12 };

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
  named: string,
  key: string,
  origin: Day,
): (CurvePoint & AccrualPeriod)[] {
  const { calendar, kind } = index;
  const ownTenor = kind === 'overnight' ? undefined : index.frequency;
  const tenor = named ? readTenor(named) : ownTenor;
  const span = (from: Day, to: Day): AccrualPeriod => ({ from, to, tau: yearFraction(index.dayCount, from, to) });
  const periodOf = ({ day, end }: CurvePoint, n: number): AccrualPeriod => {
    if (key === 'end') return span(n > 0 ? points[n - 1].day : origin, day);
    const start = key === 'fixingDate' ? businessDaysAfter(calendar, day, index.fixingLag) : adjust(calendar, day);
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

const DATE_IN_TEXT =
  /\b(\d{4}-\d\d-\d\d|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?(st|nd|rd|th)?[ -][a-z]{3,9}[ -]\d\d(\d\d)?|[a-z]{3,9} \d\d?,? \d{4})\b/i;

/** The day on which the factors are 1. The table's other dates may settle the order of its day and month. */
function originOf({ rows, options }: MappedTable, { ownDate, title }: PointSource, rowLog: RowLog): Day {
  const text = ownDate ?? DATE_IN_TEXT.exec(title)?.[0] ?? '';
  const cells = [text, ...rows.slice(0, 200).flatMap((row) => row.cells)];
  const own = isDate(text) ? readDate(text, inferDateOrder(cells, '', options)) : rowLog.quotedOn;
  const date = own ?? options.asOf;
  if (!date) throw new InputError('it does not say what date it is counted from: give one with --as-of');
  rowLog.notes.push(
    own
      ? `The curve is counted from the file’s own date, ${date}.`
      : `The file has no date, so the curve is counted from ${date}.`,
  );
  rowLog.referenceDate = date;
  return fromIso(date);
}

/** In order of date. Tenors count from `base`, and without one the keys are dates. */
function readPoints(
  table: MappedTable,
  { figures, key }: PointSource,
  origin: Day,
  base: Day | undefined,
  rowLog: RowLog,
): CurvePoint[] {
  const isKey = base === undefined ? isDate : (cell: string): boolean => !!tenorIn(cell) || NEXT_DAY.test(cell);
  const rows = table.rows.filter((row) => isKey(table.text(row, key)));
  if (figures === 'discount') {
    // A unit that the table states may be that of its rates alone.
    const columns = figureColumns(table);
    const isLarge = cellsIn(rows, columns).some((cell) => isNumeric(cell) && readQuoteValue(cell, 'decimal') > 10);
    for (const mapped of table.mapping.columns.filter(({ column }) => columns.includes(column)))
      mapped.unit = isLarge && (mapped.unit ?? table.options.unit) === 'percent' ? 'percent' : 'decimal';
  } else inferCurveUnit(table, rows, rowLog);
  const read = new Map<Day, CurvePoint>();
  table.eachRow(key, isKey, base === undefined ? 'a date' : 'a tenor', (row) => {
    rejectExtraCells(row, table.header);
    const label = table.text(row, key);
    if (NEXT_DAY.test(label)) return 'tom/next and spot/next rates are not used';
    const tenor = tenorIn(label) ?? '';
    if (tenorYears(tenor) > MAX_TERM_YEARS) throw new InputError(`${quoted(label)} is beyond ${MAX_TERM_YEARS} years`);
    const day = base === undefined ? fromIso(table.date(row, key)) : addTenor(base, tenor);
    const value = table.rate(row, 'value');
    if (value === undefined) return NO_QUOTE;
    if (figures !== 'discount') plausibleRate(value);
    else if (!(value > 0 && value <= 2)) throw new InputError(`${value} is not a discount factor`);
    if (figures === 'zero' && day <= origin) return 'not after the curve’s date';
    if (read.has(day)) throw new InputError(`${toIso(day)} is there twice`);
    const end = key !== 'end' && isDate(table.text(row, 'end')) ? fromIso(table.date(row, 'end')) : undefined;
    if (end !== undefined && end <= day) throw new InputError('it must end after it starts');
    read.set(day, { row, day, end, value });
    return undefined;
  });
  const points = [...read.values()].sort((a, b) => a.day - b.day);
  if (figures !== 'discount') refuseOutliers(points, rowLog);
  return points;
}

export function readDiscountFactors(table: MappedTable, source: PointSource, rowLog: RowLog): Record<string, number> {
  const { figures, key } = source;
  const [forwardIndex, forwardTenor] = ['forwardIndex', 'forwardTenor'].map((role) => {
    const texts = new Set(table.rows.filter(({ cells }) => cells.some(isNumeric)).map((row) => table.text(row, role)));
    if (texts.size > 1)
      throw new InputError(`its rows differ in the role ${quoted(role)}; pick those of one with a key column`);
    return [...texts].join('');
  });
  const indices = indicesFor(table.options);
  const index = indices.get(forwardIndex ? readIndex(forwardIndex, indices) : table.index());
  const keys = table.rows.map((row) => table.text(row, key));
  const byDate = keys.filter(isDate).length > keys.filter((cell) => tenorIn(cell)).length;
  const origin = figures === 'discount' && byDate ? 0 : originOf(table, source, rowLog);
  const isInstant = /^instant/i.test(forwardTenor);
  const base = figures === 'forward' && !isInstant ? spotDate(index, origin) : origin;
  const points = readPoints(table, source, origin, byDate ? undefined : base, rowLog);
  const described = (meaning: string, factors: Factors): Record<string, number> => {
    table.describe('value', meaning);
    return Object.fromEntries([...factors].map(([day, factor]) => [toIso(day), factor]));
  };
  if (figures === 'discount')
    return described('discount factors', new Map(points.map(({ day, value }) => [day, value])));
  if (figures === 'forward') {
    const later = points.filter(({ day }) => day >= origin);
    if (isInstant) return described('instantaneous forward rates', fromInstantaneousForwards(later, origin));
    const periods = forwardPeriods(points, index, forwardTenor, key, origin);
    const first = periods.at(0);
    if (first) rowLog.notes.push(`The first forward was taken to run from ${toIso(first.from)} to ${toIso(first.to)}.`);
    return described(`forward ${index.name} rates, simple ${index.dayCount}`, fromForwards(periods, origin, rowLog));
  }
  const { compounding, dayCount: given } = table.options;
  if (!compounding)
    throw new AmbiguityError('The file does not say how its zero rates compound.', 'compounding', COMPOUNDINGS);
  const dayCount = given ?? (compounding === 'simple' ? index.dayCount : 'ACT/365F');
  if (!given) rowLog.notes.push(`The file names no day count, so its zero rates were read as ${dayCount}.`);
  table.settle('dayCount', dayCount);
  return described(
    `zero rates, ${compounding} compounding, ${dayCount}`,
    new Map(points.map(({ day, value }) => [day, zeroFactor(value, yearFraction(dayCount, origin, day), compounding)])),
  );
}
