/** From a ticket to the terms and premium that are put to the other side. */
import { roundToCurrency } from '../../../core/basics/currency';
import { InputError } from '../../../core/basics/errors';
import { continuesEnquiry } from '../../../core/dealing/enquiry';
import type { Locale } from '../../../core/formats/text/trade-fields';
import type { Indices } from '../../../core/indices/indices';
import type { Market } from '../../../core/market/market';
import { dealsOn } from '../../../core/pricing/two-way';
import { NO_HISTORY, type Form } from '../../../core/ticket/form';
import { priceDraft } from '../../../core/ticket/price-ticket';
import { asksToSolve, readForm } from '../../../core/ticket/read-form';
import { leftOpen } from '../../../core/ticket/requote';
import { spotOf } from '../../../core/ticket/solve-ticket';
import type { Trade } from '../../../core/trades/schema';
import type { Quote } from '../../../db/quotes';
import { isTraded } from '../dealing/quote-status';
import { today, type Desk } from '../shared/desk';
import { withRole } from '../shared/role';
import { workingMarket } from '../shared/working-market';

export type Offered = Pick<Quote, 'terms' | 'bid' | 'mid' | 'offer' | 'quoting' | 'goodUntil'>;

/** The ticket as a new deal: one opened from a stored deal leaves that one's history behind. */
export function quoteOf(desk: Desk, form: Form, locale: Locale): Offered {
  if (form.example)
    throw new InputError(
      'This ticket is a worked example on a market of its own, so it cannot be quoted or booked. Start a new one.',
    );
  if ([form.unwinds, form.restructures, form.novatedFrom].some((events) => events?.trim()))
    throw new InputError(
      'This ticket is priced with the later events of a stored deal, which a new deal would not have. Duplicate it (Alt+U) to price it as a new deal.',
    );
  const market = workingMarket(desk);
  const draft = readForm({ ...withRole(desk, form), ...NO_HISTORY }, locale, market);
  const { trade, prices } = priceDraft(draft, market);
  const earlier = form.requoteOf ? desk.store.quotes.read(Number(form.requoteOf)) : undefined;
  return {
    terms: trade,
    bid: prices.bid.cash,
    mid: prices.mid.cash,
    offer: prices.offer.cash,
    quoting: {
      ...draft.quoting,
      leftOpen: leftOpen(form, draft),
      ...(earlier && continuesEnquiry(earlier.terms, trade, market.indices) ? { requoteOf: earlier.id } : {}),
    },
    goodUntil: draft.goodUntil ?? today(desk),
  };
}

/** The premium that was put to the other side: the one typed, or else the side that was ours when it was quoted. */
export function quotedPremium(
  quote: Pick<Quote, 'terms' | 'bid' | 'offer' | 'quoting'>,
  indices: Indices,
): number | undefined {
  const { terms, quoting } = quote;
  if (terms.premium !== undefined || terms.instalments) return terms.premium;
  return roundToCurrency(quote[dealsOn(terms, quoting.role)], indices.currencyOf(terms.index));
}

/** Whether a borrower's price comes from our own spreads, and not from a bank. */
export const isEstimate = ({ terms, quoting }: Offered): boolean =>
  quoting.role === 'borrower' &&
  (quoting.estimated === true ||
    (terms.premium === undefined && !terms.instalments) ||
    Object.values(quoting.leftOpen ?? {}).some((text = '') => asksToSolve(text)));

export const withPremium = (terms: Trade, premium: number | undefined, market: Market): Trade =>
  premium === undefined ? terms : { ...terms, premium, premiumDate: terms.premiumDate ?? spotOf(terms, market) };

/** If the market has moved since the trader last saw the ticket, the price is not theirs, so it is refused. */
export function refuseIfMoved(desk: Desk, marketStamp: string): void {
  if (desk.store.stamps(['market']).market !== marketStamp)
    throw new InputError('The market moved just now. Check the new price and save again.');
}

export function refuseIfTraded(desk: Desk, quote: Quote): void {
  if (!isTraded(desk, quote)) return;
  const by = desk.store.quotes.outcomesOf(quote.id).at(-1)?.user;
  throw new InputError(`Q${quote.id} is already traded as deal ${quote.dealId}, by ${by}; cancel that deal first`);
}
