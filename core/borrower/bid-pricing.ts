/** The cap that banks are asked to price for a loan, and each bid measured against mid. */
import { roundToCurrency } from '../basics/currency';
import { attempt, InputError } from '../basics/errors';
import { writeNumber } from '../basics/numbers';
import { quoted } from '../basics/text';
import { hasWarning, ranked, textsOf } from '../basics/warnings';
import { differingFields } from '../formats/differences';
import { readDate } from '../formats/text/date-text';
import type { Locale } from '../formats/text/trade-fields';
import { readTypedRate } from '../formats/text/typed-numbers';
import { resolveTrade } from '../instruments/book';
import { capOnLoan, type Loan } from '../lending/loan';
import { remainingCap } from '../lending/replacement';
import { loanStages } from '../lending/stages';
import type { Market } from '../market/market';
import { toCash } from '../pricing/two-way';
import { inPeriod } from '../products/terms';
import { PREMIUM_CODEC } from '../ticket/form';
import { withPremium } from '../ticket/offered-quote';
import { tradeDates } from '../trades/dates';
import { premiumValue } from '../trades/premium';
import { parseTrade, peakNotional, type Trade } from '../trades/schema';
import type { Bid } from './bid-request';

/** An error in `read` is attributed to `field`, which then opens its message. */
function readField<T>(field: string, read: () => T): T {
  const value = attempt(read);
  if (value instanceof InputError) throw new InputError(`${field}: ${value.message}`, field);
  return value;
}

/** The highest strike that passes the lender's limit and its DSCR test at closing. */
const allowedStrike = (loan: Loan, market: Market): number | undefined =>
  loanStages({ ...loan, extensions: [] }, market)[0].allowedStrike;

/** The lender's own limit, or the DSCR strike rounded down to a basis point if that is lower. */
export function defaultBidStrike(loan: Loan, market: Market): number | undefined {
  const allowed = allowedStrike(loan, market);
  if (allowed === undefined || allowed === loan.requirements?.strike) return allowed;
  return Math.floor(allowed * 1e4 + 1e-9) / 1e4;
}

/** Why a lender would refuse a cap at this strike, if it would. */
function strikeBreach(loan: Loan, strike: number, market: Market, { decimal }: Locale): string | undefined {
  const highest = allowedStrike(loan, market);
  if (highest === undefined || strike <= highest + 1e-12) return undefined;
  const format = (rate: number): string => writeNumber(Number(rate.toFixed(8)), decimal, 'percent');
  return `${format(strike)} is above ${format(highest)}, the highest strike that the lender accepts`;
}

/** On each period of the loan's first term that has not begun. */
function capToBid(loan: Loan, strike: number, market: Market): Trade {
  const whole = capOnLoan(loan, strike);
  const first = tradeDates(whole, market)
    .dates.slice(0, -1)
    .findIndex((start) => start >= market.asOf);
  if (first < 0) throw new InputError(`The loan ${quoted(loan.id)} has no period left to cap`, 'loan');
  return parseTrade({ ...remainingCap(whole, first, market), tradeDate: market.data.asOf }, market.indices);
}

export interface TypedBidRequest {
  strike: string;
  due: string;
  locale: Locale;
}

/** The cap to put out to bid, its mid, and the day that bids are due. */
export function priceBidRequest(
  loan: Loan,
  typed: TypedBidRequest,
  market: Market,
  today: string,
): { terms: Trade; mid: number; goodUntil: string } {
  const strike = readField('strike', () => {
    const rate = typed.strike.trim()
      ? readTypedRate(typed.strike, typed.locale.decimal)
      : defaultBidStrike(loan, market);
    if (rate === undefined) throw new InputError('type the cap’s strike, such as 4.5%');
    const breach = strikeBreach(loan, rate, market, typed.locale);
    if (breach) throw new InputError(breach);
    return rate;
  });
  const goodUntil = readField('due', () => {
    const due = typed.due.trim() ? readDate(typed.due, typed.locale.dateOrder) : today;
    if (due < today) throw new InputError(`${due} has passed`);
    return due;
  });
  const terms = capToBid(loan, strike, market);
  const deal = resolveTrade(terms, market);
  const mid = deal.value(market);
  return { terms, mid, goodUntil };
}

