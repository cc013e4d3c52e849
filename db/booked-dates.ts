/** A stored deal or quote keeps the dates that the release which wrote it gave it. */
import { attempt, InputError } from '../core/api/basics';
import { BUILT_IN_INDICES } from '../core/api/indices';
import { haveSameDates, onLegacyCalendar, withLegacyDates, type Trade } from '../core/api/trades';
import { isBefore } from './release';

export interface BookedTerms {
  terms: Trade;
  /** The terms as they were typed, where those would now give other dates than `terms` does. */
  typedTerms?: Trade;
}

/** Version 1.0.0 knew only built-in indices. Terms that have no schedule are left for pricing to refuse. */
function withLegacyRolls(terms: Trade): Trade {
  const booked = attempt(() => withLegacyDates(terms, BUILT_IN_INDICES));
  return booked === undefined || booked instanceof InputError ? terms : booked;
}

/** Every stored deal version and quote is read through this, with the release that wrote it. */
export function withBookedDates(terms: Trade, release: string): BookedTerms {
  if (!isBefore(release, '1.2.0')) return { terms };
  const rolled = (trade: Trade): Trade => (isBefore(release, '1.1.0') ? withLegacyRolls(trade) : trade);
  const onCurrentCalendar = rolled(terms);
  const legacy = onLegacyCalendar(terms, BUILT_IN_INDICES);
  const booked =
    legacy && !haveSameDates([rolled(legacy), onCurrentCalendar], BUILT_IN_INDICES)
      ? rolled(legacy)
      : onCurrentCalendar;
  return booked === terms ? { terms } : { terms: booked, typedTerms: terms };
}
