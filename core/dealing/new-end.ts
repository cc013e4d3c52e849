/** A deal's terms with a later or earlier end, and its other dates where they were. */
import { attempt, InputError } from '../basics/errors';
import { adjust } from '../dates/calendar';
import { fromIso, toIso, type Day } from '../dates/day';
import { rollDates } from '../dates/schedule';
import { addTenor, isTenor } from '../dates/tenor';
import type { Indices } from '../indices/indices';
import { frequencyOf } from '../lending/replacement';
import { range } from '../math/arrays';
import { floatingPerFixed, paymentBoundaries } from '../products/fixed-leg';
import { startOf, type TradeDates } from '../products/terms';
import { coversFirst, scheduleOf, unadjustedEnd } from '../trades/dates';
import type { Trade } from '../trades/schema';

const isByPeriod = (value: unknown): value is number[] => Array.isArray(value) && typeof value[0] === 'number';

function mapLists(terms: Trade, change: (list: number[]) => number | number[]): Trade {
  const mapped = <T extends object>(fields: T): T =>
    Object.fromEntries(
      Object.entries(fields).map(([field, value]) => [field, isByPeriod(value) ? change(value) : value]),
    ) as T;
  return { ...mapped(terms), ...(terms.pricing && { pricing: mapped(terms.pricing) }) };
}

/** Added periods take the terms of the last one. */
function withPeriods(terms: Trade, count: number): Trade {
  const capletVols = terms.capletVols?.filter(({ period }) => period <= count);
  return {
    ...mapLists(terms, (list) => range(count).map((n) => list[Math.min(n, list.length - 1)])),
    capletVols: capletVols?.length ? capletVols : undefined,
  };
}

function withExplicitDates(terms: Trade, { dates, calendar, index }: TradeDates, end: string, indices: Indices): Trade {
  const rule = terms.adjust ?? (terms.dates ? 'none' : 'modified-following');
  const last = isTenor(end) ? addTenor(startOf(terms, index, 0), end) : fromIso(end);
  const oldEnd = unadjustedEnd(terms, { asOf: 0, indices });
  const roll = {
    frequency: terms.frequency ?? (terms.dates ? frequencyOf(dates) : index.frequency),
    rollDay: terms.rollDay === 'month-end' ? 31 : terms.rollDay,
    stub: 'short-last' as const,
  };
  const added = last > oldEnd ? rollDates(oldEnd, last, roll).slice(1, -1) : [];
  const adjusted = (date: Day): Day => adjust(calendar, date, rule);
  const before = [...dates, ...added.map(adjusted)].filter((date) => date < Math.min(last, adjusted(last)));
  return {
    ...terms,
    start: undefined,
    end: undefined,
    rollDay: undefined,
    stub: undefined,
    dates: [...before, last].map(toIso),
    adjust: rule === 'none' ? terms.adjust : rule,
    includeFirst: coversFirst(terms, indices),
  };
}

/** The boundaries of the accrual periods, and those of each leg's payment periods. The end is left out of each. */
function periodBoundaries(terms: Trade, { dates, index }: TradeDates): Day[][] {
  const frequency = terms.frequency ?? index.frequency;
  return [frequency, terms.paymentFrequency, terms.fixedFrequency].map((paymentFrequency = frequency) =>
    paymentBoundaries(dates.length - 1, floatingPerFixed(frequency, paymentFrequency) ?? 1, terms.stub)
      .slice(0, -1)
      .map((n) => dates[n]),
  );
}

/** `end` is a date, or a tenor from the deal's start. The first `kept` periods also keep their ends. */
export function withNewEnd(terms: Trade, end: string, kept: number, indices: Indices): Trade {
  const day = { asOf: 0, indices };
  const old = scheduleOf(terms, day);
  const oldEnd = old.dates[old.dates.length - 1];
  if (!isTenor(end) && fromIso(end) <= old.dates[0])
    throw new InputError(`The end is not after the deal’s start, ${toIso(old.dates[0])}`, 'end');
  const rolled: Trade[] = terms.dates
    ? []
    : [terms.stub, 'short-last' as const].map((stub) => ({ ...terms, end, stub }));
  let firstError: InputError | undefined;
  for (const candidate of [...rolled, withExplicitDates(terms, old, end, indices)]) {
    const withoutLists = { ...mapLists(candidate, ([first]) => first), capletVols: undefined };
    const schedule = attempt(() => scheduleOf(withoutLists, day));
    if (schedule instanceof InputError) {
      firstError ??= schedule;
      continue;
    }
    const { dates } = schedule;
    const newEnd = dates[dates.length - 1];
    if (newEnd < old.dates[kept])
      throw new InputError(`The end cannot be before ${toIso(old.dates[kept])}, when the new terms begin`, 'end');
    if (newEnd === oldEnd) return terms;
    const shared = (boundaries: Day[][]): string =>
      boundaries.map((leg) => leg.filter((date) => date < Math.min(oldEnd, newEnd))).join(';');
    const sameBoundaries = shared(periodBoundaries(terms, old)) === shared(periodBoundaries(candidate, schedule));
    if (sameBoundaries && dates[kept] === old.dates[kept]) return withPeriods(candidate, dates.length - 1);
  }
  throw new InputError(
    firstError?.message ??
      'That end would move earlier payment dates. Choose one a whole number of payment periods from the present end',
    'end',
  );
}
