/** What an index is. Each market supplies its own set of them, so nothing else may assume which there are. */
import { z } from 'zod';
import { InputError, memoise } from '../basics/errors';
import { quoted } from '../basics/text';
import { businessDaysAfter, calendarOf, following, withHolidays, type Calendar } from '../dates/calendar';
import type { Day } from '../dates/day';
import type { DayCount } from '../dates/day-count';
import { CENTRE_NAMES, presentCentre, type CentreName } from '../dates/holidays';
import type { ContractDay } from '../dates/imm';

export type IndexName = string;

export const indexSchema = z.string().min(1).max(60);

export const calendarNameSchema = z.string().min(1).max(40);

export interface FixedLegTerms {
  fixedFrequency: string;
  fixedDayCount: DayCount;
}

/** An exchange's three-month contract. */
export interface FutureConventions {
  name: string;
  /** What exchanges and data vendors put before the month's letter, in lower case. */
  codes: readonly string[];
  /** The notional that one contract stands for. A basis point is worth that × 0.0001 / 4, unless it is a bill. */
  size: number;
  startsOn: ContractDay;
  /** How many quarterly contracts are listed. */
  listed: number;
  /** Set for a contract that is valued as a discount bill of so many days, and fixes on the business day before it starts. */
  billDays?: number;
}

export interface IndexDefinition {
  name: IndexName;
  /** Its name where the currency is already plain. */
  label: string;
  currency: string;
  /** `term` fixes in advance; `overnight` accrues daily; `average` is an overnight rate's past, set in advance. */
  kind: 'term' | 'overnight' | 'average';
  centres: readonly CentreName[];
  dayCount: 'ACT/360' | 'ACT/365F';
  /** Lags are business days. */
  spotLag: number;
  fixingLag: number;
  paymentLag: number;
  /** The default period, and a term rate's own tenor. */
  frequency: string;
  /** What traders and files call it, in lower case with everything but letters and digits removed. */
  aliases: readonly string[];
  /** Projects from the currency's overnight curve when the market has none of its own. */
  allowsProxyCurve?: boolean;
  /** The calendar days that an `average` index looks back over. */
  window?: number;
  /** No longer published: for old deals only. */
  ceased?: boolean;
  swap?: FixedLegTerms;
  future?: FutureConventions;
}

export interface RateIndex extends IndexDefinition {
  calendar: Calendar;
  /** Days in the index's year. */
  basis: number;
  /** The index whose daily fixings make up its rate: for an average, its currency's overnight one. */
  dailySource: IndexName;
}

export interface Indices {
  all: readonly IndexDefinition[];
  names: readonly IndexName[];
  /** Throws an InputError that lists the names, if there is no such index. */
  get: (name: IndexName) => RateIndex;
  /** Of an index that is not defined, the code that starts its name, or XXX, so that its deals can still be listed. */
  currencyOf: (name: IndexName) => string;
  /** The index whose curve discounts a currency. */
  overnightOf: (currency: string) => IndexName | undefined;
  calendarNames: readonly CentreName[];
  /** Equal for sets with the same definitions. */
  key: string;
  /** Throws an InputError that lists the names, if there is no such calendar. */
  calendarOf: (centres: readonly CentreName[]) => Calendar;
}

/** A date with the indices known on it, which is all that a trade's schedule depends on. Every market is one. */
export interface MarketDay {
  asOf: Day;
  indices: Indices;
}

export function indexSet(
  all: readonly IndexDefinition[],
  holidays: ReadonlyMap<CentreName, readonly Day[]> = new Map(),
  key = '',
): Indices {
  const calendarNames = [...new Set([...CENTRE_NAMES, ...holidays.keys()])];
  const joint = memoise((joined: string): Calendar => {
    const centres = joined.split('+');
    const unknown = centres.find((centre) => !calendarNames.includes(presentCentre(centre)));
    if (unknown !== undefined)
      throw new InputError(
        `calendars: must be one of ${calendarNames.join(', ')}, not ${quoted(unknown)}`,
        'calendars',
      );
    return withHolidays(
      calendarOf(centres.filter((centre) => CENTRE_NAMES.includes(presentCentre(centre)))),
      centres.flatMap((centre) => holidays.get(presentCentre(centre)) ?? []),
    );
  });
  const jointOf = (centres: readonly CentreName[]): Calendar => joint(centres.join('+'));
  const names = all.map(({ name }) => name);
  const definitionOf = memoise((name: IndexName): IndexDefinition => {
    if (names.includes(name)) return all[names.indexOf(name)];
    throw new InputError(`index: must be one of ${names.join(', ')}, not ${quoted(name)}`, 'index');
  });
  const overnightOf = memoise(
    (currency: string) => all.find((index) => index.currency === currency && index.kind === 'overnight')?.name,
  );
  const get = memoise((name: IndexName): RateIndex => {
    const index = definitionOf(name);
    return {
      ...index,
      calendar: jointOf(index.centres),
      basis: index.dayCount === 'ACT/360' ? 360 : 365,
      dailySource: (index.kind === 'average' && overnightOf(index.currency)) || name,
    };
  });
  const currencyOf = memoise(
    (name: IndexName) =>
      all.find((index) => index.name === name)?.currency ?? /^[A-Z]{3}(?=-)/.exec(name)?.[0] ?? 'XXX',
  );
  return { all, names, get, currencyOf, overnightOf, calendarNames, key, calendarOf: jointOf };
}

/** The spot date. A deal struck on a holiday counts from the next business day. */
export const spotDate = (index: RateIndex, tradeDate: Day): Day =>
  businessDaysAfter(index.calendar, following(index.calendar, tradeDate), index.spotLag);
