/** Exchange rates for the closes that were stored without them. The closes themselves never change. */
import { z } from 'zod';
import { attempt, dateSchema, InputError, writeNumber } from '../../../core/api/basics';
import { readFxHistory } from '../../../core/api/files';
import { conventionalPair, fxRate } from '../../../core/api/market';
import type { EnteredRates, MissingRates } from '../../../core/api/pnl';
import { readTypedRate } from '../../../core/api/text';
import { cached, method, signature, type Desk } from '../shared/desk';
import { localeSchema } from '../shared/inputs';
import { workingMarket } from '../shared/working-market';

/** A rate this many times the market's in use, or as many times less, is taken for a slip. */
const MAX_RATIO = 3;

export const enteredRates = (desk: Desk): EnteredRates =>
  cached(
    desk,
    'entered rates',
    ['library'],
    () => new Map(desk.store.closingRates.list().map(({ id, body }) => [id, body])),
  );

export interface RateEntry {
  asOf: string;
  pair: string;
  /** Null while it is missing. */
  rate: number | null;
}

/** The rates that these closes lack, with those already entered for them, which may need correcting. */
export function rateEntries(desk: Desk, dates: string[], missing: MissingRates[], into: string): RateEntry[] {
  const entered = enteredRates(desk);
  return [...new Set(dates)].flatMap((asOf) => [
    ...Object.entries(entered.get(asOf) ?? {}).map(([pair, rate]) => ({ asOf, pair, rate })),
    ...(missing.find((one) => one.asOf === asOf)?.currencies ?? []).map((currency) => ({
      asOf,
      pair: conventionalPair(currency, into),
      rate: null,
    })),
  ]);
}

const slot = z.strictObject({ asOf: dateSchema, pair: z.string().regex(/^[A-Z]{3}\/[A-Z]{3}$/) });

function checkedRate(desk: Desk, pair: string, rate: number): number {
  if (!(rate >= 1e-7 && rate <= 1e7)) throw new InputError('it must be a positive rate');
  const [base, terms] = pair.split('/');
  const now = attempt(() => fxRate(workingMarket(desk).data, base, terms));
  if (!(now instanceof InputError) && Math.abs(Math.log(rate / now.rate)) > Math.log(MAX_RATIO))
    throw new InputError(`${rate} is far from the ${Number(now.rate.toPrecision(5))} of the market in use`);
  return rate;
}

export const enteredRateMethods = {
  /** An empty text removes the rate. Nothing is saved if any is bad. */
  enterClosingRates: method(
    'save',
    z.strictObject({ rates: z.array(slot.extend({ text: z.string().max(60) })).max(20_000), locale: localeSchema }),
    (desk, { rates, locale }) =>
      desk.store.transaction(() => {
        const stored = new Map(desk.store.closingRates.list().map(({ id, body }) => [id, body]));
        const changed = new Map<string, Record<string, number>>();
        for (const { asOf, pair, text } of rates) {
          const { [pair]: was, ...others } = changed.get(asOf) ?? stored.get(asOf) ?? {};
          const read = (): number => checkedRate(desk, pair, readTypedRate(text, locale.decimal, 'decimal'));
          const rate = text.trim() ? attempt(read) : undefined;
          if (rate instanceof InputError) throw new InputError(`${pair} on ${asOf}: ${rate.message}`);
          if (rate !== was) changed.set(asOf, rate === undefined ? others : { ...others, [pair]: rate });
        }
        desk.store.closingRates.saveAll(Array.from(changed, ([id, body]) => ({ id, body, ...signature(desk) })));
        return { closes: changed.size };
      }),
  ),

  /** What a file gives for each wanted rate, as the user would type it; empty where it has none of that very date. */
  readClosingRates: method(
    'task',
    z.strictObject({
      file: z.object({ name: z.string(), base64: z.string() }),
      wanted: z.array(slot).max(20_000),
      locale: localeSchema,
    }),
    async (_desk, { file, wanted, locale }) => {
      const history = await readFxHistory(Buffer.from(file.base64, 'base64'), locale.dateOrder).catch(
        (error: unknown) => {
          throw error instanceof InputError ? new InputError(`${file.name}: ${error.message}`) : error;
        },
      );
      return wanted.map(({ asOf, pair }) => {
        const [base, terms] = pair.split('/');
        const found = attempt(() => fxRate({ asOf, fx: history.get(asOf) }, base, terms));
        return found instanceof InputError ? '' : writeNumber(Number(found.rate.toPrecision(12)), locale.decimal);
      });
    },
  ),
};
