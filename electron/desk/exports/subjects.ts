/** The subject of a term sheet or a confirmation. Any leg of a package selects the whole of it. */
import { z } from 'zod';
import type { Market } from '../../../core/api/market';
import { indicativeTerms, pricePackage, typedPackage, type OfferedQuote } from '../../../core/api/ticket';
import { requireReadable } from '../../../core/api/trades';
import type { DealVersion } from '../../../db/deals';
import { loadDeal } from '../dealing/propose';
import { partiesTo } from '../shared/deal-parties';
import { today, type Desk } from '../shared/desk';
import { localeSchema } from '../shared/inputs';
import { legsByDeal, packagesByQuote, readPackage } from '../shared/packages';
import { roleOf } from '../shared/role';
import { marketOf, workingMarket } from '../shared/working-market';
import { ticketInput } from '../ticket/methods';
import { deskQuote } from '../ticket/quoting';
import type { TermSheet } from './term-sheet';

export const subjectSchema = z.union([
  z.strictObject({ deal: z.string() }),
  z.strictObject({ quote: z.int() }),
  ticketInput,
  typedPackage.extend({ locale: localeSchema }),
]);

type Subject = Omit<TermSheet, 'firm' | 'date'>;

/** The deal alone under its own id, or every leg under its package's. */
export function dealtWith(desk: Desk, id: string): { reference: string; deals: DealVersion[] } {
  const dealt = legsByDeal(desk).get(id) ?? { id, deals: [id] };
  const deals = dealt.deals.map((leg) => loadDeal(desk, leg));
  for (const { terms } of deals) requireReadable(terms);
  return { reference: dealt.id, deals };
}

function ofDeal(desk: Desk, id: string): Subject {
  const { reference, deals } = dealtWith(desk, id);
  const versions = deals.map((deal) => `${deal.id} ${deal.cancelled ? 'cancelled' : `version ${deal.version}`}`);
  const terms =
    deals.length > 1 ? `Terms of the deals ${versions.join(', ')}` : `Terms of the deal, version ${deals[0].version}`;
  return {
    reference,
    status: deals.every(({ cancelled }) => cancelled) ? 'Cancelled' : terms,
    legs: deals.map((deal) => deal.terms),
    ...partiesTo(desk, id),
    market: workingMarket(desk),
  };
}

function ofQuotes(desk: Desk, reference: string, quotes: OfferedQuote[], market: Market): Subject {
  const [first] = quotes;
  const { estimated, ...terms } = indicativeTerms(quotes, market, today(desk));
  return {
    reference,
    status: `Indicative terms, good until ${first.goodUntil}${estimated ? '. The price is our estimate, not a bank’s quote' : ''}`,
    ...terms,
    role: first.quoting.role,
    borrower: first.quoting.borrower,
    market,
  };
}

export function sheetOf(desk: Desk, of: z.infer<typeof subjectSchema>): Subject {
  if ('deal' in of) return ofDeal(desk, of.deal);
  if ('quote' in of) {
    const inPackage = packagesByQuote(desk).get(of.quote);
    const quotes = (inPackage ? readPackage(desk, inPackage).quotes : [of.quote]).map((id) =>
      desk.store.quotes.read(id),
    );
    return ofQuotes(desk, inPackage ?? `Q${of.quote}`, quotes, marketOf(desk, quotes[0].marketId));
  }
  const market = workingMarket(desk);
  if ('form' in of) return ofQuotes(desk, '', [deskQuote(desk, of.form, of.locale)], market);
  const { legs, quoting, estimated, goodUntil = today(desk) } = pricePackage(of, roleOf(desk), of.locale, market);
  const quotes = legs.map((leg) => ({ ...leg, goodUntil, quoting: { ...quoting, estimated } }));
  return ofQuotes(desk, '', quotes, market);
}
