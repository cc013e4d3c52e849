import { z } from 'zod';
import { attempt, InputError } from '../../../core/api/basics';
import { awardWarnings, defaultBidStrike } from '../../../core/api/loans';
import { commitDeals } from '../dealing/commit';
import type { ProposedChange } from '../dealing/propose';
import { exportedFile } from '../exports/file';
import { letterheadOf } from '../exports/firm';
import { requireConfirmed } from '../shared/confirmation';
import { method, signature, today, type Desk } from '../shared/desk';
import { localeSchema, seenVersion } from '../shared/inputs';
import { addHedge, hedgesOf, loanOf } from '../shared/loan';
import { marketOf, workingMarket } from '../shared/working-market';
import { confirmationFields, optionalBookSchema, proposeQuote, reviewChanges } from '../ticket/proposals';
import { bidRecordPdf } from './bid-record-page';
import { bidRequestPdf } from './bid-request-page';
import { addBid, auctionOf, openRequest, requestOf, saveRequest, withdrawBid } from './bid-requests';

const short = z.string().max(60);
const ofLoan = z.strictObject({ loan: z.string(), locale: localeSchema });
const ofRequest = z.strictObject({ id: z.int() });
const ofBid = ofRequest.extend({ bid: z.int().min(0) });
const chosenBid = ofBid.extend({ locale: localeSchema, book: optionalBookSchema });

interface ProposedBid {
  change: ProposedChange;
  /** Where the cap does not fit its loan. These are confirmed beside the deal's own warnings. */
  loanWarnings: string[];
  isBest: boolean;
}

function proposeBid(desk: Desk, { id, bid, locale, book }: z.infer<typeof chosenBid>): ProposedBid {
  const { request, quote } = requestOf(desk, id);
  const chosen = auctionOf(desk, id, locale.decimal).bids.find(({ position }) => position === bid);
  if (!chosen) throw new InputError(`Q${id} has no such bid`);
  if (chosen.rank === null) throw new InputError(`That bid of ${chosen.bank} was ${chosen.status}`);
  const terms = { ...quote.terms, counterparty: chosen.bank, premium: chosen.premium };
  const change = proposeQuote(desk, { ...quote, terms }, { premium: '', tradeDate: undefined, locale, book });
  const loan = loanOf(desk, request.loan);
  const loanWarnings = awardWarnings(loan, quote.terms, {
    market: workingMarket(desk),
    requestMarket: attempt(() => marketOf(desk, quote.marketId)),
    hedgeIds: hedgesOf(desk, loan).map((hedge) => hedge.id),
    locale,
  });
  return { change, loanWarnings, isBest: chosen.rank === 1 };
}

export const bidMethods = {
  /** Latest first. */
  bidRequests: method('view', ofLoan, (desk, { loan, locale }) => ({
    highestStrike: defaultBidStrike(loanOf(desk, loan), workingMarket(desk)) ?? null,
    requests: desk.store.bidRequests
      .list()
      .filter(({ body }) => body.loan === loan)
      .map(({ id }) => auctionOf(desk, Number(id), locale.decimal))
      .reverse(),
  })),

  requestBids: method('save', ofLoan.extend({ strike: short, due: short }), (desk, typed) =>
    desk.store.transaction(() => ({ id: openRequest(desk, typed) })),
  ),

  addBid: method(
    'save',
    ofRequest.extend({
      bank: z.string().max(200),
      premium: short,
      time: short,
      note: z.string().max(250),
      locale: localeSchema,
      seen: seenVersion,
    }),
    (desk, typed) =>
      desk.store.transaction(() => {
        addBid(desk, typed.id, typed, typed.seen);
        return null;
      }),
  ),

  withdrawBid: method('save', ofBid.extend({ seen: seenVersion }), (desk, { id, bid, seen }) =>
    desk.store.transaction(() => {
      withdrawBid(desk, id, bid, seen);
      return null;
    }),
  ),

  reviewBid: method('view', chosenBid, (desk, input) => {
    const { change, loanWarnings, isBest } = proposeBid(desk, input);
    const [review] = reviewChanges(desk, [change], input);
    return { ...review, bookingWarnings: [...loanWarnings, ...review.bookingWarnings], isBest };
  }),

  bookBid: method(
    'save',
    chosenBid.extend({ book: z.string(), reason: z.string().max(1000), confirmed: confirmationFields.confirmed }),
    (desk, input) =>
      desk.store.transaction(() => {
        const { id, bid } = input;
        const { change, loanWarnings, isBest } = proposeBid(desk, input);
        const reason = input.reason.trim();
        if (!isBest && reason === '')
          throw new InputError('Another bank’s bid is cheaper: give the reason for choosing this one', 'reason');
        const { request } = requestOf(desk, id);
        requireConfirmed(loanWarnings, input.confirmed);
        const won = { ...change, reason: `Won the bid request Q${id}`, trades: { quote: id, reason } };
        const [dealId] = commitDeals(desk, [won], input).ids;
        addHedge(desk, request.loan, dealId);
        saveRequest(desk, id, { ...request, award: { bid, dealId, reason, ...signature(desk) } });
        return dealId;
      }),
  ),

  bidRequestPdf: method('task', ofRequest, async (desk, { id }) => {
    const { request, quote } = requestOf(desk, id);
    const pdf = await bidRequestPdf(request, quote, marketOf(desk, quote.marketId), letterheadOf(desk));
    return exportedFile(`Bid request Q${id} ${request.loan}`, 'pdf', pdf);
  }),

  bidRecordPdf: method('task', ofRequest, async (desk, { id }) => {
    const auction = auctionOf(desk, id, '.');
    const pdf = await bidRecordPdf(auction, letterheadOf(desk), today(desk));
    return exportedFile(`Record of bids Q${id} ${auction.loan}`, 'pdf', pdf);
  }),
};
