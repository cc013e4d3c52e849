/** Stored bid requests: opening one, and recording the banks' bids. */
import { cash, InputError, type DecimalMark } from '../../../core/api/basics';
import {
  priceBid,
  priceBidRequest,
  rankAuction,
  type Auction,
  type Bid,
  type BidRequest,
  type TypedBid,
  type TypedBidRequest,
} from '../../../core/api/loans';
import { Conflict } from '../../../db/conflicts';
import type { Quote } from '../../../db/quotes';
import { isTraded } from '../dealing/quote-status';
import { signature, today, type Desk } from '../shared/desk';
import { loanOf } from '../shared/loan';
import { staleWarning } from '../shared/stale-market';
import { indicesIn, workingMarket } from '../shared/working-market';
import { refuseIfTraded } from '../ticket/quoting';

const MAX_BIDS = 100;

export function requestOf(desk: Desk, id: number): { request: BidRequest; quote: Quote } {
  const stored = desk.store.bidRequests.find(String(id));
  if (!stored) throw new InputError(`There is no bid request Q${id}`);
  return { request: stored.body, quote: desk.store.quotes.read(id) };
}

export const saveRequest = (desk: Desk, id: number, body: BidRequest): void =>
  void desk.store.bidRequests.save({ id: String(id), body, ...signature(desk) });

export function auctionOf(desk: Desk, id: number, decimal: DecimalMark): Auction {
  const { request, quote } = requestOf(desk, id);
  const dealId = isTraded(desk, quote) ? quote.dealId : null;
  const dealTerms = dealId === null ? undefined : desk.store.deals.finder()(dealId)?.terms;
  return rankAuction({ id, request, quote, dealId, dealTerms }, indicesIn(desk), decimal);
}

/** Call inside a transaction. Returns the number of the quote that holds the cap. */
export function openRequest(desk: Desk, typed: TypedBidRequest & { loan: string }): number {
  const loan = loanOf(desk, typed.loan);
  const market = workingMarket(desk);
  const { terms, mid, goodUntil } = priceBidRequest(loan, typed, market, today(desk));
  const marketId = desk.store.markets.store(market.data);
  const id = desk.store.quotes.insert({
    ...signature(desk),
    marketId,
    terms,
    quoting: { role: 'borrower', ...(loan.borrower ? { borrower: loan.borrower } : {}) },
    bid: mid,
    mid,
    offer: mid,
    goodUntil,
  });
  const { borrower, lender, requirements } = loan;
  saveRequest(desk, id, { loan: loan.id, borrower, lender, requirements, bids: [] });
  return id;
}

function bidOn(desk: Desk, { terms }: Quote, typed: TypedBid): Bid {
  const market = workingMarket(desk);
  const priced = priceBid(terms, typed, {
    market,
    today: today(desk),
    clock: desk.now().toTimeString().slice(0, 5),
    staleWarning: staleWarning(desk, terms),
  });
  return { ...priced, marketId: desk.store.markets.store(market.data), ...signature(desk) };
}

/** Call inside a transaction. A booked request's bids are closed. */
function changeBids(desk: Desk, id: number, change: (bids: Bid[], quote: Quote) => Bid[]): void {
  const { request, quote } = requestOf(desk, id);
  refuseIfTraded(desk, quote);
  saveRequest(desk, id, { ...request, bids: change(request.bids, quote) });
}

/** `seen` is how many bids the user saw. Other banks' bids are no conflict, so several people can record bids at once. */
function refuseIfRebid(bids: Bid[], bank: string, seen = bids.length): void {
  const since = bids.slice(seen).filter((bid) => bid.bank.toLowerCase() === bank.trim().toLowerCase());
  if (since.length > 0)
    throw new Conflict(
      since.map((bid) => ({ ...bid, did: `entered a bid of ${cash(bid.premium)} from ${bid.bank}` })),
      bids.length,
    );
}

export const addBid = (desk: Desk, id: number, typed: TypedBid, seen?: number): void =>
  changeBids(desk, id, (bids, quote) => {
    if (bids.length >= MAX_BIDS) throw new InputError(`A request takes up to ${MAX_BIDS} bids`);
    refuseIfRebid(bids, typed.bank, seen);
    return [...bids, bidOn(desk, quote, typed)];
  });

export const withdrawBid = (desk: Desk, id: number, position: number, seen?: number): void =>
  changeBids(desk, id, (bids) => {
    if (!bids[position]) throw new InputError(`Q${id} has no such bid`);
    const { bank } = bids[position];
    const withdrawal = desk.store.bidRequests
      .versionsOf(String(id))
      .find(({ body }) => body.bids.at(position)?.withdrawn);
    if (withdrawal) throw new Conflict([{ ...withdrawal, did: `withdrew that bid of ${bank}` }]);
    refuseIfRebid(bids, bank, seen);
    return bids.with(position, { ...bids[position], withdrawn: true });
  });
