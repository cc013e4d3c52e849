import type { Locale } from '../formats/trade-fields';
import type { Market } from '../market/market';
import { differingFields } from '../trades/differences';
import { parseTrade, type Trade } from '../trades/schema';
import { writeForm, type Form } from './form';
import { readForm } from './read-form';
import { settleDraft } from './settle-draft';

/** A stored trade with the changes typed on its ticket. What the ticket merely fills in, such as a trade date, is no change. */
export function amended(held: Trade, form: Form, locale: Locale, market: Market): Trade {
  const termsOf = (typed: Form): Trade => settleDraft(readForm(typed, locale, market.asOf), market).trade;
  const typed = termsOf(form);
  const changed = differingFields(termsOf(writeForm(held, {}, locale)), typed);
  // These settle the schedule only together.
  if (changed.includes('start') || changed.includes('dates'))
    changed.push('start', 'end', 'includeFirst', 'rollDay', 'stub');
  return parseTrade({ ...held, ...Object.fromEntries(changed.map((field) => [field, typed[field]])), id: held.id });
}
