/** A row per trade, worked out when it is asked for, since a book's caplets may not fit in memory together. */
import { attempt, InputError } from '../basics/errors';
import { isMaterial, warningFields } from '../basics/warnings';
import { resolveTrade } from '../instruments/book';
import type { Instrument } from '../instruments/instrument';
import type { Market } from '../market/market';
import { otherStrikeWarnings, solveStrike } from '../pricing/solve-strike';
import { pastPremiumWarnings } from '../pricing/trade-warnings';
import { dailyCarries } from '../risk/daily-carry';
import { premiumPayments, premiumValue } from '../trades/premium';
import type { ImpliedOptions, PriceOptions, SolveOptions } from './inputs';
import type { Portfolio } from './portfolio';
import type { FailedTrade, ImpliedTrade, PricedTrade, SolvedTrade } from './results';

export interface Rows<T> {
  count: number;
  at(position: number): T | FailedTrade;
}

export const hasFailed = (row: object): row is FailedTrade => 'error' in row;

export const failedTrade = (id: string | null, { message, code }: InputError): FailedTrade => ({
  id,
  error: message,
  code,
});

function rowsOf<T extends object>(
  { ids, resolved, market }: Portfolio,
  work: (deal: Instrument, market: Market, position: number) => T,
): Rows<T & Pick<FailedTrade, 'id'>> {
  return {
    count: ids.length,
    at(position) {
      const id = ids[position];
      const deal = resolved.deals[position];
      const figures = deal instanceof InputError ? deal : attempt(() => work(deal, market, position));
      return figures instanceof InputError ? failedTrade(id, figures) : Object.assign({ id }, figures);
    },
  };
}

export function priceRows(portfolio: Portfolio, options: PriceOptions): Rows<PricedTrade> {
  const carries = options.caplets || options.greeks ? dailyCarries(portfolio.resolved, portfolio.market) : [];
  return rowsOf(portfolio, (deal, market, position) => {
    const row: Omit<PricedTrade, 'id'> = {
      currency: deal.currency,
      pv: deal.value(market),
      atmStrike: deal.atmStrike(market),
      accrued: deal.accrued(market),
    };
    Object.assign(row, warningFields(deal.warnings(market)));
    if (!options.caplets && !options.greeks) return row;
    const { caplets, ...greeks } = deal.greeks(market);
    const carry = carries[position];
    return {
      ...greeks,
      carryPerDay: carry instanceof InputError ? null : carry,
      ...row,
      ...(options.caplets && { caplets }),
    };
  });
}

/** The portfolio is one that was read for the same strike. */
export function solveRows(portfolio: Portfolio, options: SolveOptions): Rows<SolvedTrade> {
  return rowsOf(portfolio, (deal, market) => {
    const strike = solveStrike(deal, market, options.for);
    const solved = resolveTrade({ ...deal.terms, [options.for]: strike }, market);
    const warnings = [
      ...otherStrikeWarnings(deal, market, options.for, strike),
      ...pastPremiumWarnings(deal.terms, market),
      ...solved.warnings(market).filter(isMaterial),
    ];
    return {
      capStrike: deal.terms.capStrike ?? null,
      floorStrike: deal.terms.floorStrike ?? null,
      [options.for]: strike,
      ...warningFields(warnings),
    };
  });
}

export function impliedRows(portfolio: Portfolio, options: ImpliedOptions): Rows<ImpliedTrade> {
  return rowsOf(portfolio, (deal, market) => {
    const missing = premiumPayments(deal.terms).length === 0 && !deal.hasShortLeg;
    if (missing) throw new InputError('premium: is needed to imply a vol, and must be above the intrinsic value');
    const vol = deal.impliedVol(market, premiumValue(deal.terms, market), options);
    const warnings = [...pastPremiumWarnings(deal.terms, market), ...deal.warningsWithoutVols(market)];
    return { vol, ...warningFields(warnings.filter(isMaterial)) };
  });
}
