/** An FpML stream's dates and conventions as a trade's terms. One that we cannot match to the day is refused. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { MAX_PERIODS } from '../../checks/terms';
import type { Calendar } from '../../dates/calendar';
import { fromIso, toIso, type Day } from '../../dates/day';
import { adjustDates, endBeforeAdjustment, rollDates, type RollDay } from '../../dates/schedule';
import { addTenor } from '../../dates/tenor';
import type { Trade } from '../../trades/schema';
import { NEUTRAL_LOCALE, TRADE_FIELDS } from '../text/trade-fields';
import { childAt, textAt, type XmlElement } from '../text/xml';
import { adjusted, adjustedDateAt, centresOf, conventionOf, type FpmlTrade } from './fpml-adjustments';
import { paymentTerms } from './fpml-payments';
import { resetTerms } from './fpml-resets';
import { dateAt, decoded, requiredText, tenorAt } from './fpml-values';

const ADJUSTMENTS: Partial<Record<string, Trade['adjust']>> = {
  MODFOLLOWING: 'modified-following',
  FOLLOWING: 'following',
};
const STUBS: Record<string, Trade['stub']> = {
  ShortInitial: 'short-first',
  LongInitial: 'long-first',
  ShortFinal: 'short-last',
  LongFinal: 'long-last',
};

function unadjustedEnds(start: boolean, end: boolean): Trade['unadjusted'] {
  if (start) return end ? 'both' : 'start';
  return end ? 'end' : undefined;
}

function rollDayOf(periods: XmlElement | undefined): RollDay | undefined {
  const roll = textAt(periods, 'calculationPeriodFrequency/rollConvention') ?? 'NONE';
  if (!/^(\d\d?|EOM|IMM|NONE)$/.test(roll))
    throw new InputError(`the roll convention ${quoted(roll)} is not supported`);
  if (roll === 'IMM') return 'imm';
  return roll === 'NONE' ? undefined : Number(roll.replace('EOM', '31'));
}

/** Whether the stream is one period, on the day-weighted mean of a term rate's resets: an average-rate option. */
export function isOneAverage({ stream, rate, index }: FpmlTrade): boolean {
  if (index.kind === 'overnight' || textAt(rate, 'averagingMethod') !== 'Weighted') return false;
  if (!childAt(stream, 'resetDates/resetFrequency')) return false;
  const periods = childAt(stream, 'calculationPeriodDates');
  const [start, end] = ['effective', 'termination'].map((name) =>
    fromIso(dateAt(periods, `${name}Date/unadjustedDate`)),
  );
  const spansTerm = (path: string): boolean =>
    textAt(stream, `${path}/period`) === 'T' || addTenor(start, tenorAt(stream, path)) === end;
  return (
    spansTerm('calculationPeriodDates/calculationPeriodFrequency') &&
    spansTerm('paymentDates/paymentFrequency') &&
    !spansTerm('resetDates/resetFrequency')
  );
}

