/** A loan's first term and each extension: the strike that its lender allows, the hedge held, and the cap still to buy. */
import { attempt, InputError } from '../basics/errors';
import { fromIso, type Day } from '../dates/day';
import type { MarketDay } from '../indices/indices';
import { inPeriod } from '../products/terms';
import { tradeDates, unadjustedEnd } from '../trades/dates';
import { indexStrike } from '../trades/loan-rate';
import type { Trade } from '../trades/schema';
import { remainingShare } from '../trades/unwinds';
import { dscrStrike, debtService, periodOn } from './dscr';
import { capOnLoan, type Loan } from './loan';
import { remainingCap, replacementCap } from './replacement';

/** A hedge's dates may differ from the loan's by this many days, as holidays move them. */
export const DATE_TOLERANCE_DAYS = 7;

export interface LoanStage {
  /** 0 for the first term, then each extension's number. */
  extension: number;
  start: Day;
  end: Day;
  /** On all its periods, with no strike yet. */
  cap: Trade;
  /** Net operating income a year. */
  noi: number | undefined;
  minDscr: number | undefined;
  /** The highest strike that passes the DSCR test. This and the next are on the index. */
  dscrStrike: number | undefined;
  lenderStrike: number | undefined;
  /** The lower of the two. */
  allowedStrike: number | undefined;
}

export function loanStages(loan: Loan, day: MarketDay): LoanStage[] {
  const { requirements: closing = {}, extensions = [] } = loan;
  const stageOf = (cap: Trade, extension: number, overrides: NonNullable<Loan['requirements']>): LoanStage => {
    const { income: noi = closing.income, coverage: minDscr = closing.coverage, strike = closing.strike } = overrides;
    const byDscr = noi === undefined || !minDscr ? undefined : dscrStrike(cap, 0, noi / minDscr, day.indices);
    const limits = [byDscr, strike].filter((limit) => limit !== undefined);
    return {
      extension,
      start: fromIso(cap.start ?? loan.terms.start),
      end: unadjustedEnd(cap, day),
      cap,
      noi,
      minDscr,
      dscrStrike: byDscr,
      lenderStrike: strike,
      allowedStrike: limits.length > 0 ? Math.min(...limits) : undefined,
    };
  };
  const stages = [stageOf(capOnLoan(loan, 0), 0, closing)];
  extensions.forEach((overrides, n) =>
    stages.push(stageOf(replacementCap(stages[n].cap, overrides.term, 0, day), n + 1, overrides)),
  );
  return stages;
}

/** The products that put a ceiling on the rate of whoever buys them. */
export const limitsRate = ({ product }: Trade): boolean => ['cap', 'collar', 'swap'].includes(product);

/** The hedges in force just after that date: their notional, and the highest of their strikes on the index. */
export function hedgeInForce(
  hedges: Trade[],
  date: Day,
  day: MarketDay,
): { notional: number; strike: number } | undefined {
  const probe = date + DATE_TOLERANCE_DAYS;
  const parts = hedges.flatMap((hedge) => {
    const { dates } = tradeDates(hedge, day);
    const n = periodOn(dates, probe);
    const notional = inPeriod(hedge.notional, n) * remainingShare(hedge, dates[n + 1]);
    if (probe < dates[0] || probe >= dates[dates.length - 1] || notional === 0) return [];
    return [{ notional, strike: indexStrike(hedge, n, inPeriod(hedge.capStrike ?? hedge.fixedRate ?? 0, n)) }];
  });
  if (parts.length === 0) return undefined;
  return {
    notional: parts.reduce((sum, { notional }) => sum + notional, 0),
    strike: Math.max(...parts.map(({ strike }) => strike)),
  };
}

/** The loan's own floor at the start of a stage, on the index. */
export function loanFloor({ terms }: Loan, { cap, extension }: LoanStage): number | undefined {
  const floor = [terms.floorStrike].flat().at(extension === 0 ? 0 : -1);
  return floor === undefined ? undefined : indexStrike({ ...cap, strikeOn: terms.strikeOn }, 0, floor);
}

/** NOI over a year's debt service with the index at `strike`, or at the loan's floor if that is higher. */
export function dscrAt(loan: Loan, stage: LoanStage, strike: number, day: MarketDay): number | undefined {
  const annualDebtService = debtService(stage.cap, 0, Math.max(strike, loanFloor(loan, stage) ?? strike), day.indices);
  return stage.noi === undefined || annualDebtService <= 0 ? undefined : stage.noi / annualDebtService;
}

export interface CapToBuy {
  stage: LoanStage;
  start: Day;
  /** Whether it takes over part of the way through its stage. */
  partial: boolean;
  notional: number;
  cap: Trade | InputError;
}

/**
 * For each stage, a cap from its first future period that has no hedge to its end. It is struck as high as the lender
 * allows, or else where the last hedge before it is.
 */
export function capsToBuy(loan: Loan, hedges: Trade[], day: MarketDay): CapToBuy[] {
  let lastStrike: number | undefined;
  return loanStages(loan, day).flatMap((stage) => {
    const starts = tradeDates(stage.cap, day).dates.slice(0, -1);
    const n = starts.findIndex((start) => {
      const held = hedgeInForce(hedges, start, day);
      lastStrike = held?.strike ?? lastStrike;
      return !held && start >= day.asOf;
    });
    if (n < 0) return [];
    const capStrike = stage.allowedStrike ?? lastStrike;
    const cap = attempt(() => {
      if (capStrike === undefined)
        throw new InputError('it has no strike: give the loan a highest strike, or an income and a cover ratio');
      return { ...remainingCap(stage.cap, n, day), capStrike };
    });
    const notional = inPeriod(stage.cap.notional, n);
    return [{ stage, start: n === 0 ? stage.start : starts[n], partial: n > 0, notional, cap }];
  });
}
