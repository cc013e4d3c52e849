import { differingFields } from '../formats/differences';
import type { Locale } from '../formats/text/trade-fields';
import type { Market } from '../market/market';
import { productOf } from '../trades/products';
import { parseTrade, type Trade } from '../trades/schema';
import { writeForm, type Form } from './form';
import { readForm } from './read-form';
import { solveTicket } from './solve-ticket';

/** A stored trade with the changes typed on its ticket. What the ticket merely fills in, such as a trade date, is no change. */
export function amendTrade(stored: Trade, form: Form, locale: Locale, market: Market): Trade {
  const termsOf = (typed: Form): Trade => solveTicket(readForm(typed, locale, market), market).trade;
  const typed = termsOf(form);
  const changed = differingFields(termsOf(writeForm(stored, {}, locale, market.indices)), typed);
  // These fields define the schedule only together.
  if (changed.includes('start') || changed.includes('dates'))
    changed.push('start', 'end', 'includeFirst', 'rollDay', 'stub');
  // A fixed leg left to its defaults would follow these fields, so it is pinned as the ticket shows it.
  if (changed.some((field) => field === 'frequency' || field === 'dayCount' || field === 'index'))
    changed.push(
      ...(Object.keys(
        productOf(typed).ticket.explicitTerms?.(typed, market.indices.get(typed.index)) ?? {},
      ) as (keyof Trade)[]),
    );
  return parseTrade(
    { ...stored, ...Object.fromEntries(changed.map((field) => [field, typed[field]])), id: stored.id },
    market.indices,
  );
}
