/** Curve quotes as dated instruments, each able to give the rate that a pair of curves implies for it. */
import { InputError } from '../basics/errors';
import { adjust, businessDaysAfter, businessDaysBefore, depositEnd, following, preceding } from '../dates/calendar';
import { civil, fromIso, monthsAfter, type Day } from '../dates/day';
import { yearFraction } from '../dates/day-count';
import { contractDate, futureEnd } from '../dates/imm';
import { adjustDates, rollDates } from '../dates/schedule';
import { addTenor, tenorOf } from '../dates/tenor';
import { futureAccrual, standardFixedLeg } from '../indices/conventions';
import { spotDate, type RateIndex } from '../indices/indices';
import { observe, spanObservation, type Observation } from '../indices/observation';
import { periodsBetween, type Period } from '../indices/period';
import { discountFactor, type Curve } from './curve';
import { rateOf, type Fixings } from './rates';
import type { CurveQuote } from './schema';

/** Sensitivities to the nodes of the projection curve and the discount curve: one array twice, if they are one curve. */
export interface NodeSensitivities {
  projection: Float64Array;
  discount: Float64Array;
}

export interface CurveInstrument {
  /** The span of the rates that it is on. */
  start: Day;
  end: Day;
  /** The last date that it depends on. A lone payment's discount factor cancels out, so its date does not count. */
  dependsTo: Day;
  /** Its end or its last payment, whichever is later; for a dated OIS, its end. */
  node: Day;
  /** Set for a one-period OIS that is quoted to a date, such as a central bank's meeting. */
  dated?: boolean;
  /** The rate that the curves imply; its sensitivities are added to `sensitivities`. */
  implied(projection: Curve, discount: Curve, sensitivities: NodeSensitivities): number;
}

export function quoteLabel(quote: CurveQuote): string {
  if (quote.type === 'future') return `future ${quote.start}`;
  if (quote.type === 'fra') return `FRA in ${quote.start}`;
  if (quote.type === 'ois' && quote.start) return `OIS ${quote.start} to ${quote.end ?? quote.tenor ?? ''}`;
  return `${quote.tenor ?? ('end' in quote ? quote.end : undefined) ?? 'spot'} ${quote.type === 'ois' ? 'OIS' : quote.type}`;
}

export const quotedRate = (quote: CurveQuote): number =>
  quote.type === 'future' ? 1 - quote.price / 100 - (quote.convexity ?? 0) : quote.rate;

/** The quote with its rate moved by `shift`; a future's price moves the other way. */
export const shiftedQuote = (quote: CurveQuote, shift: number): CurveQuote =>
  quote.type === 'future' ? { ...quote, price: quote.price - 100 * shift } : { ...quote, rate: quote.rate + shift };

const singleRate = (rate: Observation, market: Fixings): CurveInstrument => ({
  start: rate.from,
  end: rate.to,
  dependsTo: rate.to,
  node: rate.to,
  implied: (projection, _discount, sensitivities) =>
    rateOf(rate, market, projection, { weight: 1, into: sensitivities.projection }),
});

/** A deposit or FRA is the market's view of a fixing, so one already published does not stand in for it. */
function deposit(index: RateIndex, from: Day, to: Day, market: Fixings): CurveInstrument {
  const rate = spanObservation({ ...index, kind: 'term' }, market.asOf, from, to);
  return singleRate(rate, { ...market, fixingsOf: () => new Map() });
}

/** Whether the end-of-month rule applies: on a tenor in months, from a month's last business day. */
export const rollsAtMonthEnd = ({ calendar }: RateIndex, start: Day, tenor: string): boolean =>
  tenorOf(tenor).months > 0 && start >= preceding(calendar, monthsAfter(civil(start), 0, 31));

export const tenorAfter = (start: Day, tenor: string, toMonthEnd: boolean): Day =>
  toMonthEnd ? monthsAfter(civil(start), tenorOf(tenor).months, 31) : addTenor(start, tenor);