/** The terms that roll the periods, and their unadjusted boundaries. */
function rolled(fpml: FpmlTrade, calendar: Calendar): { terms: Partial<Trade> & { frequency: string }; dates: Day[] } {
  const periods = childAt(fpml.stream, 'calculationPeriodDates');
  const [start, end] = ['effectiveDate', 'terminationDate'].map((name) => dateAt(periods, `${name}/unadjustedDate`));
  if (end <= start) throw new InputError(`it ends on ${end}, which is not after its start`);
  const frequency = isOneAverage(fpml)
    ? tenorAt(fpml.stream, 'resetDates/resetFrequency')
    : tenorAt(periods, 'calculationPeriodFrequency');
  const adjust = ADJUSTMENTS[conventionOf(childAt(periods, 'calculationPeriodDatesAdjustments'))] ?? 'none';
  const [keepStart, keepEnd] = ['effectiveDate', 'terminationDate'].map(
    (name) => adjust !== 'none' && conventionOf(childAt(periods, `${name}/dateAdjustments`)) === 'NONE',
  );
  const rollDay = rollDayOf(periods);
  const stubType = textAt(periods, 'stubPeriodType');
  const [first, last] = ['firstRegularPeriodStartDate', 'lastRegularPeriodEndDate'].map((name) =>
    childAt(periods, name) ? dateAt(periods, name) : undefined,
  );
  if ((last ?? end) < (first ?? start)) throw new InputError('its regular periods end before they start');
  if ((first ?? start) < start || (last ?? end) > end) throw new InputError('its regular periods lie outside its term');
  const stub = stubType ? decoded(STUBS, stubType, 'stub') : undefined;
  const roll = { frequency, rollDay, stub: first || last ? undefined : stub };
  const [from, to] = [first ?? start, last ?? end].map(fromIso);
  const regular = rollDates(from, endBeforeAdjustment(from, to, roll, calendar, adjust), roll).with(-1, to);
  const dates = [...new Set([fromIso(start), ...regular, fromIso(end)])];
  if (dates.length > MAX_PERIODS + 1) throw new InputError(`it has over ${MAX_PERIODS} periods`);
  const onRollDay = rollDay === Number(start.slice(8)) && rollDay === Number(end.slice(8));
  const shape = first || last ? { dates: dates.map(toIso) } : { stub, rollDay: onRollDay ? undefined : rollDay };
  return { terms: { start, end, frequency, ...shape, adjust, unadjusted: unadjustedEnds(keepStart, keepEnd) }, dates };
}

/** The terms, and the periods' boundaries before and after adjustment. */
export function streamDates(fpml: FpmlTrade): { terms: Partial<Trade>; unadjusted: Day[]; dates: Day[] } {
  const { stream, index, indices } = fpml;
  const periods = childAt(stream, 'calculationPeriodDates');
  const adjustments = childAt(periods, 'calculationPeriodDatesAdjustments');
  const named = centresOf(adjustments, fpml);
  const periodCentres = named.length > 0 ? named : [...index.centres].sort();
  const calendar = indices.calendarOf(periodCentres);
  const { terms: roll, dates: unadjusted } = rolled(fpml, calendar);
  const dates = [
    adjustedDateAt(periods, 'effectiveDate', fpml, calendar),
    ...unadjusted.slice(1, -1).map((date) => adjusted(date, adjustments, fpml, calendar)),
    adjustedDateAt(periods, 'terminationDate', fpml, calendar),
  ];
  const empty = dates.findIndex((date, n) => n > 0 && date <= dates[n - 1]);
  if (empty > 0) throw new InputError(`its period to ${toIso(unadjusted[empty])} has no days once it is adjusted`);

  const { centres, ...payment } = paymentTerms(fpml, {
    ...roll,
    unadjusted,
    dates,
    centres: periodCentres,
    paidOnce: isOneAverage(fpml),
  });
  // A trade has one convention and one calendar. Where those do not give the file's dates, the dates are written out.
  const rollsAlike = adjustDates(unadjusted, indices.calendarOf(centres), roll.adjust, roll.unadjusted);
  const stub = payment.paymentFrequency ? roll.stub : undefined;
  const dayCount = TRADE_FIELDS.dayCount.read(
    requiredText(stream, 'calculationPeriodAmount/calculation/dayCountFraction'),
    NEUTRAL_LOCALE,
  );
  const terms: Partial<Trade> = {
    ...(rollsAlike.join() === dates.join() ? roll : { frequency: roll.frequency, dates: dates.map(toIso), stub }),
    calendars: centres.join() === [...index.centres].sort().join() ? undefined : centres,
    dayCount: dayCount === index.dayCount ? undefined : dayCount,
    ...payment,
    ...resetTerms(fpml, roll.frequency, dates),
  };
  return { terms, unadjusted, dates };
}
