/** The value at risk of a position in any number of currencies, each on its own history. */
import { InputError } from '../basics/errors';
import { counted } from '../basics/text';
import { warning } from '../basics/warnings';
import { combinedPnl } from '../history/combined-pnl';
import { withRates } from '../history/moves';
import { tailOf } from '../history/value-at-risk';
import type { FxRate } from '../market/fx';
import { fxFactor, fxWarnings } from '../market/fx-conversion';
import type { Market } from '../market/market';
import { warningsOfParts, type CurrencyPart, type CurrencyParts } from './currency-parts';
import { combinedFailures } from './failures';
import type { RevaluationHost } from './scenario-grid';
import { inStep, measureVar, requireCloses, type VarMeasure, type VarPosition } from './var-measure';
import { settingsIn, type VarSettings, type VarSources } from './var-settings';

export interface CombinedVar extends Pick<VarMeasure, 'pnl' | 'tail' | 'failures' | 'scenarioError' | 'warnings'> {
  currency: string;
  /** There is at least one. Their moves span the same dates, in the order of `pnl`. */
  parts: CurrencyParts<VarMeasure>;
  fx: FxRate[];
}

export interface VarInput extends Omit<VarPosition, 'market'>, Pick<VarMeasure, 'warnings'> {
  sources: VarSources;
}

/**
 * Cuts each history of rates to the dates that all have, before any change is taken. So where one market was closed, the
 * others' change spans that day too, and no move is lost.
 */
function onSharedDates(inputs: readonly VarInput[], { days, horizon }: VarSettings): readonly VarInput[] {
  if (inputs.length === 1) return inputs;
  const histories = inputs.map(({ sources }) => withRates(sources.history));
  const dateSets = histories.map(({ dates }) => new Set(dates));
  const shared = histories[0].dates.filter((date) => dateSets.every((dates) => dates.has(date)));
  if (shared.length <= horizon)
    throw new InputError(
      `The histories of ${inputs.map(({ currency }) => currency).join(' and ')} share ${counted(shared.length, 'date')}, and a change over ${counted(horizon, 'day')} needs ${horizon + 1}. Choose histories that overlap.`,
    );
  const isShared = new Set(shared);
  const firstUsed = shared.at(-(days + horizon)) ?? shared[0];
  return inputs.map((input, n) => {
    const { dates, rates } = histories[n];
    const dropped = dates.filter((date) => date > firstUsed && !isShared.has(date)).length;
    const note = `Another currency’s history lacks ${counted(dropped, 'date')} of this one. Changes run between the dates that all have.`;
    const sources = {
      ...input.sources,
      history: { ...histories[n], dates: shared, rates: rates.filter((_, row) => isShared.has(dates[row])) },
      warnings: [...input.sources.warnings, ...(dropped > 0 ? [warning('history-note', note)] : [])],
    };
    return { ...input, sources };
  });
}

/** There is an input for each currency, with its deals' own warnings. `fx` holds their rates into `currency`. */
export async function measureCombinedVar(
  inputs: readonly VarInput[],
  { market, currency, fx }: { market: Market; currency: string; fx: FxRate[] },
  settings: VarSettings,
  host: RevaluationHost,
): Promise<CombinedVar> {
  for (const input of inputs) requireCloses(input.currency, input.sources, settingsIn(settings, input.currency));
  const parts: CurrencyPart<VarMeasure>[] = [];
  for (const [n, { sources, warnings, ...position }] of onSharedDates(inputs, settings).entries()) {
    const own = settingsIn(settings, position.currency);
    const measured = await measureVar({ ...position, market }, sources, own, inStep(host, n, inputs.length));
    parts.push({
      currency: position.currency,
      factor: fxFactor(fx, position.currency, currency),
      result: { ...measured, warnings: [...warnings, ...measured.warnings] },
    });
  }
  const { pnl, warnings } = combinedPnl(
    parts.map(({ currency, result }) => ({ currency, dates: result.moves.map(({ to }) => to), pnl: result.pnl })),
    fx,
    currency,
  );
  return {
    currency,
    parts,
    fx,
    pnl,
    tail: tailOf(pnl, settings.confidence),
    failures: combinedFailures(parts.map(({ result }) => result.failures)),
    scenarioError: parts.flatMap(({ result }) => result.scenarioError || []).join(' '),
    warnings: [...warningsOfParts(parts), ...warnings, ...fxWarnings(fx, market.data.asOf)],
  };
}
