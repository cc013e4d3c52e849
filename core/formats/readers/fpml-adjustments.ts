/** FpML's business-day adjustments and offsets, applied as the file states them. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import {
  adjust,
  businessDaysAfter,
  businessDaysBefore,
  following,
  preceding,
  type Calendar,
} from '../../dates/calendar';
import { civil, fromIso, toIso, type Day } from '../../dates/day';
import type { CentreName } from '../../dates/holidays';
import type { Indices, RateIndex } from '../../indices/indices';
import { range } from '../../math/arrays';
import { childAt, childrenOf, descendants, textAt, type XmlElement } from '../text/xml';
import { dateAt, decoded, requiredText, numberAt } from './fpml-values';

/** One trade of a file, as it is being read. */
export interface FpmlTrade {
  trade: XmlElement;
  stream: XmlElement;
  /** Its floatingRateCalculation. */
  rate: XmlElement | undefined;
  index: RateIndex;
  indices: Indices;
  notes: string[];
}

const CENTRES: Record<string, CentreName> = {
  EUTA: 'TARGET',
  GBLO: 'UK',
  USGS: 'US',
  USNY: 'NY',
  CHZU: 'Zurich',
  JPTO: 'Tokyo',
  CATO: 'Toronto',
  SEST: 'Stockholm',
  AUSY: 'Sydney',
};

export function centresOf(element: XmlElement | undefined, { trade }: FpmlTrade): CentreName[] {
  const reference = textAt(element, 'businessCentersReference@href');
  const list = reference
    ? descendants(trade, 'businessCenters').find((centres) => centres['@id'] === reference)
    : childAt(element, 'businessCenters');
  if (reference && !list) throw new InputError(`its businessCentersReference ${quoted(reference)} refers to nothing`);
  const codes = childrenOf(list, 'businessCenter').map((centre) => requiredText(centre, ''));
  return [...new Set(codes.map((code) => decoded(CENTRES, code, 'business centre')))].sort();
}

export function calendarIn(element: XmlElement | undefined, fpml: FpmlTrade, otherwise: Calendar): Calendar {
  const centres = centresOf(element, fpml);
  return centres.length > 0 ? fpml.indices.calendarOf(centres) : otherwise;
}

const CONVENTIONS: Record<string, (calendar: Calendar, date: Day) => Day> = {
  FOLLOWING: following,
  MODFOLLOWING: adjust,
  PRECEDING: preceding,
  MODPRECEDING: (calendar, date) =>
    (civil(preceding(calendar, date)).month === civil(date).month ? preceding : following)(calendar, date),
};

export const conventionOf = (adjustments: XmlElement | undefined): string =>
  (textAt(adjustments, 'businessDayConvention') ?? 'NONE').replace('NotApplicable', 'NONE');

/** `calendar` serves where the element names no centres. */
export function adjusted(date: Day, adjustments: XmlElement | undefined, fpml: FpmlTrade, calendar: Calendar): Day {
  const convention = conventionOf(adjustments);
  if (convention === 'NONE') return date;
  return decoded(CONVENTIONS, convention, 'business-day convention')(calendarIn(adjustments, fpml, calendar), date);
}

/** An adjustable date, as the file gives it adjusted or else by its own adjustments. */
export function adjustedDateAt(parent: XmlElement | undefined, name: string, fpml: FpmlTrade, calendar: Calendar): Day {
  if (childAt(parent, `${name}/adjustedDate`)) return fromIso(dateAt(parent, `${name}/adjustedDate`));
  const date = fromIso(dateAt(parent, `${name}/unadjustedDate`));
  return adjusted(date, childAt(parent, `${name}/dateAdjustments`), fpml, calendar);
}

const LONGEST_LAG = 30;

/** The offset of that name in days, which are business days unless it is in weeks or says otherwise. */
export function offsetAt(parent: XmlElement | undefined, name: string): { days: number; business: boolean } {
  const count = childAt(parent, name) ? numberAt(parent, `${name}/periodMultiplier`) : 0;
  if (count === 0) return { days: 0, business: true };
  const unit = decoded({ D: 1, W: 7 }, requiredText(parent, `${name}/period`), `${name} period`);
  if (!Number.isInteger(count) || Math.abs(count * unit) > 2 * LONGEST_LAG)
    throw new InputError(`its ${name} must be a whole number of days, up to ${2 * LONGEST_LAG}`);
  return { days: count * unit, business: unit === 1 && textAt(parent, `${name}/dayType`) !== 'Calendar' };
}

export function offsetDate(date: Day, { days, business }: ReturnType<typeof offsetAt>, calendar: Calendar): Day {
  if (!business || days === 0) return date + days;
  return days > 0 ? businessDaysAfter(calendar, date, days) : businessDaysBefore(calendar, date, -days);
}

/** The lag in business days that gives each of the file's dates. Failing that, the first date that the closest lag misses. */
export function lagFor(
  stated: readonly Day[],
  withLag: (n: number, lag: number) => Day,
  preferred: number,
): { lag: number; miss?: { n: number; text: string } } {
  const misses = range(LONGEST_LAG + 1).map((lag) => range(stated.length).filter((n) => withLag(n, lag) !== stated[n]));
  const fewest = Math.min(...misses.map(({ length }) => length));
  const isClosest = (lag: number): boolean => misses[lag].length === fewest;
  const lag = preferred in misses && isClosest(preferred) ? preferred : misses.findIndex((_, n) => isClosest(n));
  const n = misses[lag].at(0);
  if (n === undefined) return { lag };
  return { lag, miss: { n, text: `${toIso(stated[n])}, where a lag of ${lag} gives ${toIso(withLag(n, lag))}` } };
}