interface BidContext {
  market: Market;
  today: string;
  /** The local time, as `14:05`. */
  clock: string;
  staleWarning: string | null;
}

function readTime(typed: string, { dateOrder }: Locale, { today, clock }: BidContext): string {
  if (typed.trim() === '') return `${today} ${clock}`;
  const [, day, hour, minute] = /^(?:(.+) )?([01]?\d|2[0-3]):([0-5]\d)$/.exec(typed.trim()) ?? [];
  if (!hour) throw new InputError(`${quoted(typed)} is not a time such as 14:05 or 2026-03-31 14:05`);
  const date = day ? readDate(day, dateOrder) : today;
  if (date > today) throw new InputError(`${date} is after today`);
  return `${date} ${hour.padStart(2, '0')}:${minute}`;
}

export type TypedBid = Record<'bank' | 'premium' | 'time' | 'note', string> & { locale: Locale };

export function priceBid(terms: Trade, typed: TypedBid, context: BidContext): Omit<Bid, 'marketId' | 'at' | 'user'> {
  const { market } = context;
  const deal = resolveTrade(terms, market);
  const bank = typed.bank.trim();
  if (bank === '') throw new InputError('Name the bank', 'bank');
  const premium = readField('premium', () => {
    const given = PREMIUM_CODEC.read(typed.premium, typed.locale);
    if (given.unit === 'running') throw new InputError('a bid is paid once: give it as cash, % or bp of the notional');
    const amount = roundToCurrency(toCash(given, deal, market), market.indices.currencyOf(terms.index));
    if (!(amount > 0 && amount < peakNotional(terms))) throw new InputError('must be above 0 and below the notional');
    return amount;
  });
  const premiumPv = premiumValue(withPremium({ ...terms, tradeDate: market.data.asOf }, premium, market), market);
  const volIn = (model: 'normal' | 'black'): number | null => {
    const vol = attempt(() => deal.impliedVol(market, premiumPv, { model }));
    return vol instanceof InputError ? null : vol;
  };
  const time = readField('time', () => readTime(typed.time, typed.locale, context));
  const warnings = ranked(deal.warnings(market)).filter(({ code }) => code !== 'field-ignored');
  return {
    bank,
    premium,
    time,
    note: typed.note.trim(),
    marketDate: market.data.asOf,
    caveats: [
      hasWarning(warnings, 'illustrative-data')
        ? 'The market holds illustrative data, so mid and the margins are only examples.'
        : '',
      ...textsOf(warnings),
      context.staleWarning ?? '',
      time.slice(0, 10) < market.data.asOf ? `The bid of ${bank} is older than the market it is measured on.` : '',
    ].filter(Boolean),
    presentValue: premiumPv,
    mid: deal.value(market),
    normalVol: volIn('normal'),
    blackVol: volIn('black'),
  };
}

interface AwardContext {
  market: Market;
  /** The market that the request was priced on, or why it cannot be built. */
  requestMarket: Market | InputError;
  /** The deals that hedge the loan already. */
  hedgeIds: readonly string[];
  locale: Locale;
}

/** Where the requested cap no longer fits its loan. */
export function awardWarnings(
  loan: Loan,
  requested: Trade,
  { market, requestMarket, hedgeIds, locale }: AwardContext,
): string[] {
  const strike = inPeriod(requested.capStrike ?? 0, 0);
  const breach = strikeBreach(loan, strike, market, locale);
  const fitting =
    requestMarket instanceof InputError ? requestMarket : attempt(() => capToBid(loan, strike, requestMarket));
  const changed = fitting instanceof InputError ? ['end'] : differingFields(requested, fitting);
  return [
    ...hedgeIds.map((id) => `The loan is already hedged by deal ${id}.`),
    ...(changed.length > 0
      ? [`The loan has changed since the request (${changed.join(', ')}). The cap is as requested.`]
      : []),
    ...(breach ? [`${breach}.`] : []),
  ];
}
