/** When an FpML stream pays, as a trade's terms. */
import { InputError } from '../../basics/errors';
import { businessDaysAfter, following } from '../../dates/calendar';
import { fromIso, type Day } from '../../dates/day';
import type { CentreName } from '../../dates/holidays';
import { floatingPerFixed, paymentBoundaries } from '../../products/fixed-leg';
import type { Trade } from '../../trades/schema';
import { childAt, textAt } from '../text/xml';
import { adjusted, centresOf, lagFor, offsetAt, offsetDate, type FpmlTrade } from './fpml-adjustments';
import { dateAt, requiredText, tenorAt } from './fpml-values';

interface Periods {
  frequency: string;
  stub?: Trade['stub'];
  unadjusted: Day[];
  dates: Day[];
  centres: CentreName[];
  paidOnce: boolean;
}

/** The positions among the periods' boundaries at which each payment's periods start, then the last one's end. */
function paymentGroups({ stream }: FpmlTrade, periods: Periods): { boundaries: number[]; frequency?: string } {
  const { unadjusted, dates } = periods;
  const count = dates.length - 1;
  if (periods.paidOnce) return { boundaries: [0, count] };
  const payments = childAt(stream, 'paymentDates');
  const frequency = tenorAt(payments, 'paymentFrequency');
  const span = floatingPerFixed(periods.frequency, frequency);
  if (!span) throw new InputError(`its paymentFrequency is not a whole number of ${periods.frequency} periods`);
  if (span > 1 && (textAt(stream, 'calculationPeriodAmount/calculation/compoundingMethod') ?? 'None') !== 'None')
    throw new InputError('a compoundingMethod between payments is not supported');
  const boundaries = paymentBoundaries(count, span, periods.stub);
  const isNoneOf = (name: string, places: number[]): boolean =>
    childAt(payments, name) !== undefined &&
    !places.some((n) => [unadjusted[n], dates[n]].includes(fromIso(dateAt(payments, name))));
  const lastRegular = 'calculationPeriodDates/lastRegularPeriodEndDate';
  const oddLast = span > 1 && childAt(stream, lastRegular) && fromIso(dateAt(stream, lastRegular)) < unadjusted[count];
  const unmatched = [
    isNoneOf('firstPaymentDate', boundaries.slice(0, 2)) && 'firstPaymentDate',
    isNoneOf('lastRegularPaymentDate', boundaries.slice(-2, span > 1 ? -1 : undefined)) && 'lastRegularPaymentDate',
    oddLast && 'lastRegularPeriodEndDate',
  ].find(Boolean);
  if (unmatched) throw new InputError(`its ${unmatched} makes an odd payment period that cannot be matched to the day`);
  return span > 1 ? { boundaries, frequency } : { boundaries };
}

/** With the centres on which the payments come out right: the periods' own, or else those of the payments. */
export function paymentTerms(
  fpml: FpmlTrade,
  periods: Periods,
): Pick<Trade, 'payment' | 'paymentLag' | 'paymentFrequency'> & { centres: CentreName[] } {
  const { stream, index, indices } = fpml;
  const payments = childAt(stream, 'paymentDates');
  const atReset = requiredText(payments, 'payRelativeTo') === 'CalculationPeriodStartDate';
  const { boundaries, frequency } = paymentGroups(fpml, periods);
  const due = (atReset ? boundaries.slice(0, -1) : boundaries.slice(1)).map((n) => periods.dates[n]);
  const adjustments = childAt(payments, 'paymentDatesAdjustments');
  const named = centresOf(adjustments, fpml);
  const ownCentres = named.length > 0 ? named : periods.centres;
  const calendar = indices.calendarOf(ownCentres);
  const offset = offsetAt(payments, 'paymentDaysOffset');
  // A payment that the file leaves on a holiday can only be made on the next business day.
  const stated = due.map((date) =>
    following(calendar, adjusted(offsetDate(date, offset, calendar), adjustments, fpml, calendar)),
  );
  const [onPeriods, onOwn] = [periods.centres, ownCentres].map((centres) => {
    const days = indices.calendarOf(centres);
    const withLag = (n: number, lag: number): Day => businessDaysAfter(days, due[n], lag);
    return { centres, ...lagFor(stated, withLag, offset.days) };
  });
  const { centres, lag, miss } = onPeriods.miss ? onOwn : onPeriods;
  if (miss) {
    const name = offset.business && offset.days >= 0 ? 'paymentDatesAdjustments' : 'paymentDaysOffset';
    throw new InputError(`its ${name} cannot be matched by a lag in business days: it pays on ${miss.text}`);
  }
  return {
    centres,
    paymentFrequency: frequency,
    paymentLag: lag === index.paymentLag ? undefined : lag,
    payment: atReset ? 'atReset' : undefined,
  };
}
