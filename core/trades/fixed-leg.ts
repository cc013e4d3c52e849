import { yearFraction } from '../dates/day-count';
import { tenorYears } from '../dates/tenor';
import { rateIndex } from '../market/indices';
import type { TradeDates } from './dates';
import { fieldFault, inPeriod, type Trade } from './schema';

/**
 * A swap's fixed leg, restated per floating period: the strike that gives the fixed amount paid on that period's
 * payment date (zero where none is), and that strike per unit of fixed rate. Fixed periods count back from the end.
 */
export function fixedLegStrikes(
  trade: Trade,
  { dates, skipped }: TradeDates,
): { strikes: number[]; perUnit: number[] } {
  const index = rateIndex(trade.index);
  const floatingCount = trade.dayCount ?? index.dayCount;
  const fixedCount = trade.fixedDayCount ?? floatingCount;
  const frequency = trade.frequency ?? index.frequency;
  const ratio = tenorYears(trade.fixedFrequency ?? frequency) / tenorYears(frequency);
  const span = Math.round(ratio);
  if (span < 1 || Math.abs(ratio - span) > 1e-9)
    throw fieldFault('fixedFrequency', `must be a whole number of ${frequency} floating periods`);
  if (trade.payment === 'atReset' && (span > 1 || fixedCount !== floatingCount)) {
    throw fieldFault('payment', 'a swap paid at reset needs its fixed leg on the floating leg’s terms');
  }
  const periods = dates.length - 1;
  const strikes = new Array<number>(periods).fill(0);
  const perUnit = [...strikes];
  for (let last = periods - 1; last >= skipped; last -= span) {
    const first = Math.max(last - span + 1, skipped);
    const floating = inPeriod(trade.notional, last) * yearFraction(floatingCount, dates[last], dates[last + 1]);
    for (let n = first; n <= last; n++) {
      const accrual =
        yearFraction(fixedCount, dates[first], dates[n + 1]) - yearFraction(fixedCount, dates[first], dates[n]);
      const amount = inPeriod(trade.notional, n) * accrual;
      if (amount === 0) continue;
      if (floating === 0)
        throw fieldFault('notional', `must be above 0 in period ${last + 1}, which pays the fixed leg`);
      perUnit[last] += amount / floating;
      strikes[last] += (amount / floating) * inPeriod(trade.fixedRate ?? 0, n);
    }
  }
  return { strikes, perUnit };
}
