/** Exchange rates. They convert totals for reporting, and no deal's own value depends on one. */
import { z } from 'zod';
import { attempt, InputError } from '../basics/errors';
import { dateSchema } from '../checks/fields';
import { calendarOf, preceding } from '../dates/calendar';
import { fromIso } from '../dates/day';

export const currencySchema = z.string().regex(/^[A-Z]{3}$/, 'must be a currency, such as USD');
const pairSchema = z.string().regex(/^([A-Z]{3})\/(?!\1)[A-Z]{3}$/, 'must be two currencies, such as EUR/USD');

export const fxFields = {
  /** By pair, the units of its second currency that one of its first buys. */
  fx: z.record(pairSchema, z.number().min(1e-7).max(1e7)).optional(),
  /** By pair, the date of a rate that is not of the market's own. */
  fxDates: z.record(pairSchema, dateSchema).optional(),
  /** The rates are made up. It holds for all or none, so that no cross has one real leg and one made up. */
  fxIllustrative: z.boolean().optional(),
};

export type FxData = z.infer<z.ZodObject<typeof fxFields>> & { asOf: string };

export const inversePair = (pair: string): string => pair.split('/').reverse().join('/');

export function checkFx({ fx = {}, fxDates = {} }: Omit<FxData, 'asOf'>): void {
  const orphan = Object.keys(fxDates).find((pair) => !(pair in fx));
  if (orphan) throw new InputError(`fxDates: ${orphan} has a date, but no rate in fx`, 'fxDates');
  const twice = Object.keys(fx).find((pair) => inversePair(pair) in fx);
  if (twice) throw new InputError(`fx: ${twice} and ${inversePair(twice)} are one rate; keep one of them`, 'fx');
}

/** Of two currencies, the market quotes the earlier here as the base. Any other ranks just before the yen. */
const BASE_ORDER = ['EUR', 'GBP', 'AUD', 'NZD', 'USD', 'CAD', 'CHF', 'NOK', 'SEK'];

function baseRank(currency: string): number {
  const rank = BASE_ORDER.indexOf(currency);
  return rank >= 0 ? rank : BASE_ORDER.length + Number(currency === 'JPY');
}

/** The two currencies in the order in which the market quotes them: EUR/USD, but USD/JPY. */
export const conventionalPair = (one: string, other: string): string =>
  [one, other].sort((a, b) => baseRank(a) - baseRank(b) || (a < b ? -1 : 1)).join('/');

/** A rate of an earlier date is stale once the ECB has had a business day since. */
export const isFxStale = (date: string, asOf: string): boolean =>
  date < asOf && fromIso(date) < preceding(calendarOf(['TARGET']), fromIso(asOf));

export interface FxRate {
  from: string;
  to: string;
  /** An amount in `from`, times this, is in `to`. */
  rate: number;
  /** The same rate as the market quotes it, which may be its inverse. */
  quote: { pair: string; rate: number };
  /** The market's pairs that it is made of: none for a currency into itself, and several for a cross. */
  pairs: string[];
  /** That of the oldest of them. */
  date: string;
  /** On the market's date. */
  stale: boolean;
  illustrative: boolean;
}

/** The fewest pairs that lead from one currency to the other, and of two ways as short, the first in the alphabet. */
function pathBetween(pairs: readonly string[], from: string, to: string): string[] | undefined {
  const reached = new Map<string, string[]>([[from, []]]);
  for (const [currency, path] of reached) {
    if (currency === to) return path;
    for (const pair of pairs) {
      const [base, terms] = pair.split('/');
      const other = base === currency ? terms : base;
      if ((base === currency || terms === currency) && !reached.has(other)) reached.set(other, [...path, pair]);
    }
  }
  return undefined;
}

function rateAlong(fx: Record<string, number>, from: string, path: readonly string[]): number {
  let currency = from;
  let rate = 1;
  for (const pair of path) {
    const [base, terms] = pair.split('/');
    rate = base === currency ? rate * fx[pair] : rate / fx[pair];
    currency = base === currency ? terms : base;
  }
  return rate;
}

/** Direct, inverted or crossed. Both directions take the same pairs, so each is the other's inverse. A missing rate throws. */
export function fxRate({ asOf, fx = {}, fxDates = {}, fxIllustrative }: FxData, from: string, to: string): FxRate {
  const pair = conventionalPair(from, to);
  const [base, terms] = pair.split('/');
  const path = pathBetween(Object.keys(fx).sort(), base, terms);
  if (!path) throw new InputError(`the market of ${asOf} has no ${from}/${to} exchange rate`, 'fx', 'missing-fx');
  const pairs = from === base ? path : path.toReversed();
  const [date = asOf] = pairs.map((leg) => fxDates[leg] ?? asOf).sort();
  const illustrative = Boolean(fxIllustrative) && pairs.length > 0;
  return {
    from,
    to,
    rate: rateAlong(fx, from, pairs),
    quote: { pair, rate: rateAlong(fx, base, path) },
    pairs,
    date,
    stale: !illustrative && isFxStale(date, asOf),
    illustrative,
  };
}

/** The rate into `to` of each other one of these currencies, or one error that names every rate that is missing. */
export function fxRatesInto(market: FxData, currencies: Iterable<string>, to: string): FxRate[] {
  const rates: FxRate[] = [];
  const missing: string[] = [];
  for (const from of [...new Set(currencies)].sort()) {
    const found = attempt(() => fxRate(market, from, to));
    if (found instanceof InputError) missing.push(`${from}/${to}`);
    else if (from !== to) rates.push(found);
  }
  if (missing.length > 0)
    throw new InputError(
      `the market of ${market.asOf} has no ${missing.join(' or ')} exchange rate`,
      'fx',
      'missing-fx',
    );
  return rates;
}
