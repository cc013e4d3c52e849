/** The strike that a loan's lender allows, and what its next caps will cost. */
import { z } from 'zod';
import { attempt, InputError } from '../../../core/basics/errors';
import { graded, type GradedWarning } from '../../../core/basics/warnings';
import { toIso } from '../../../core/dates/day';
import { addTenor } from '../../../core/dates/tenor';
import { dealWarnings } from '../../../core/instruments/strip/deal-warnings';
import { presentValue, pricerOfOne } from '../../../core/instruments/strip/kernel';
import { resolveTrades } from '../../../core/instruments/strip/resolve';
import { periodOn } from '../../../core/lending/dscr';
import type { Loan } from '../../../core/lending/loan';
import { escrowMonths, monthlyEscrow, replacementCap } from '../../../core/lending/replacement';
import {
  capsToBuy,
  DATE_TOLERANCE_DAYS,
  dscrAt,
  hedgeInForce,
  limitsRate,
  loanFloor,
  loanStages,
  type CapToBuy,
  type LoanStage,
} from '../../../core/lending/stages';
import type { Market } from '../../../core/market/market';
import { inPeriod } from '../../../core/products/terms';
import { scenarioValues } from '../../../core/risk/scenarios';
import { tradeDates, unadjustedEnd } from '../../../core/trades/dates';
import { indexStrike, marginIn } from '../../../core/trades/loan-rate';
import { onSurface, type Trade } from '../../../core/trades/schema';
import { remainingShare } from '../../../core/trades/unwinds';
import type { DealFinder } from '../../../db/deals';
import { method, type Desk } from '../shared/desk';
import { hedgesOf, loanOf } from '../shared/loan';
import { loanHedges } from '../shared/loan-hedges';
import { liveDeals } from '../shared/positions';
import { roleOf } from '../shared/role';
import { workingMarket } from '../shared/working-market';

const RATE_MOVES = [0.02, 0.01, 0.005, 0, -0.005, -0.01];
const VOL_CHANGES = [-0.25, 0, 0.25, 0.5];
const ofLoan = z.strictObject({ loan: z.string().max(200) });

/** The hedges that the borrower bought on the loan's index, and that limit its rate. */
function ceilingsOf(desk: Desk, loan: Loan, find?: DealFinder): Trade[] {
  return loanHedges(desk, loan, find)
    .map(({ terms }) => terms)
    .filter((terms) => terms.side !== 'sell' && limitsRate(terms) && terms.index === loan.terms.index);
}

const stageName = ({ extension }: LoanStage): string => (extension === 0 ? 'Closing' : `Extension ${extension}`);
const capName = ({ stage, partial }: CapToBuy): string =>
  partial ? `Rest of ${stage.extension === 0 ? 'the first term' : `extension ${stage.extension}`}` : stageName(stage);

type Verdict = 'meets' | 'unhedged' | 'strike too high' | 'floor too high' | 'notional short' | 'no test';

function verdictOn(loan: Loan, stage: LoanStage, held: ReturnType<typeof hedgeInForce>): Verdict {
  if ((loanFloor(loan, stage) ?? -Infinity) > (stage.coverStrike ?? Infinity)) return 'floor too high';
  if (!held) return 'unhedged';
  if (held.notional < inPeriod(stage.cap.notional, 0) - 0.5) return 'notional short';
  if (stage.allowedStrike === undefined) return 'no test';
  return held.strike > stage.allowedStrike + 1e-12 ? 'strike too high' : 'meets';
}

interface Costed {
  strike?: number;
  cost?: number;
  warnings?: GradedWarning[];
  error?: string;
}

function costOf(cap: Trade | InputError, market: Market): Costed {
  if (cap instanceof InputError) return { error: cap.message };
  const strike = indexStrike(cap, 0, inPeriod(cap.capStrike ?? 0, 0));
  const found = attempt(() => {
    const { pricer, deal } = pricerOfOne(cap, market);
    return { strike, cost: presentValue(pricer, deal), warnings: graded(dealWarnings(pricer, deal)) };
  });
  return found instanceof InputError ? { strike, error: found.message } : found;
}

/** What takes over from a cap: its loan's next one if that starts as it ends, or else a year more of the same. */
function successorOf(
  desk: Desk,
  cap: Trade,
  loan: Loan | undefined,
  market: Market,
  find: DealFinder,
): Costed & { basis: string } {
  const planned = loan && attempt(() => capsToBuy(loan, ceilingsOf(desk, loan, find), market));
  if (planned instanceof InputError) return { basis: '', error: planned.message };
  const end = unadjustedEnd(cap, market);
  const next = planned?.find(({ start }) => Math.abs(start - end) <= DATE_TOLERANCE_DAYS);
  if (next) return { basis: capName(next), ...costOf(next.cap, market) };
  const notional = ([cap.notional].flat().at(-1) ?? 0) * remainingShare(cap);
  const same = attempt(() => replacementCap({ ...onSurface(cap), notional }, '1Y', undefined, market));
  return { basis: 'A year more', ...costOf(same, market) };
}

