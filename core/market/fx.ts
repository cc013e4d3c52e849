/** Exchange rates. They convert totals for reporting, and no deal's own value depends on one. */
import { z } from 'zod';
import { attempt, InputError } from '../basics/errors';
import { dateSchema } from '../checks/fields';

const pairSchema = z.string().regex(/^([A-Z]{3})\/(?!\1)[A-Z]{3}$/, 'must be two currencies, such as EUR/USD');

export const fxFields = {
  /** By pair, the units of its second currency that one of its first buys. */
  fx: z.record(pairSchema, z.number().min(1e-7).max(1e7)).optional(),
  /** By pair, the date of a rate that is not of the market's own. */
  fxDates: z.record(pairSchema, dateSchema).optional(),
};

export type FxData = z.infer<z.ZodObject<typeof fxFields>> & { asOf: string };

export const inversePair = (pair: string): string => pair.split('/').reverse().join('/');

export function checkFx({ fx = {} }: FxData): void {
  const twice = Object.keys(fx).find((pair) => inversePair(pair) in fx);
  if (twice) throw new InputError(`fx: ${twice} and ${inversePair(twice)} are one rate; keep one of them`, 'fx');
}

export interface FxRate {
  from: string;
  to: string;
  /** An amount in `from`, times this, is in `to`. */
  rate: number;
  /** The market's pairs that it is made of: none for a currency into itself, and several for a cross. */
  pairs: string[];
  /** That of the oldest of them. */
  date: string;
}

/** By the fewest pairs, and of two ways as short, by the pairs that come first in the alphabet. A missing rate throws. */
export function fxRate({ asOf, fx = {}, fxDates = {} }: FxData, from: string, to: string): FxRate {
  const pairs = Object.keys(fx).sort();
  const reached = new Map<string, FxRate>([[from, { from, to: from, rate: 1, pairs: [], date: asOf }]]);
  for (const [currency, soFar] of reached) {
    if (currency === to) return soFar;
    for (const pair of pairs) {
      const [first, second] = pair.split('/');
      const other = first === currency ? second : first;
      if ((first !== currency && second !== currency) || reached.has(other)) continue;
      const own = fxDates[pair] ?? asOf;
      reached.set(other, {
        from,
        to: other,
        rate: first === currency ? soFar.rate * fx[pair] : soFar.rate / fx[pair],
        pairs: [...soFar.pairs, pair],
        date: soFar.pairs.length === 0 || own < soFar.date ? own : soFar.date,
      });
    }
  }
  throw new InputError(`the market of ${asOf} has no ${from}/${to} exchange rate`, 'fx', 'missing-fx');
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
