/** Asking banks to price a loan's cap, and taking down what they answer. */
import { roundToCurrency } from '../../../core/basics/currency';
import { attempt, InputError } from '../../../core/basics/errors';
import { writeNumber } from '../../../core/basics/numbers';
import { cash, quoted } from '../../../core/basics/text';
import { hasWarning, ranked, textsOf } from '../../../core/basics/warnings';
import { readDate } from '../../../core/formats/text/date-text';
import type { Locale } from '../../../core/formats/text/trade-fields';
import { readTypedRate } from '../../../core/formats/text/typed-numbers';
import { dealWarnings } from '../../../core/instruments/strip/deal-warnings';
import { impliedVol } from '../../../core/instruments/strip/implied';
import { presentValue, pricerOfOne } from '../../../core/instruments/strip/kernel';
import { capOnLoan, type Loan } from '../../../core/lending/loan';
import { remainingCap } from '../../../core/lending/replacement';
import { loanStages } from '../../../core/lending/stages';
import type { Market } from '../../../core/market/market';
import { toCash } from '../../../core/pricing/two-way';
import { PREMIUM } from '../../../core/ticket/form';
import { tradeDates } from '../../../core/trades/dates';
import { premiumValue } from '../../../core/trades/premium';
import { parseTrade, peakNotional, type Trade } from '../../../core/trades/schema';
import type { Bid, BidRequest } from '../../../db/bid-requests';
import { Conflict } from '../../../db/conflicts';
import type { Quote } from '../../../db/quotes';
import { signature, today, type Desk } from '../shared/desk';
import { loanOf } from '../shared/loan';
import { staleWarning } from '../shared/stale-market';
import { workingMarket } from '../shared/working-market';
import { refuseIfTraded, withPremium } from '../ticket/quoting';

const MOST_BIDS = 100;

/** A fault in `read` is laid at the field that was being read. */
function inField<T>(field: string, read: () => T): T {
  const value = attempt(read);
  if (value instanceof InputError) throw new InputError(`${field}: ${value.message}`, field);
  return value;
}

export function requestOf(desk: Desk, id: number): { request: BidRequest; quote: Quote } {
  const stored = desk.store.bidRequests.find(String(id));
  if (!stored) throw new InputError(`There is no bid request Q${id}`);
  return { request: stored.body, quote: desk.store.quotes.read(id) };
}

export const saveRequest = (desk: Desk, id: number, body: BidRequest): void =>
  void desk.store.bidRequests.save({ id: String(id), body, ...signature(desk) });

/** The highest strike that passes the lender's limit and its cover test at closing. */
const allowedStrike = (loan: Loan, market: Market): number | undefined =>
  loanStages({ ...loan, extensions: [] }, market)[0].allowedStrike;

/** The lender's own limit, or the cover strike rounded down to a basis point if that is lower. */
export function usualStrike(loan: Loan, market: Market): number | undefined {
  const allowed = allowedStrike(loan, market);
  if (allowed === undefined || allowed === loan.requirements?.strike) return allowed;
  return Math.floor(allowed * 1e4 + 1e-9) / 1e4;
}

/** Why a lender would refuse a cap at this strike, if it would. */
export function strikeFault(loan: Loan, strike: number, market: Market, { decimal }: Locale): string | undefined {
  const highest = allowedStrike(loan, market);
  if (highest === undefined || strike <= highest + 1e-12) return undefined;
  const [ours, theirs] = [strike, highest].map((rate) => writeNumber(Number(rate.toFixed(8)), decimal, 'percent'));
  return `${ours} is above ${theirs}, the highest strike that the lender accepts`;
}

/** On each period of the loan's first term that has not begun. */
export function capToBid(loan: Loan, strike: number, market: Market): Trade {
  const whole = capOnLoan(loan, strike);
  const first = tradeDates(whole, market)
    .dates.slice(0, -1)
    .findIndex((start) => start >= market.asOf);
  if (first < 0) throw new InputError(`The loan ${quoted(loan.id)} has no period left to cap`, 'loan');
  return parseTrade({ ...remainingCap(whole, first, market), tradeDate: market.data.asOf }, market.indices);
}

