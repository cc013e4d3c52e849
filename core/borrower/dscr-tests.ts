/** The lender's DSCR test at closing and at each extension, against the hedges in force. */
import { toIso } from '../dates/day';
import type { MarketDay } from '../indices/indices';
import type { Loan } from '../lending/loan';
import type { LoanHedge } from '../lending/loan-hedge';
import { dscrAt, hedgeInForce, limitsRate, loanFloor, loanStages, type LoanStage } from '../lending/stages';
import { inPeriod } from '../products/terms';
import { marginIn } from '../trades/loan-rate';
import type { Trade } from '../trades/schema';

/** The hedges that the borrower bought on the loan's index, and that limit its rate. */
export const rateCeilings = (loan: Loan, hedges: readonly LoanHedge[]): Trade[] =>
  hedges
    .map(({ terms }) => terms)
    .filter((terms) => terms.side !== 'sell' && limitsRate(terms) && terms.index === loan.terms.index);

export const stageName = ({ extension }: LoanStage): string => (extension === 0 ? 'Closing' : `Extension ${extension}`);

type HedgeInForce = ReturnType<typeof hedgeInForce>;
type DscrVerdict = 'meets' | 'unhedged' | 'strike too high' | 'floor too high' | 'notional short' | 'no test';

interface DscrTest extends Pick<LoanStage, 'noi' | 'minDscr' | 'dscrStrike' | 'lenderStrike' | 'allowedStrike'> {
  name: string;
  start: string;
  end: string;
  balance: number;
  margin: number;
  held: HedgeInForce;
  /** The DSCR with the index at the strike of the hedge in force. */
  hedgedDscr: number | undefined;
  verdict: DscrVerdict;
}

export interface DscrTests {
  currency: string;
  stages: DscrTest[];
  /** How many of the loan's hedges put no ceiling on its rate. */
  uncounted: number;
}

function verdictOn(loan: Loan, stage: LoanStage, held: HedgeInForce): DscrVerdict {
  if ((loanFloor(loan, stage) ?? -Infinity) > (stage.dscrStrike ?? Infinity)) return 'floor too high';
  if (!held) return 'unhedged';
  if (held.notional < inPeriod(stage.cap.notional, 0) - 0.5) return 'notional short';
  if (stage.allowedStrike === undefined) return 'no test';
  return held.strike > stage.allowedStrike + 1e-12 ? 'strike too high' : 'meets';
}

export function dscrTests(loan: Loan, hedges: readonly LoanHedge[], market: MarketDay): DscrTests {
  const ceilings = rateCeilings(loan, hedges);
  const stages = loanStages(loan, market).map((stage): DscrTest => {
    const held = hedgeInForce(ceilings, stage.start, market);
    const { noi, minDscr, dscrStrike, lenderStrike, allowedStrike } = stage;
    return {
      name: stageName(stage),
      start: toIso(stage.start),
      end: toIso(stage.end),
      balance: inPeriod(stage.cap.notional, 0),
      margin: marginIn(stage.cap, 0),
      ...{ noi, minDscr, dscrStrike, lenderStrike, allowedStrike, held },
      hedgedDscr: held && dscrAt(loan, stage, held.strike, market),
      verdict: verdictOn(loan, stage, held),
    };
  });
  return { currency: market.indices.currencyOf(loan.terms.index), stages, uncounted: hedges.length - ceilings.length };
}
