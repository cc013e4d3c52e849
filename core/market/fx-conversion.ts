/** Adding amounts across currencies, and saying at which rates. */
import { InputError } from '../basics/errors';
import { warning, type Warning } from '../basics/warnings';
import type { FxRate } from './fx';

export type Conversion = Pick<FxRate, 'from' | 'to' | 'rate'>;

/** What multiplies an amount in `currency` to put it in `to`. `rates` are those that `fxRatesInto` gave. */
export function fxFactor(rates: readonly Conversion[], currency: string, to: string): number {
  if (currency === to) return 1;
  const found = rates.find((rate) => rate.from === currency && rate.to === to);
  if (!found) throw new InputError(`there is no ${currency}/${to} exchange rate`, 'fx', 'missing-fx');
  return found.rate;
}

/** At least the decimals that the market shows, as in 1.0320 and 156.20, and more up to `digits` significant ones. */
export function writeFxRate(rate: number, digits = 6): string {
  const rounded = Number(rate.toPrecision(digits));
  return rounded.toLocaleString('en-US', {
    useGrouping: false,
    minimumFractionDigits: rate < 20 ? 4 : 2,
    maximumFractionDigits: 20,
  });
}

function describeRate({ quote, pairs, date, illustrative }: FxRate): string {
  const cross = pairs.length > 1 ? `, crossed from ${pairs.join(' and ')}` : '';
  // Enough digits for a reader to check a converted total.
  return `${quote.pair} ${writeFxRate(quote.rate, 10)} (${illustrative ? 'illustrative' : date}${cross})`;
}

/** For a document: "EUR/USD 1.0320 (2025-02-10); USD/JPY 151.80 (2025-02-07)". It is empty if there is no rate. */
export const describeFxRates = (rates: readonly FxRate[]): string => rates.map(describeRate).join('; ');

/** What a total that is converted at these rates rests on. */
export function fxWarnings(rates: readonly FxRate[], asOf: string): Warning[] {
  if (rates.some(({ illustrative }) => illustrative))
    return [warning('illustrative-data', 'Converted at illustrative exchange rates, not at market rates.')];
  return rates
    .filter(({ stale, date }) => stale || date > asOf)
    .map(({ quote, date }) =>
      warning('stale-quotes', `The ${quote.pair} exchange rate is of ${date}, and the market is of ${asOf}.`),
    );
}
