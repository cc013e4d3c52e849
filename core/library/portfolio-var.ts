/** A portfolio's value at risk: the moves to revalue it under, and the result once that is done. */
import { InputError } from '../basics/errors';
import { historyNotes, lostPricesInWords, unstrippedNotes } from '../history/move-notes';
import { historicalMoves, type HistoricalMove, type Histories } from '../history/moves';
import type { Revaluation } from '../history/revalue';
import { checkConfidence, tailOf } from '../history/value-at-risk';
import type { ValueAtRiskOptions } from './inputs';
import type { Portfolio } from './portfolio';
import type { ValueAtRiskResult } from './results';

export type VarSettings = Pick<ValueAtRiskOptions, 'days' | 'confidence' | 'horizon'>;

interface VarPlan {
  moves: HistoricalMove[];
  resultOf: (revaluation: Revaluation) => ValueAtRiskResult;
}

export function planVar(
  { ids, resolved, market }: Portfolio,
  histories: Histories,
  { days = 500, confidence = 0.99, horizon = 1 }: VarSettings,
): VarPlan {
  checkConfidence(confidence);
  const moves = historicalMoves(histories, { days, horizon });
  const resultOf = ({ values, totals, failures }: Revaluation): ValueAtRiskResult => ({
    totals: totals.map(({ currency, pnl }) => {
      const { worst, ...losses } = tailOf(pnl, confidence);
      return { currency, ...losses, pnl, worst: worst.map((n) => ({ date: moves[n].to, pnl: pnl[n] })) };
    }),
    confidence,
    horizon,
    dates: moves.map(({ to }) => to),
    notes: historyNotes(moves, {
      ...histories,
      days,
      horizon,
      confidence,
      asOf: market.data.asOf,
      currencies: totals.map(({ currency }) => currency),
    }).concat(unstrippedNotes(resolved, market)),
    lacking: values.flatMap((value, n) => (value instanceof InputError ? [{ id: ids[n], error: value.message }] : [])),
    incomplete: failures.map((lost) => ({
      date: moves[lost.move].to,
      trades: lost.count,
      error: lostPricesInWords(lost, resolved),
    })),
  });
  return { moves, resultOf };
}
