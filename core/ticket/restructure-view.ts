/** A deal before and after a restructure, as its ticket shows each. */
import { attempt, InputError } from '../basics/errors';
import { graded, type GradedWarning } from '../basics/warnings';
import { toIso } from '../dates/day';
import { firstUnfixedStart } from '../dealing/restructure';
import { resolveTrade } from '../instruments/book';
import type { Market } from '../market/market';
import { tradeWarnings } from '../pricing/trade-warnings';
import { inPeriod, STRIKE_LABELS, type StrikeField } from '../products/terms';
import { unadjustedEnd } from '../trades/dates';
import { describeHeld } from '../trades/describe';
import { productOf } from '../trades/products';
import { sideSign, type Trade } from '../trades/schema';

interface PeriodRow {
  period: number;
  start: string;
  end: string;
  notional: number;
  strikes: number[];
  /** To us. */
  value: number;
}

/** The periods that are not paid. Empty if the deal has no price. */
function periodRows(terms: Trade, market: Market): PeriodRow[] {
  const detail = attempt(() => {
    const deal = resolveTrade(terms, market);
    return deal.greeks(market);
  });
  return (detail instanceof InputError ? [] : detail.caplets).map(({ period, start, end, notional, pv }) => ({
    period,
    start,
    end,
    notional,
    strikes: productOf(terms).strikes.map((field) => inPeriod(terms[field] ?? 0, period - 1)),
    value: pv,
  }));
}

interface BeforeRestructure {
  summary: string;
  counterparty: string;
  currency: string;
  sign: number;
  strikes: { field: StrikeField; label: string }[];
  /** What the ticket's three dates stand for when they are blank. */
  date: string;
  effective: string;
  end: string;
  periods: PeriodRow[];
}

export const viewBeforeRestructure = (terms: Trade, market: Market): BeforeRestructure => ({
  summary: describeHeld(terms, market.indices),
  counterparty: terms.counterparty ?? '',
  currency: market.indices.currencyOf(terms.index),
  sign: sideSign(terms),
  strikes: productOf(terms).strikes.map((field) => ({ field, label: STRIKE_LABELS[field] })),
  date: market.data.asOf,
  effective: firstUnfixedStart(terms, market),
  end: toIso(unadjustedEnd(terms, market)),
  periods: periodRows(terms, market),
});

type AfterRestructure = NonNullable<Trade['restructures']>[number] & {
  summary: string;
  warnings: GradedWarning[];
  periods: PeriodRow[];
};

export function viewAfterRestructure(terms: Trade, market: Market): AfterRestructure {
  const [latest] = (terms.restructures ?? []).slice(-1);
  return {
    ...latest,
    summary: describeHeld(terms, market.indices),
    warnings: graded(tradeWarnings(terms, market)),
    periods: periodRows(terms, market),
  };
}
