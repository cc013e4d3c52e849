/** A request's bids in order, and what they show of best execution. Nothing is priced here, so nothing drifts. */
import { decimalsOf } from '../../../core/basics/currency';
import type { DecimalMark } from '../../../core/basics/numbers';
import { counted } from '../../../core/basics/text';
import { farFromMid } from '../../../core/dealing/mid';
import { describeTrade } from '../../../core/trades/describe';
import { peakNotional } from '../../../core/trades/schema';
import type { Award, Bid, BidRequest } from '../../../db/bid-requests';
import { isTraded } from '../dealing/quote-status';
import type { Desk } from '../shared/desk';
import { indicesIn } from '../shared/working-market';
import { requestOf } from './bid-request';

export interface RankedBid extends Bid {
  /** Its place among the bids as they were entered. */
  place: number;
  /** 1 is the cheapest, and equal premiums share a rank. Null for a bid that no longer stands. */
  rank: number | null;
  status: '' | 'booked' | 'replaced' | 'withdrawn';
  /** The premium as a share of the highest notional. */
  share: number;
  overMid: number;
  overBest: number | null;
}

export interface Auction extends Pick<BidRequest, 'loan' | 'borrower' | 'lender'> {
  id: number;
  summary: string;
  currency: string;
  due: string;
  mid: number;
  bids: RankedBid[];
  /** The deal that its quote is traded as. */
  dealId: string | null;
  award: Award | null;
  /** What was done, in sentences. */
  outcome: string;
  warnings: string[];
}

/** A bank's later bid takes the place of its earlier one. */
function statusOf(bids: Bid[], place: number): RankedBid['status'] {
  const { bank, withdrawn, time } = bids[place];
  if (withdrawn) return 'withdrawn';
  const isLater = (other: Bid, n: number): boolean => other.time > time || (other.time === time && n > place);
  const replaces = (other: Bid, n: number): boolean =>
    !other.withdrawn && other.bank.toLowerCase() === bank.toLowerCase() && isLater(other, n);
  return bids.some(replaces) ? 'replaced' : '';
}

function ranked(bids: Bid[], notional: number, booked: number | undefined): RankedBid[] {
  const statuses = bids.map((_, place) => statusOf(bids, place));
  const premiums = bids.filter((_, place) => statuses[place] === '').map(({ premium }) => premium);
  return bids
    .map((bid, place): RankedBid => {
      const stands = statuses[place] === '';
      return {
        ...bid,
        place,
        rank: stands ? 1 + premiums.filter((premium) => premium < bid.premium).length : null,
        status: place === booked ? 'booked' : statuses[place],
        share: bid.premium / notional,
        overMid: bid.presentValue - bid.mid,
        overBest: stands ? bid.premium - Math.min(...premiums) : null,
      };
    })
    .sort((a, b) => (a.rank ?? bids.length + 1) - (b.rank ?? bids.length + 1) || a.time.localeCompare(b.time));
}

function awardInWords({ bid, dealId, reason }: Award, bids: RankedBid[], cash: (amount: number) => string): string {
  const standing = bids.filter(({ rank }) => rank !== null);
  const [won] = standing.filter(({ place }) => place === bid);
  const rival = standing.find((other) => other !== won);
  const booked = `Deal ${dealId} was booked with ${won.bank} at ${cash(won.premium)}`;
  const why = reason ? ` Reason given: ${reason}` : '';
  if (!rival) return `${booked}, the only bid standing: there was no competition.${why}`;
  const among = counted(standing.length, 'bid');
  const gap = cash(Math.abs(rival.premium - won.premium));
  if (won.rank !== 1) return `${booked}, which was not the best of ${among}: ${rival.bank} was ${gap} cheaper.${why}`;
  return `${booked}, the best of ${among}, ${rival.rank === 1 ? 'level with' : `${gap} below`} ${rival.bank}.${why}`;
}

export function auctionOf(desk: Desk, id: number, decimal: DecimalMark): Auction {
  const { request, quote } = requestOf(desk, id);
  const indices = indicesIn(desk);
  const currency = indices.currencyOf(quote.terms.index);
  const notional = peakNotional(quote.terms);
  const dealId = isTraded(desk, quote) ? quote.dealId : null;
  const award = request.award?.dealId === dealId ? request.award : null;
  const bids = ranked(request.bids, notional, award?.bid);
  const standing = bids.filter(({ rank }) => rank !== null);
  const cash = (amount: number): string =>
    `${currency} ${amount.toLocaleString(decimal === ',' ? 'de-DE' : 'en-US', { minimumFractionDigits: decimalsOf(currency), maximumFractionDigits: decimalsOf(currency) })}`;
  const deal = award && desk.store.deals.finder()(award.dealId);
  const won = award && request.bids[award.bid];
  const isAmended = deal && won && (deal.terms.premium !== won.premium || deal.terms.counterparty !== won.bank);
  const far = standing.filter(({ premium, mid }) => farFromMid(premium, mid, notional));
  const warnings = [
    ...bids.flatMap(({ caveats }) => caveats),
    far.length > 0 ? `Far from mid: ${far.map(({ bank }) => bank).join(', ')}.` : '',
    new Set(standing.map(({ mid }) => mid)).size > 1 ? 'The market moved between bids, so their mids differ.' : '',
    request.award && !award ? `Deal ${request.award.dealId}, booked from these bids, was cancelled.` : '',
    isAmended ? `The premium or bank of deal ${dealId} has since been amended.` : '',
  ];
  const otherwise = dealId ? `Q${id} was traded from the blotter as deal ${dealId}, and not on one of these bids.` : '';
  return {
    id,
    loan: request.loan,
    borrower: request.borrower,
    lender: request.lender,
    summary: describeTrade(quote.terms, indices, decimal),
    currency,
    due: quote.goodUntil,
    mid: quote.mid,
    bids,
    dealId,
    award,
    outcome: award ? awardInWords(award, bids, cash) : otherwise,
    warnings: [...new Set(warnings)].filter(Boolean),
  };
}
