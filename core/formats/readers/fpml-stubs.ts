/** The rates that an FpML stream names for its odd periods. */
import { attempt, InputError } from '../../basics/errors';
import { fromIso } from '../../dates/day';
import { tenorYears } from '../../dates/tenor';
import { resolveTrade } from '../../instruments/book';
import { periodsOf } from '../../instruments/caplet-strip';
import type { Trade } from '../../trades/schema';
import { childAt, childrenOf, descendants, textAt } from '../text/xml';
import type { FpmlTrade } from './fpml-adjustments';
import { requiredText, tenorAt } from './fpml-values';

const inOrder = (tenors: string[]): string => tenors.map(tenorYears).sort().join();

/** The trade with interpolated stubs, if that gives each odd period just the tenors that the file names. */
export function withStubRates(trade: Trade, { stream, rate: main, notes, indices }: FpmlTrade): Trade {
  const stubs = childAt(stream, 'stubCalculationPeriodAmount');
  if (!stubs) return trade;
  const other = descendants(stubs, 'floatingRateIndex').find(
    (name) => textAt(name, '') !== requiredText(main, 'floatingRateIndex'),
  );
  if (other) throw new InputError('a stub on another floatingRateIndex is not supported');
  const { frequency, kind } = indices.get(trade.index);
  const named = ['initialStub', 'finalStub'].map((name) => {
    const rates = childrenOf(childAt(stubs, name), 'floatingRate').filter((rate) => childAt(rate, 'indexTenor'));
    return inOrder(rates.length > 0 ? rates.map((rate) => tenorAt(rate, 'indexTenor')) : [frequency]);
  });
  if (kind === 'term' && named.every((tenors) => tenors === inOrder([frequency]))) return trade;
  const interpolated: Trade = { ...trade, stubRate: 'interpolated' };
  const ours = attempt(() => {
    const periods = periodsOf(
      resolveTrade(interpolated, { asOf: fromIso(trade.start ?? trade.dates?.[0] ?? ''), indices }),
    );
    if (periods.slice(1, -1).some(({ rate }) => rate.tenors)) return [];
    return [periods[0], periods[periods.length - 1]].map(({ rate }) =>
      inOrder(rate.tenors?.map((tenor) => tenor.rate.index.frequency) ?? [frequency]),
    );
  });
  if (kind === 'term' && !(ours instanceof InputError) && ours.join('|') === named.join('|')) return interpolated;
  notes.push('An odd period takes the index’s own rate, not the one that the file names for it.');
  return trade;
}
