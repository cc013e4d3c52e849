/** How an FpML stream's rate is set, as a trade's terms. */
import { InputError } from '../../basics/errors';
import { businessDaysBefore, isBusinessDay, preceding } from '../../dates/calendar';
import { toIso, type Day } from '../../dates/day';
import { range } from '../../math/arrays';
import { floatingPerFixed } from '../../products/fixed-leg';
import type { Trade } from '../../trades/schema';
import { childAt, textAt } from '../text/xml';
import { adjusted, calendarIn, lagFor, offsetAt, offsetDate, type FpmlTrade } from './fpml-adjustments';
import { requiredText, numberAt, tenorAt } from './fpml-values';

const resetFrequencyOf = ({ stream }: FpmlTrade, frequency: string): string =>
  childAt(stream, 'resetDates/resetFrequency') ? tenorAt(stream, 'resetDates/resetFrequency') : frequency;

function checkOneReset(fpml: FpmlTrade, frequency: string): void {
  const resets = resetFrequencyOf(fpml, frequency);
  if (floatingPerFixed(resets, frequency) !== 1)
    throw new InputError(
      `its resetFrequency of ${resets} is not supported in periods of ${frequency}: a period has one rate, with no averagingMethod over several`,
    );
}

/** A rate that is set once a period. Any offset is read, if one lag in business days gives the same fixing dates. */
function termRateTerms(fpml: FpmlTrade, frequency: string, dates: Day[]): Partial<Trade> {
  const { stream, rate, index, notes } = fpml;
  const resets = childAt(stream, 'resetDates');
  if (childAt(rate, 'calculationParameters') ?? childAt(resets, 'rateCutOffDaysOffset'))
    throw new InputError(`calculationParameters and a rateCutOffDaysOffset are not supported on ${index.name}`);
  checkOneReset(fpml, frequency);
  const inArrears = textAt(resets, 'resetRelativeTo') === 'CalculationPeriodEndDate';
  const due = inArrears ? dates.slice(1) : dates.slice(0, -1);
  const offsetName = (n: number): string =>
    n === 0 && childAt(resets, 'initialFixingDate') ? 'initialFixingDate' : 'fixingDates';
  const offsetOf = (name: string): ReturnType<typeof offsetAt> =>
    childAt(resets, name) ? offsetAt(resets, name) : { days: -index.fixingLag, business: true };
  const fixingFor = (reset: Day, n: number): Day => {
    const own = childAt(resets, offsetName(n));
    const calendar = calendarIn(own, fpml, index.calendar);
    const date = adjusted(offsetDate(reset, offsetOf(offsetName(n)), calendar), own, fpml, calendar);
    return preceding(index.ceased ? calendar : index.calendar, date);
  };
  const stated = due.map((date, n) =>
    fixingFor(adjusted(date, childAt(resets, 'resetDatesAdjustments'), fpml, index.calendar), n),
  );
  const withLag = (n: number, lag: number): Day => businessDaysBefore(index.calendar, due[n], lag);
  const offset = offsetOf('fixingDates');
  // FpML's own examples start on a Saturday that their reset adjustments would move, so there the start itself counts.
  const { lag, miss } = lagFor(stated.with(0, fixingFor(due[0], 0)), withLag, 0 - offset.days);
  const name =
    miss && (fixingFor(due[miss.n], miss.n) === stated[miss.n] ? offsetName(miss.n) : 'resetDatesAdjustments');
  // LIBOR fixed on London's days, and is simplified here to fix on the joint calendar.
  const simplified = index.ceased && name === 'fixingDates' && offset.business && lag === -offset.days;
  if (miss && !simplified)
    throw new InputError(`its ${name} cannot be matched by a lag in business days: it fixes on ${miss.text}`);
  const moved = due.findIndex((_, n) => withLag(n, lag) !== stated[n]);
  if (moved >= 0)
    notes.push(
      `The rate for ${toIso(due[moved])} is taken to fix on ${toIso(withLag(moved, lag))}, where the file’s business centres and adjustments give ${toIso(stated[moved])}. Check that date.`,
    );
  return { fixingLag: lag === index.fixingLag ? undefined : lag, fixingAt: inArrears ? 'end' : undefined };
}