/** Call inside a transaction. Returns the number of the quote that holds the cap. */
export function openRequest(desk: Desk, typed: { loan: string; strike: string; due: string; locale: Locale }): number {
  const loan = loanOf(desk, typed.loan);
  const market = workingMarket(desk);
  const strike = inField('strike', () => {
    const rate = typed.strike.trim() ? readTypedRate(typed.strike, typed.locale.decimal) : usualStrike(loan, market);
    if (rate === undefined) throw new InputError('type the cap’s strike, such as 4.5%');
    const fault = strikeFault(loan, rate, market, typed.locale);
    if (fault) throw new InputError(fault);
    return rate;
  });
  const goodUntil = inField('due', () => {
    const due = typed.due.trim() ? readDate(typed.due, typed.locale.dateOrder) : today(desk);
    if (due < today(desk)) throw new InputError(`${due} has passed`);
    return due;
  });
  const terms = capToBid(loan, strike, market);
  const { pricer, deal } = pricerOfOne(terms, market);
  const mid = presentValue(pricer, deal);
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

function readTime(desk: Desk, typed: string, { dateOrder }: Locale): string {
  const now = `${today(desk)} ${desk.now().toTimeString().slice(0, 5)}`;
  if (typed.trim() === '') return now;
  const [, day, hour, minute] = /^(?:(.+) )?([01]?\d|2[0-3]):([0-5]\d)$/.exec(typed.trim()) ?? [];
  if (!hour) throw new InputError(`${quoted(typed)} is not a time such as 14:05 or 2026-03-31 14:05`);
  const date = day ? readDate(day, dateOrder) : today(desk);
  if (date > today(desk)) throw new InputError(`${date} is after today`);
  return `${date} ${hour.padStart(2, '0')}:${minute}`;
}

type TypedBid = Record<'bank' | 'premium' | 'time' | 'note', string> & { locale: Locale };

function bidOn(desk: Desk, { terms }: Quote, typed: TypedBid): Bid {
  const market = workingMarket(desk);
  const { pricer, deal } = pricerOfOne(terms, market);
  const bank = typed.bank.trim();
  if (bank === '') throw new InputError('Name the bank', 'bank');
  const premium = inField('premium', () => {
    const given = PREMIUM.read(typed.premium, typed.locale);
    if (given.unit === 'running') throw new InputError('a bid is paid once: give it as cash, % or bp of the notional');
    const amount = roundToCurrency(toCash(given, pricer, deal), market.indices.currencyOf(terms.index));
    if (!(amount > 0 && amount < peakNotional(terms))) throw new InputError('must be above 0 and below the notional');
    return amount;
  });
  const worth = premiumValue(withPremium({ ...terms, tradeDate: market.data.asOf }, premium, market), market);
  const volIn = (model: 'normal' | 'black'): number | null => {
    const vol = attempt(() => impliedVol(pricer, deal, worth, { model }));
    return vol instanceof InputError ? null : vol;
  };
  const time = inField('time', () => readTime(desk, typed.time, typed.locale));
  const warnings = ranked(dealWarnings(pricer, deal)).filter(({ code }) => code !== 'field-ignored');
  return {
    bank,
    premium,
    time,
    note: typed.note.trim(),
    marketId: desk.store.markets.store(market.data),
    marketDate: market.data.asOf,
    caveats: [
      hasWarning(warnings, 'illustrative-data')
        ? 'The market holds illustrative data, so mid and the margins are only examples.'
        : '',
      ...textsOf(warnings),
      staleWarning(desk, terms) ?? '',
      time.slice(0, 10) < market.data.asOf ? `The bid of ${bank} is older than the market it is measured on.` : '',
    ].filter(Boolean),
    presentValue: worth,
    mid: presentValue(pricer, deal),
    normalVol: volIn('normal'),
    blackVol: volIn('black'),
    ...signature(desk),
  };
}

/** Call inside a transaction. A booked request's bids are closed. */
function changeBids(desk: Desk, id: number, change: (bids: Bid[], quote: Quote) => Bid[]): void {
  const { request, quote } = requestOf(desk, id);
  refuseIfTraded(desk, quote);
  saveRequest(desk, id, { ...request, bids: change(request.bids, quote) });
}

/** `seen` is how many bids the user saw. Other banks' bids are no conflict, so several people can take down answers at once. */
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
    if (bids.length >= MOST_BIDS) throw new InputError(`A request takes up to ${MOST_BIDS} bids`);
    refuseIfRebid(bids, typed.bank, seen);
    return [...bids, bidOn(desk, quote, typed)];
  });

export const withdrawBid = (desk: Desk, id: number, place: number, seen?: number): void =>
  changeBids(desk, id, (bids) => {
    if (!bids[place]) throw new InputError(`Q${id} has no such bid`);
    const { bank } = bids[place];
    const withdrawal = desk.store.bidRequests.versionsOf(String(id)).find(({ body }) => body.bids.at(place)?.withdrawn);
    if (withdrawal) throw new Conflict([{ ...withdrawal, did: `withdrew that bid of ${bank}` }]);
    refuseIfRebid(bids, bank, seen);
    return bids.with(place, { ...bids[place], withdrawn: true });
  });
