/** What has become of a stored quote and its enquiry. */
import { enquiryStatus, type QuoteStatus } from '../../../core/api/dealing';
import type { Quote } from '../../../db/quotes';
import type { Desk } from '../shared/desk';
import { indicesIn } from '../shared/working-market';

/** A traded quote stays traded unless its deal is cancelled, so that one quote cannot be booked twice. */
export const isTraded = (desk: Desk, { dealId }: Quote, find = desk.store.deals.finder()): boolean =>
  dealId !== null && find(dealId)?.cancelled !== true;

export const quoteStatus = (desk: Desk, quote: Quote): QuoteStatus =>
  enquiryStatus(
    quote,
    { ...desk.store.quotes.enquiry(quote.id), isTraded: (other) => isTraded(desk, other) },
    indicesIn(desk),
  );

/** The quote that each deal was traded from, even if that quote has since been traded again. */
export const quotesByDeal = (desk: Desk): Map<string, number> =>
  new Map(
    [...desk.store.quotes.outcomes()].flatMap(([quote, outcomes]) =>
      outcomes.flatMap(({ dealId }): [string, number][] => (dealId === null ? [] : [[dealId, quote]])),
    ),
  );
