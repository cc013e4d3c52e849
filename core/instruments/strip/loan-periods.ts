/** Periods that depend on their position in the schedule: those paid with a later one, and stubs on an interpolated rate. */
import { adjust } from '../../dates/calendar';
import { civil, monthsAfter, type Day } from '../../dates/day';
import { immDate } from '../../dates/imm';
import { tenorOf } from '../../dates/tenor';
import type { Indices } from '../../indices/indices';
import { interpolatedRate } from '../../indices/stub-rate';
import { range } from '../../math/arrays';
import { paymentBoundaries } from '../../products/fixed-leg';
import type { PeriodMaker } from '../../products/strip-pricing';
import type { TradeDates } from '../../products/terms';
import { periodsPerPayment } from '../../trades/rate-terms';
import type { Trade } from '../../trades/schema';

/** No run of holidays moves a date further. */
const MAX_ADJUSTMENT_DAYS = 10;

/** Whether two dates one frequency apart could have been adjusted to these. */
function isRegular(trade: Trade, { calendar, index }: TradeDates, start: Day, end: Day): boolean {
  const { months, days } = tenorOf(trade.frequency ?? index.frequency);
  const landsOn = (date: Day, target: Day): boolean =>
    date === target || adjust(calendar, date, trade.adjust ?? 'modified-following') === target;
  const step = (date: Day, direction: number): Day =>
    months > 0 ? monthsAfter(civil(date), direction * months) : date + direction * days;
  const rolls = (from: Day, to: Day, direction: number): boolean =>
    range(2 * MAX_ADJUSTMENT_DAYS + 1)
      .map((n) => from + n - MAX_ADJUSTMENT_DAYS)
      .some((date) => landsOn(date, from) && landsOn(step(date, direction), to));
  if (trade.rollDay === 'imm') return landsOn(immDate(start), start) && landsOn(immDate(step(start, 1)), end);
  return rolls(start, end, 1) || rolls(end, start, -1);
}

export function withLoanTerms(plain: PeriodMaker, trade: Trade, schedule: TradeDates, indices: Indices): PeriodMaker {
  const { dates, index } = schedule;
  const count = dates.length - 1;
  const boundaries = paymentBoundaries(count, periodsPerPayment(trade, index), trade.stub);
  const { paymentFrequency, stubRate, frequency, stub, rollDay } = trade;
  return {
    key: [plain.key, paymentFrequency, stubRate, frequency, stub, rollDay, trade.adjust, !trade.dates, dates].join('|'),
    make(start, end) {
      const period = plain.make(start, end);
      const n = dates.indexOf(start);
      const paidAfter = boundaries.find((boundary) => boundary > n) ?? count;
      const mayBeStub = stubRate === 'interpolated' && (trade.dates !== undefined || n === 0 || n === count - 1);
      return {
        ...period,
        pay: plain.make(dates[paidAfter - 1], dates[paidAfter]).pay,
        rate: mayBeStub && !isRegular(trade, schedule, start, end) ? interpolatedRate(period, indices) : period.rate,
      };
    },
  };
}
