/** A quote and its requotes are one enquiry, which is won or lost once. */
import { counterpartyName, continuesEnquiry } from '../../../core/dealing/enquiry';
import type { Indices } from '../../../core/indices/indices';
import { peakNotional } from '../../../core/trades/schema';
import type { StoredQuoteStatus, Quote } from '../../../db/quotes';
import { isTraded } from '../dealing/quote-status';
import { today, type Desk } from '../shared/desk';

export const statusOf = (desk: Desk, quote: Quote): StoredQuoteStatus | 'expired' =>
  quote.status === 'open' && quote.goodUntil < today(desk) ? 'expired' : quote.status;

export interface Enquiry {
  /** Earliest first. */
  quotes: Quote[];
  /** The quote that stands for it: the one traded, or else the latest. */
  lead: Quote;
  /** Cancelled, if it was traded but its deal no longer stands. */
  status: StoredQuoteStatus | 'expired' | 'cancelled';
  /** A package's leg after the first has a row of its own, but is won or lost with the first. */
  laterLeg?: true;
}

const nameOf = ({ terms }: Quote): string => counterpartyName(terms);
const keyOf = (quote: Quote): string => nameOf(quote).toLowerCase();

/** A quote that served as the pattern for another client, currency or deal must not be hidden behind that one. */
function continues(earlier: Quote[], quote: Quote, indices: Indices, tradedBefore: (other: Quote) => boolean): boolean {
  return earlier.every((other) => continuesEnquiry(other.terms, quote.terms, indices) && !tradedBefore(other));
}

/** A leg that the package no longer has, as requoted or as traded, joins the history of the first leg. */
function withPackages(desk: Desk, enquiries: Enquiry[]): Enquiry[] {
  const firstLegs = new Map(
    desk.store.packages.list().flatMap(({ body: { quotes } }) => quotes.slice(1).map((leg) => [leg, quotes[0]])),
  );
  const byQuote = new Map(enquiries.flatMap((enquiry) => enquiry.quotes.map(({ id }) => [id, enquiry])));
  const standing: Enquiry[] = [];
  for (const enquiry of enquiries) {
    const firstLeg = firstLegs.get(enquiry.lead.id);
    const whole = firstLeg === undefined ? undefined : byQuote.get(firstLeg);
    if (!whole) standing.push(enquiry);
    else if (whole.lead.id === firstLeg) standing.push({ ...enquiry, laterLeg: true });
    else whole.quotes = [...whole.quotes, ...enquiry.quotes].sort((a, b) => a.id - b.id);
  }
  return standing;
}

export function enquiriesOf(desk: Desk, quotes: Quote[], indices: Indices): Enquiry[] {
  const find = desk.store.deals.finder(quotes.flatMap(({ dealId }) => dealId ?? []));
  const outcomes = desk.store.quotes.outcomes();
  const histories = new Map<number | undefined, Quote[]>();
  for (const quote of quotes.toSorted((a, b) => a.id - b.id)) {
    const earlier = histories.get(quote.quoting.requoteOf);
    const tradedBefore = (other: Quote): boolean =>
      isTraded(desk, other, find) && (outcomes.get(other.id) ?? []).every(({ at }) => at < quote.at);
    const history = earlier && continues(earlier, quote, indices, tradedBefore) ? earlier : [];
    history.push(quote);
    histories.set(quote.id, history);
  }
  const enquiries = [...new Set(histories.values())].map((history): Enquiry => {
    const traded = history.findLast((quote) => isTraded(desk, quote, find));
    if (traded) return { quotes: history, lead: traded, status: 'traded' };
    const lead = history[history.length - 1];
    return { quotes: history, lead, status: lead.status === 'traded' ? 'cancelled' : statusOf(desk, lead) };
  });
  return withPackages(desk, enquiries);
}

interface Tally extends Record<Exclude<Enquiry['status'], 'cancelled'>, number> {
  /** Traded, over traded, lost and expired. Null until one is decided. */
  ratio: number | null;
}

export interface HitRatio {
  /** Null for all of them together. */
  counterparty: string | null;
  count: Tally;
  notionals: (Tally & { currency: string })[];
}

function tally(enquiries: Enquiry[], weight: (enquiry: Enquiry) => number): Tally {
  const sums = { open: 0, traded: 0, lost: 0, expired: 0 };
  for (const enquiry of enquiries) if (enquiry.status !== 'cancelled') sums[enquiry.status] += weight(enquiry);
  const decided = sums.traded + sums.lost + sums.expired;
  return { ...sums, ratio: decided > 0 ? sums.traded / decided : null };
}

function grouped(enquiries: Enquiry[], by: (lead: Quote) => string): [string, Enquiry[]][] {
  const groups = new Map<string, Enquiry[]>();
  for (const enquiry of enquiries) {
    const group = groups.get(by(enquiry.lead)) ?? [];
    group.push(enquiry);
    groups.set(by(enquiry.lead), group);
  }
  return [...groups].sort(([a], [b]) => a.localeCompare(b));
}

/** Each counterparty by name, and then all together. Notionals are never added across currencies. */
export function hitRatios(enquiries: Enquiry[], indices: Indices): HitRatio[] {
  const counted = enquiries.filter(({ status, laterLeg }) => status !== 'cancelled' && !laterLeg);
  if (counted.length === 0) return [];
  const ratioOf = (counterparty: string | null, group: Enquiry[]): HitRatio => ({
    counterparty,
    count: tally(group, () => 1),
    notionals: grouped(group, ({ terms }) => indices.currencyOf(terms.index)).map(([currency, inCurrency]) => ({
      currency,
      ...tally(inCurrency, ({ lead }) => peakNotional(lead.terms)),
    })),
  });
  return [...grouped(counted, keyOf).map(([, group]) => ratioOf(nameOf(group[0].lead), group)), ratioOf(null, counted)];
}