export const coverMethods = {
  loanCover: method('view', ofLoan, (desk, { loan: id }) => {
    const loan = loanOf(desk, id);
    const market = workingMarket(desk);
    const hedges = ceilingsOf(desk, loan);
    const stages = loanStages(loan, market).map((stage) => {
      const held = hedgeInForce(hedges, stage.start, market);
      const { income, coverage, coverStrike, lenderStrike, allowedStrike } = stage;
      return {
        name: stageName(stage),
        start: toIso(stage.start),
        end: toIso(stage.end),
        balance: inPeriod(stage.cap.notional, 0),
        margin: marginIn(stage.cap, 0),
        ...{ income, coverage, coverStrike, lenderStrike, allowedStrike, held },
        heldCover: held && dscrAt(loan, stage, held.strike, market),
        verdict: verdictOn(loan, stage, held),
      };
    });
    const uncounted = hedgesOf(desk, loan).length - hedges.length;
    return { currency: market.indices.currencyOf(loan.terms.index), stages, uncounted };
  }),

  loanExtensions: method('view', ofLoan, (desk, { loan: id }) => {
    const loan = loanOf(desk, id);
    const market = workingMarket(desk);
    const toBuy = capsToBuy(loan, ceilingsOf(desk, loan), market);
    const resolved = resolveTrades(
      toBuy.map(({ cap }) => cap),
      market,
    );
    const moved = RATE_MOVES.map((parallel) =>
      VOL_CHANGES.map((volChange) => scenarioValues(resolved, market, { parallel, volChange })),
    );
    const { escrowFactor, escrowBalance = 0 } = loan.requirements ?? {};
    // The escrow saves for one cap at a time, and the cap at closing is paid for outright.
    const saved = toBuy.find(({ stage, partial }) => stage.extension > 0 || partial);
    const caps = toBuy.map((next, n) => {
      const months = escrowMonths(market.asOf, next.start);
      const escrowOf = (cost: number | undefined): number | undefined =>
        next === saved && escrowFactor !== undefined && cost !== undefined
          ? monthlyEscrow(cost, escrowFactor, escrowBalance, months)
          : undefined;
      const costed = costOf(next.cap, market);
      return {
        name: capName(next),
        start: toIso(next.start),
        end: toIso(next.stage.end),
        notional: next.notional,
        ...costed,
        months,
        escrowed: next === saved,
        escrow: escrowOf(costed.cost),
        grid: moved.map((row) =>
          row.map((values) => {
            const cost = values[n];
            return cost instanceof InputError ? { error: cost.message } : { cost, escrow: escrowOf(cost) };
          }),
        ),
      };
    });
    const currency = market.indices.currencyOf(loan.terms.index);
    return { currency, caps, escrowFactor, escrowBalance, rateMoves: RATE_MOVES, volChanges: VOL_CHANGES };
  }),

  /** Bought caps and collars, and those that hedge a loan, soonest first. */
  expiringCaps: method('book', z.null(), (desk) => {
    const market = workingMarket(desk);
    const horizon = addTenor(market.asOf, '1Y');
    const loans = new Map(desk.store.loans.list().flatMap(({ body }) => (body.hedges ?? []).map((id) => [id, body])));
    const { versions } = liveDeals(desk);
    const find = desk.store.deals.finder([...loans.keys()]);
    const caps = versions.flatMap(({ id, book, terms }, n) => {
      if (n % 256 === 0) desk.progress(n / versions.length);
      const loan = loans.get(id);
      const held = terms.side !== 'sell' || (loan !== undefined && roleOf(desk) === 'dealer');
      if (!held || !limitsRate(terms) || terms.capStrike === undefined || remainingShare(terms) === 0) return [];
      const end = attempt(() => unadjustedEnd(terms, market));
      if (end instanceof InputError || end < market.asOf || end > horizon) return [];
      const last = periodOn(tradeDates(terms, market).dates, end);
      return {
        id,
        book,
        loan: loan?.id,
        end: toIso(end),
        days: end - market.asOf,
        currency: market.indices.currencyOf(terms.index),
        notional: inPeriod(terms.notional, last) * remainingShare(terms),
        strike: indexStrike(terms, last, inPeriod(terms.capStrike, last)),
        next: successorOf(desk, terms, loan, market, find),
      };
    });
    return { until: toIso(horizon), caps: caps.sort((a, b) => a.days - b.days) };
  }),
};
