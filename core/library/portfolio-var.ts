/** A portfolio's value at risk: the moves to revalue it under, and the result once that is done. */
import { InputError } from '../basics/errors';
import { counted } from '../basics/text';
import { ranked, textsOf, warning, type Warning } from '../basics/warnings';
import { historyWarnings, formatMoveFailure, unstrippedWarnings } from '../history/move-warnings';
import { historicalMoves, type HistoricalMove, type Histories } from '../history/moves';
import type { Revaluation } from '../history/revalue';
import { checkConfidence, tailOf } from '../history/value-at-risk';
import { bookWarnings } from '../pricing/book-warnings';
import type { ValueAtRiskOptions } from './inputs';
import type { Portfolio } from './portfolio';
import type { ValueAtRiskResult } from './results';
import { failedTrade } from './rows';

export type VarParameters = Pick<ValueAtRiskOptions, 'days' | 'confidence' | 'horizon'>;

interface VarPlan {
  moves: HistoricalMove[];
  resultOf: (revaluation: Revaluation) => ValueAtRiskResult;
}

export function planVar(
  { ids, resolved, market }: Portfolio,
  histories: Histories,
  { days = 500, confidence = 0.99, horizon = 1 }: VarParameters,
): VarPlan {
  checkConfidence(confidence);
  const moves = historicalMoves(histories, { days, horizon });
  const warningsOf = ({ totals, failures }: Revaluation): Warning[] => {
    const currencies = totals.map(({ currency }) => currency);
    const incomplete = `In ${counted(failures.length, 'change')}, some trades have no price and are left out of the P&L.`;
    return ranked([
      ...(failures.length > 0 ? [warning('scenario-incomplete', incomplete)] : []),
      ...historyWarnings(moves, { ...histories, days, horizon, confidence, asOf: market.data.asOf, currencies }),
      ...unstrippedWarnings(resolved, market),
      ...bookWarnings(resolved, market, (position) => ids[position]),
    ]);
  };
  const resultOf = (revaluation: Revaluation): ValueAtRiskResult => {
    const { values, totals, failures } = revaluation;
    const warnings = warningsOf(revaluation);
    return {
      totals: totals.map(({ currency, pnl }) => {
        const { worst, ...losses } = tailOf(pnl, confidence);
        return { currency, ...losses, pnl, worst: worst.map((n) => ({ date: moves[n].to, pnl: pnl[n] })) };
      }),
      confidence,
      horizon,
      dates: moves.map(({ to }) => to),
      notes: textsOf(warnings),
      warnings,
      lacking: values.flatMap((value, n) => (value instanceof InputError ? [failedTrade(ids[n], value)] : [])),
      incomplete: failures.map((lost) => ({
        date: moves[lost.move].to,
        trades: lost.count,
        error: formatMoveFailure(lost, resolved),
        code: lost.code,
      })),
    };
  };
  return { moves, resultOf };
}
