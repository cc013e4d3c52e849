/** A row per trade, worked out when it is asked for, since a book's caplets may not fit in memory together. */
import { attempt, InputError } from '../basics/errors';
import { isMaterial, warningFields } from '../basics/warnings';
import { accruedIn } from '../instruments/strip/accrued';
import { dealWarnings, pastPremiumWarnings, warningsWithoutVols } from '../instruments/strip/deal-warnings';
import { dealDetail } from '../instruments/strip/details';
import { impliedVol } from '../instruments/strip/implied';
import { presentValue, pricerFor, pricerOfOne, type Pricer } from '../instruments/strip/kernel';
import type { ResolvedTrade } from '../instruments/strip/resolve';
import { atmStrike, otherStrikeWarnings, solveStrike } from '../instruments/strip/strikes';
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
  work: (pricer: Pricer, deal: ResolvedTrade, position: number) => T,
): Rows<T & Pick<FailedTrade, 'id'>> {
  const pricer = pricerFor(resolved, market);
  return {
    count: ids.length,
    at(position) {
      const id = ids[position];
      const deal = resolved.deals[position];
      const figures = deal instanceof InputError ? deal : attempt(() => work(pricer, deal, position));
      return figures instanceof InputError ? failedTrade(id, figures) : Object.assign({ id }, figures);
    },
  };
}

export function priceRows(portfolio: Portfolio, options: PriceOptions): Rows<PricedTrade> {
  const accruedOf = accruedIn(portfolio.resolved, portfolio.market);
  const carries = options.caplets || options.greeks ? dailyCarries(portfolio.resolved, portfolio.market) : [];
  return rowsOf(portfolio, (pricer, deal, position) => {
    const row: Omit<PricedTrade, 'id'> = {
      currency: pricer.market.indices.currencyOf(deal.terms.index),
      pv: presentValue(pricer, deal),
      atmStrike: atmStrike(pricer, deal),
      accrued: accruedOf(deal),
    };
    Object.assign(row, warningFields(dealWarnings(pricer, deal)));
    if (!options.caplets && !options.greeks) return row;
    const { caplets, ...greeks } = dealDetail(pricer, deal);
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
  return rowsOf(portfolio, (pricer, deal) => {
    const strike = solveStrike(pricer, deal, options.for);
    const solved = pricerOfOne({ ...deal.terms, [options.for]: strike }, pricer.market);
    const warnings = [
      ...otherStrikeWarnings(pricer, deal, options.for, strike),
      ...pastPremiumWarnings(deal.terms, pricer.market),
      ...dealWarnings(solved.pricer, solved.deal).filter(isMaterial),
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
  return rowsOf(portfolio, (pricer, deal) => {
    const missing = premiumPayments(deal.terms).length === 0 && deal.legs.every(({ size }) => size > 0);
    if (missing) throw new InputError('premium: is needed to imply a vol, and must be above the intrinsic value');
    const vol = impliedVol(pricer, deal, premiumValue(deal.terms, pricer.market), options);
    const warnings = [...pastPremiumWarnings(deal.terms, pricer.market), ...warningsWithoutVols(pricer, deal)];
    return { vol, ...warningFields(warnings.filter(isMaterial)) };
  });
}
