/** A trade's terms: their schema, dates and description. */
export { inPeriod, STRIKE_BASES, STRIKE_FIELDS, STRIKE_LABELS, type StrikeField } from '../products/terms';
export { CONFIRMATION_STATUSES, confirmationOf } from '../trades/confirmation';
export { omitsIncludeFirst, tradeDates, withLegacyDates, withLegacyDatesIfNeeded } from '../trades/dates';
export { describeHeld, describeTrade, formatLoanRate, formatStrikes } from '../trades/describe';
export { haveSameDates, onLegacyCalendar } from '../trades/legacy-calendar';
export { isStruckAllIn, marginIn } from '../trades/loan-rate';
export type { Pricing } from '../trades/models';
export { premiumPayments } from '../trades/premium';
export { isStripProduct, productOf, PRODUCTS } from '../trades/products';
export {
  hasOwnVols,
  onSurface,
  parseStoredTrade,
  parseTrade,
  peakNotional,
  tradeSchema,
  type Trade,
} from '../trades/schema';
export { IDENTIFYING_FIELDS, placeholder, requireReadable, unreadableOf } from '../trades/unreadable';
export { remainingShare } from '../trades/unwinds';
