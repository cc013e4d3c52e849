/** The utilisation of a limit on value at risk, as it is and with trades added. */
import { InputError } from '../basics/errors';
import { counted } from '../basics/text';
import { graded, type GradedWarning } from '../basics/warnings';
import { tailOf, type Tail } from '../history/value-at-risk';
import type { FxRate } from '../market/fx';
import type { Market } from '../market/market';
import type { Trade } from '../trades/schema';
import type { CombinedVar } from './combined-var';
import type { RevaluationHost } from './scenario-grid';
import { inStep, pnlOfTrades } from './var-measure';
import { minObservations, type VarSettings } from './var-settings';

export interface VarUtilisation {
  used: number | null;
  breached: boolean;
  failures: number;
  warnings: GradedWarning[];
  /** Why there is no figure, or none to rely on; empty if there is. */
  unmeasured: string;
  /** Whether that is for want of an exchange rate. */
  lacksFx: boolean;
  fx: FxRate[];
}

/** Empty if the figure rests on all the changes that its settings ask for, and on enough for its confidence. */
function describeShortHistory(changes: number, { days, confidence }: VarSettings): string {
  const needed = minObservations(confidence);
  if (changes < needed)
    return `This confidence needs ${needed} changes, and ${changes < days ? 'the history has' : 'the limit is set on'} ${changes}.`;
  return changes < days ? `The limit is set on ${counted(days, 'change')}, and the history has ${changes}.` : '';
}

export function varUtilisation(
  limit: number,
  settings: VarSettings,
  measured: CombinedVar | InputError,
): VarUtilisation {
  if (measured instanceof InputError)
    return {
      used: null,
      breached: false,
      failures: 0,
      warnings: [],
      unmeasured: measured.message,
      lacksFx: measured.code === 'missing-fx',
      fx: [],
    };
  const { tail, failures, warnings, scenarioError, pnl, fx } = measured;
  const mismatch = warnings.find(({ code }) => code === 'history-mismatch')?.text ?? '';
  return {
    used: tail.var,
    breached: tail.var > limit,
    failures: failures.count,
    warnings: graded(warnings),
    unmeasured: scenarioError || describeShortHistory(pnl.length, settings) || mismatch,
    lacksFx: false,
    fx,
  };
}

/** The value at risk as each set of trades is added to those before it. Only they are priced, and only in its currencies. */
export async function proFormaVar(
  base: CombinedVar,
  additions: Trade[][],
  market: Market,
  confidence: number,
  host: RevaluationHost,
): Promise<Tail[]> {
  const tails: Tail[] = [];
  let { pnl } = base;
  for (const [n, trades] of additions.entries()) {
    for (const { currency, factor, result } of base.parts) {
      const own = trades.filter(({ index }) => market.indices.currencyOf(index) === currency);
      if (own.length === 0) continue;
      const added = await pnlOfTrades(result.moves, own, market, inStep(host, n, additions.length));
      pnl = pnl.map((change, day) => change + factor * added[day]);
    }
    tails.push(tailOf(pnl, confidence));
  }
  return tails;
}