function parSwap(
  quote: Extract<CurveQuote, { type: 'ois' | 'swap' }>,
  index: RateIndex,
  market: Fixings,
  endOfMonth: boolean,
): CurveInstrument {
  const ois = quote.type === 'ois';
  if (ois && index.kind !== 'overnight') throw new InputError('an OIS needs an overnight index; quote it as a swap');
  const start = ois && quote.start ? fromIso(quote.start) : spotDate(index, market.asOf);
  const endDate = ois ? quote.end : undefined;
  if ((endDate === undefined) === (quote.tenor === undefined))
    throw new InputError('give either a tenor or an end date');
  const toMonthEnd = endOfMonth && quote.tenor !== undefined && rollsAtMonthEnd(index, start, quote.tenor);
  const end = endDate ? fromIso(endDate) : tenorAfter(start, quote.tenor ?? '', toMonthEnd);
  const datesEvery = (frequency: string): Day[] =>
    adjustDates(
      rollDates(start, end, { frequency, stub: 'short-first', rollDay: toMonthEnd ? 31 : undefined }),
      index.calendar,
    );
  const standard = standardFixedLeg(index, ois);
  const fixedDates = datesEvery(quote.fixedFrequency ?? standard.fixedFrequency);
  if (end <= start || fixedDates.length < 2) throw new InputError('it must end after it starts');
  const dayCount = quote.fixedDayCount ?? standard.fixedDayCount;
  const paid = (pay: Day): boolean => pay <= market.asOf;
  const fixed = fixedDates
    .slice(1)
    .map((date, n) => ({
      pay: businessDaysAfter(index.calendar, date, index.paymentLag),
      accrual: yearFraction(dayCount, fixedDates[n], date),
    }))
    .filter(({ pay }) => !paid(pay));
  const floating = periodsBetween(index, datesEvery(ois ? standard.fixedFrequency : index.frequency)).filter(
    ({ pay }) => !paid(pay),
  );
  const ratesEnd = floating.at(-1)?.rate.to ?? market.asOf;
  const lastDate = Math.max(ratesEnd, floating.at(-1)?.pay ?? market.asOf);
  const onePayment = fixed.length === 1 && floating.length === 1;
  const dated = onePayment && endDate !== undefined;
  return {
    start: fixedDates[0],
    end: ratesEnd,
    dependsTo: onePayment ? ratesEnd : lastDate,
    node: dated ? ratesEnd : lastDate,
    dated,
    implied(projection, discount, sensitivities) {
      const annuities = fixed.map(({ pay, accrual }) => accrual * discountFactor(discount, pay));
      const annuity = annuities.reduce((total, part) => total + part, 0);
      let par = 0;
      for (const { pay, accrual, rate } of floating) {
        const weight = (accrual * discountFactor(discount, pay)) / annuity;
        const part = weight * rateOf(rate, market, projection, { weight, into: sensitivities.projection });
        discount.addSensitivity(pay, part, sensitivities.discount);
        par += part;
      }
      fixed.forEach(({ pay }, n) =>
        discount.addSensitivity(pay, (-par * annuities[n]) / annuity, sensitivities.discount),
      );
      return par;
    },
  };
}

/** What a future settles on: one term fixing, or the overnight rate over its period (averaged, for a 1M contract). */
export function futureObservation(index: RateIndex, start: Day, tenor: string): Observation {
  if (index.kind === 'overnight')
    return observe(index, start, futureEnd(start, tenor), { averaging: tenor === '1M' ? 'simple' : 'compound' });
  const from = following(index.calendar, start);
  const isBill = index.future?.billDays !== undefined && contractDate(start, index.future.startsOn) === start;
  return spanObservation(
    { ...index, kind: 'term' },
    businessDaysBefore(index.calendar, from, isBill ? 1 : index.fixingLag),
    from,
    depositEnd(index.calendar, from, tenor),
  );
}

/** A three-month contract's accrual does not depend on its days. It settles on the business day after its last fixing. */
export function futurePeriod(index: RateIndex, start: Day, end: Day, dealtRate: number): Period {
  const rate = futureObservation(index, start, '3M');
  return {
    start,
    end,
    accrual: futureAccrual(index, dealtRate),
    rate,
    pay: businessDaysAfter(index.calendar, rate.lastFixing, 1),
  };
}

export function instrumentOf(
  quote: CurveQuote,
  index: RateIndex,
  market: Fixings,
  endOfMonth = false,
): CurveInstrument {
  const { calendar } = index;
  const { asOf } = market;
  if (quote.type === 'ois' || quote.type === 'swap') return parSwap(quote, index, market, endOfMonth);
  if (quote.type === 'future') return singleRate(futureObservation(index, fromIso(quote.start), quote.tenor), market);
  if (quote.type === 'deposit' && index.kind === 'overnight' && (quote.tenor ?? '1D') === '1D') {
    return deposit(index, asOf, following(calendar, asOf + 1), market);
  }
  const spot = spotDate(index, asOf);
  const from =
    quote.type === 'fra'
      ? adjust(calendar, tenorAfter(spot, quote.start, endOfMonth && rollsAtMonthEnd(index, spot, quote.start)))
      : spot;
  return deposit(index, from, depositEnd(calendar, from, quote.tenor ?? index.frequency), market);
}
