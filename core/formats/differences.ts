import type { Trade } from '../trades/schema';
import { NEUTRAL_LOCALE, TRADE_FIELD_NAMES, writeField, type Locale } from './text/trade-fields';

export interface Difference {
  field: string;
  from: string;
  to: string;
}

export const differingFields = (a: Trade, b: Trade): (keyof Trade)[] =>
  TRADE_FIELD_NAMES.filter((field) => JSON.stringify(a[field]) !== JSON.stringify(b[field]));

/** The terms that changed, as text; a term that was or is absent is empty. */
export const differences = (from: Trade, to: Trade, locale: Locale = NEUTRAL_LOCALE): Difference[] =>
  differingFields(from, to).map((field) => ({
    field,
    from: writeField(from, field, locale),
    to: writeField(to, field, locale),
  }));
