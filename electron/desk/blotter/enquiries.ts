/** Loads what groups saved quotes into enquiries. */
import type { Indices } from '../../../core/api/indices';
import { groupEnquiries, quoteStateOn, type Enquiry } from '../../../core/api/positions';
import type { Quote } from '../../../db/quotes';
import { isTraded } from '../dealing/quote-status';
import { today, type Desk } from '../shared/desk';

export const statusOf = (desk: Desk, quote: Quote): ReturnType<typeof quoteStateOn> => quoteStateOn(today(desk), quote);

export function enquiriesOf(desk: Desk, quotes: Quote[], indices: Indices): Enquiry<Quote>[] {
  const find = desk.store.deals.finder(quotes.flatMap(({ dealId }) => dealId ?? []));
  const outcomes = desk.store.quotes.outcomes();
  const ledger = {
    today: today(desk),
    isTraded: (quote: Quote): boolean => isTraded(desk, quote, find),
    statusTimes: ({ id }: Quote): string[] => (outcomes.get(id) ?? []).map(({ at }) => at),
    packages: desk.store.packages.list().map(({ body }) => body.quotes),
  };
  return groupEnquiries(quotes, ledger, indices);
}
