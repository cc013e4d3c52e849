/** `--in`: printing a total in one currency, with the rates behind it. */
import { attempt, InputError } from '../../../core/api/basics';
import type { Rows, RunningTotal, TotalBasis } from '../../../core/api/library';
import {
  describeFxRates,
  fxRate,
  fxRatesInto,
  fxWarnings,
  type FxRate,
  type MarketData,
} from '../../../core/api/market';
import { reportWarnings } from './csv';
import { fail, print } from './terminal';

/** Without `--in` there is none. A missing rate is reported, with status 1, and the other figures are still printed. */
export function totalIn<Total>(currency: string | undefined, find: (currency: string) => Total): Total | undefined {
  if (currency === undefined) return undefined;
  const total = attempt(() => find(currency));
  if (!(total instanceof InputError)) return total;
  fail(`there is no total in ${currency}: ${total.message}`);
  return undefined;
}

/** The same rows, each of which is added to the total as it is read. */
export const addingTo = <T>(rows: Rows<T>, running: RunningTotal<ReturnType<Rows<T>['at']>, unknown>): Rows<T> => ({
  count: rows.count,
  at(position) {
    const row = rows.at(position);
    running.add(row);
    return row;
  },
});

/** What ends a streamed JSON object's list of trades. */
export const jsonEnding = (total: TotalBasis | undefined): string =>
  total ? `],"total":${JSON.stringify(total)}}\n` : ']}\n';

export const totalLabel = ({ currency }: TotalBasis): string => `Total in ${currency}`;

/** The rates and warnings, under a table for people. */
export function printBasis(total: TotalBasis | undefined, market: MarketData): void {
  if (!total) return;
  const currencies = total.fx.map(({ from }) => from);
  if (currencies.length > 0) print(`Converted at ${describeFxRates(fxRatesInto(market, currencies, total.currency))}.`);
  for (const { text } of total.warnings) print(text);
}

/** A CSV table of totals by currency. `--in` adds each one's rate, and a last row whose `scope` is `total`. */
export function withTotalRows(
  columns: readonly string[],
  records: readonly { currency: string }[],
  total: TotalBasis | undefined,
  totalRecords: readonly object[],
): [columns: readonly string[], records: readonly object[]] {
  if (!total) return [columns, records];
  reportWarnings(total.warnings);
  const converted = records.map((record) => {
    const found = total.fx.find(({ from }) => from === record.currency);
    const rate = record.currency === total.currency ? 1 : found?.rate;
    return { ...record, scope: 'currency', fxRate: rate, fxDate: found?.date };
  });
  return [
    [...columns, 'scope', 'fxRate', 'fxDate'],
    [...converted, ...totalRecords.map((record) => ({ ...record, scope: 'total' }))],
  ];
}

/**
 * A CSV table by trade has no row for a total, which would spoil the sum of a column. `--in` adds a column instead, of
 * the `figure` in that currency.
 */
export function withConvertedColumn(
  columns: readonly string[],
  records: Iterable<object>,
  figure: 'pv' | 'amount',
  market: MarketData,
  to: string | undefined,
): [columns: readonly string[], records: Iterable<object>] {
  if (to === undefined) return [columns, records];
  const rates = new Map<string, FxRate | undefined>();
  function rateOf(currency: string): FxRate | undefined {
    if (!rates.has(currency)) {
      const rate = totalIn(to, (target) => fxRate(market, currency, target));
      if (rate) reportWarnings(fxWarnings([rate], market.asOf));
      rates.set(currency, rate);
    }
    return rates.get(currency);
  }
  function* converted(): Generator<object> {
    for (const record of records) {
      const { currency, [figure]: amount } = record as { currency?: string; pv?: number; amount?: number };
      const found = currency === undefined || amount === undefined ? undefined : rateOf(currency);
      yield found && amount !== undefined
        ? { ...record, convertedTo: to, converted: amount * found.rate, fxRate: found.rate, fxDate: found.date }
        : record;
    }
  }
  return [[...columns, 'convertedTo', 'converted', 'fxRate', 'fxDate'], converted()];
}
