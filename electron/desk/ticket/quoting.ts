/** The ticket as a quote of this desk, and the guards on saving or trading one. */
import { InputError } from '../../../core/api/basics';
import type { Locale } from '../../../core/api/text';
import { quoteTicket, type Form, type OfferedQuote } from '../../../core/api/ticket';
import type { Quote } from '../../../db/quotes';
import { isTraded } from '../dealing/quote-status';
import { today, type Desk } from '../shared/desk';
import { withRole } from '../shared/role';
import { workingMarket } from '../shared/working-market';

export const deskQuote = (desk: Desk, form: Form, locale: Locale): OfferedQuote =>
  quoteTicket(withRole(desk, form), locale, workingMarket(desk), {
    today: today(desk),
    readQuote: (id) => desk.store.quotes.read(id),
  });

/** If the market has moved since the trader last saw the ticket, the price is not theirs, so it is refused. */
export function refuseIfMarketMoved(desk: Desk, marketStamp: string): void {
  if (desk.store.stamps(['market']).market !== marketStamp)
    throw new InputError('The market moved just now. Check the new price and save again.');
}

export function refuseIfTraded(desk: Desk, quote: Quote): void {
  if (!isTraded(desk, quote)) return;
  const by = desk.store.quotes.outcomesOf(quote.id).at(-1)?.user;
  throw new InputError(`Q${quote.id} is already traded as deal ${quote.dealId}, by ${by}; cancel that deal first`);
}
