/** Loads saved quotes, and what groups them into enquiries. */
import type { Indices } from '../../../core/api/indices';
import { groupEnquiries, quoteStateOn, type Enquiry } from '../../../core/api/positions';
import type { CurrentQuotes } from '../../../db/current-quotes';
import type { Quote } from '../../../db/quotes';
import { isTraded } from '../dealing/quote-status';
import { cached, today, type Desk } from '../shared/desk';

export const statusOf = (desk: Desk, quote: Quote): ReturnType<typeof quoteStateOn> => quoteStateOn(today(desk), quote);

const LAST_READ = 'quotes last read';

/** Cached, so that a server need send only what is new. */
function currentQuotes({ store, cache }: Desk): CurrentQuotes {
  const current = store.quotes.current(cache.get(LAST_READ)?.value as CurrentQuotes | undefined);
  if (current.restored !== undefined) cache.set(LAST_READ, { key: '', value: current });
  return current;
}

/** The quotes are latest first. */
export function loadEnquiries(desk: Desk, indices: Indices): { quotes: Quote[]; enquiries: Enquiry<Quote>[] } {
  const { quotes, outcomes } = currentQuotes(desk);
  const find = cached(desk, 'deals of quotes', ['deals'], () =>
    desk.store.deals.finder(quotes.flatMap(({ dealId }) => dealId ?? [])),
  );
  const statusTimes = new Map<number, string[]>();
  for (const { id, at } of outcomes) statusTimes.set(id, [...(statusTimes.get(id) ?? []), at]);
  const ledger = {
    today: today(desk),
    isTraded: (quote: Quote): boolean => isTraded(desk, quote, find),
    statusTimes: ({ id }: Quote): string[] => statusTimes.get(id) ?? [],
    packages: desk.store.packages.list().map(({ body }) => body.quotes),
  };
  return { quotes, enquiries: groupEnquiries(quotes, ledger, indices) };
}
