/** A restructure: the terms that it leaves, with new strikes, notionals or end from an effective date. */
import { InputError } from '../basics/errors';
import { counted } from '../basics/text';
import { fromIso, toIso, type Day } from '../dates/day';
import { spotDate, type Indices, type MarketDay } from '../indices/indices';
import { resolveTrade } from '../instruments/book';
import { periodsOf, requireStrip } from '../instruments/caplet-strip';
import type { Instrument } from '../instruments/instrument';
import { range } from '../math/arrays';
import { inPeriod, type StrikeField } from '../products/terms';
import { scheduleOf } from '../trades/dates';
import { productOf } from '../trades/products';
import { parseTrade, type Trade } from '../trades/schema';
import { remainingShare } from '../trades/unwinds';
import { requireInOrder } from './event-dates';
import { withNewEnd } from './new-end';

/** One figure, or one for each period from the effective date. */
type NewValues = number | number[];

export interface Restructure {
  /** The day that it is agreed. */
  date: string;
  /** The new terms apply from the first period that starts on or after it. */
  effective: string;
  /** A notional is the live one, after any unwinds. */
  values: Partial<Record<StrikeField | 'notional', NewValues>>;
  /** A date, or a tenor from the deal's start. */
  end?: string | undefined;
  /** What the buyer pays, at spot from the date. */
  premium: number;
}

/** How many scheduled periods start before a date. */
function periodsBefore(dates: readonly Day[], effective: string): number {
  return dates.slice(0, -1).filter((start) => start < fromIso(effective)).length;
}

/** The start of the first period whose rate has not begun to fix; or the deal's end, if there is none. */
export function firstUnfixedStart(terms: Trade, market: MarketDay): string {
  const deal = resolveTrade(terms, market);
  const { dates } = deal.schedule();
  const open = periodsOf(deal).find(({ start, rate }) => start >= market.asOf && rate.firstFixing > market.asOf);
  return toIso(open?.start ?? dates[dates.length - 1]);
}

/** Throws for a deal that has nothing to restructure on that date. */
export function requireRestructurable(terms: Trade, date: string, indices: Indices): void {
  const { contractDates, onAverage } = productOf(terms);
  const { label } = productOf(terms).wording;
  if (contractDates) throw new InputError('A future is a listed contract, so it cannot be restructured');
  if (remainingShare(terms) === 0)
    throw new InputError(`Nothing is left of ${terms.id} to restructure after ${terms.unwinds?.at(-1)?.date}`);
  requireInOrder(terms, date);
  const deal = requireStrip(resolveTrade(terms, { asOf: 0, indices }), 'restructure');
  const last = toIso(deal.lastPayment);
  if (date >= last)
    throw new InputError(`Nothing is paid after ${last}, so there is nothing to restructure on ${date}`, 'date');
  if (onAverage && deal.schedule().dates[0] < fromIso(date))
    throw new InputError(`This ${label.toLowerCase()} has begun and pays once, so it cannot be restructured`);
}

/** All that determines the payments of the covered periods among the first `count`. */
function earlierPeriods(deal: Instrument, count: number): string {
  return JSON.stringify(
    periodsOf(deal)
      .filter(({ ordinal }) => ordinal < count)
      .map(({ start, end, pay, accrual, rate, amount, strikes }) => [start, end, pay, accrual, rate, amount, strikes]),
    (key, value: unknown) => (key === 'index' ? undefined : value),
  );
}

export function applyRestructure(terms: Trade, restructure: Restructure, indices: Indices): Trade {
  const { date, effective, values, end, premium } = restructure;
  requireRestructurable(terms, date, indices);
  const day = { asOf: 0, indices };
  const old = resolveTrade(terms, day);
  const { dates, skipped } = old.schedule();
  if (fromIso(effective) > dates[dates.length - 1])
    throw new InputError(`The effective date is after the deal’s end, ${toIso(dates[dates.length - 1])}`, 'effective');
  const kept = periodsBefore(dates, effective);
  if (productOf(terms).onAverage && kept > 0)
    throw new InputError(`It pays once, so new terms must apply from its start, ${toIso(dates[0])}`, 'effective');

  const next = { ...(end === undefined ? terms : withNewEnd(terms, end, kept, indices)) };
  const count = scheduleOf(next, day).dates.length - 1;
  for (const [field, value] of Object.entries(values) as [keyof typeof values, NewValues][]) {
    if (count === kept)
      throw new InputError(`No period starts on or after ${effective}. Choose an earlier date, or a later end`, field);
    if (Array.isArray(value) && value.length !== count - kept)
      throw new InputError(
        `The list has ${counted(value.length, 'value')}, for ${counted(count - kept, 'period')} from the effective date`,
        field,
      );
    const scale = field === 'notional' ? remainingShare(terms) : 1;
    const was = next[field] ?? 0;
    const list = range(count).map((n) => {
      // A first period that is not covered follows the second, so that a deal changed throughout keeps one figure.
      if (n < kept && kept > skipped) return inPeriod(was, n);
      const typed = inPeriod(value, Math.max(0, n - kept));
      return Math.abs(typed - scale * inPeriod(was, n)) <= 1e-12 * Math.abs(typed) ? inPeriod(was, n) : typed / scale;
    });
    if (list.some((figure, n) => figure !== inPeriod(was, n))) next[field] = new Set(list).size === 1 ? list[0] : list;
  }

  const premiumDate = toIso(spotDate(indices.get(terms.index), fromIso(date)));
  next.restructures = [...(terms.restructures ?? []), { date, effective: toIso(dates[kept]), premium, premiumDate }];
  const result = parseTrade(JSON.parse(JSON.stringify(next)), indices);
  if (earlierPeriods(resolveTrade(result, day), kept) !== earlierPeriods(old, kept))
    throw new InputError(
      'That would change a payment for a period before the effective date. Choose an end on one of the deal’s payment dates, or a whole number of payment periods after the last',
      'end',
    );
  return result;
}