function checkObservationDays(fpml: FpmlTrade, dates: Day[]): void {
  const { rate, index } = fpml;
  const stated = calendarIn(childAt(rate, 'calculationParameters/applicableBusinessDays'), fpml, index.calendar);
  const other = range(dates[dates.length - 1] - dates[0])
    .map((n) => dates[0] + n)
    .find((day) => isBusinessDay(stated, day) !== isBusinessDay(index.calendar, day));
  if (other !== undefined)
    throw new InputError(`its applicableBusinessDays differ from those of ${index.name} on ${toIso(other)}`);
}

/** The lookback that the reset dates give: an offset from each day's reset is one, and a period's last fixing is none. */
function lookbackOfResets(fpml: FpmlTrade, frequency: string): number | undefined {
  const resets = childAt(fpml.stream, 'resetDates');
  if (childAt(resets, 'initialFixingDate'))
    throw new InputError('its initialFixingDate is not supported on an overnight rate');
  const daily = resetFrequencyOf(fpml, frequency) === '1D';
  if (!daily) checkOneReset(fpml, frequency);
  if (!daily && textAt(resets, 'resetRelativeTo') === 'CalculationPeriodStartDate')
    throw new InputError('its resetRelativeTo sets an overnight rate in advance, which is not supported');
  const { days, business } = offsetAt(resets, 'fixingDates');
  if (!business || days > 0 || (!daily && days < -1))
    throw new InputError(
      'its fixingDates are not supported on an overnight rate; state a lookback or observationShift',
    );
  return daily && days < 0 ? -days : undefined;
}

function overnightTerms(fpml: FpmlTrade, frequency: string, dates: Day[]): Partial<Trade> {
  const { stream, rate, notes } = fpml;
  const parameters = childAt(rate, 'calculationParameters');
  const days = (name: string): number | undefined =>
    childAt(parameters, name) ? numberAt(parameters, `${name}/offsetDays`) : undefined;
  const method = textAt(parameters, 'calculationMethod');
  const averaging = textAt(rate, 'averagingMethod');
  if (averaging === 'Unweighted') throw new InputError('its averagingMethod, Unweighted, is not supported');
  const name = requiredText(rate, 'floatingRateIndex');
  const compounds = /compound/i.test(`${name} ${method}`);
  const simple = method === 'Averaging' || averaging !== undefined;
  if (compounds && simple) throw new InputError('its rate is both compounded and given an averagingMethod');
  if (!compounds && !simple) notes.push(`${name} is taken as compounded over each period; the file names no method.`);
  checkObservationDays(fpml, dates);
  const lookbacks = [days('lookback'), days('observationShift'), lookbackOfResets(fpml, frequency)];
  const lockouts = [days('lockout'), Math.abs(offsetAt(childAt(stream, 'resetDates'), 'rateCutOffDaysOffset').days)];
  if (new Set(lookbacks.filter(Boolean)).size > 1 || (lookbacks[0] && lookbacks[1]))
    throw new InputError('its lookback, observationShift and fixingDates disagree');
  if (new Set(lockouts.filter(Boolean)).size > 1) throw new InputError('its lockout and rateCutOffDaysOffset disagree');
  return {
    averaging: simple ? 'simple' : undefined,
    lookback: lookbacks.find(Boolean),
    observationShift: lookbacks[1] ? true : undefined,
    lockout: lockouts.find(Boolean),
  };
}

/** `dates` are the periods' adjusted boundaries. */
export const resetTerms = (fpml: FpmlTrade, frequency: string, dates: Day[]): Partial<Trade> =>
  (fpml.index.kind === 'overnight' ? overnightTerms : termRateTerms)(fpml, frequency, dates);
