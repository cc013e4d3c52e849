/** A strip's columns read as one record per period. */
import { dailyRatesIn } from '../../formulas/batch';
import { range } from '../../math/arrays';
import type { ProjectedPeriod, StripPeriod } from '../caplet-strip';
import { withPeriods, type StripPricer } from './kernel';
import { payoff, payoffOnDays } from './payoff';
import { loanAmount, type Strip, type StripColumns } from './resolve';

function periodAt(columns: StripColumns, deal: Strip, caplet: number): StripPeriod {
  return {
    ...columns.periods[columns.period[caplet]],
    ordinal: deal.skipped + caplet - deal.from,
    amount: columns.amount[caplet],
    loanAmount: loanAmount(columns, deal, caplet),
    strikes: [columns.strikes[0][caplet], columns.strikes[1][caplet]],
    payoff: (rate) => payoff(columns, deal, caplet, rate),
    payoffOnDays: (days) => payoffOnDays(columns, deal, caplet, days),
  };
}

export const coveredPeriods = (columns: StripColumns, deal: Strip): StripPeriod[] =>
  range(deal.to - deal.from).map((n) => periodAt(columns, deal, deal.from + n));

export const unpaidPeriods = (pricer: StripPricer, deal: Strip): ProjectedPeriod[] =>
  withPeriods(pricer, deal, ({ count, period, forward, discount, rootTime }) =>
    Array.from(period.subarray(0, count), (id, row) => ({
      ...periodAt(pricer.columns, deal, deal.to - count + row),
      forward: forward[row],
      discount: discount[row],
      rootTime: rootTime[row],
      days: () => dailyRatesIn(pricer.dailyRates, id),
    })),
  );
