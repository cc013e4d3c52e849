/** A book's delta to every curve quote and vega to every vol quote, by one pass forwards and one backwards. */
import { InputError } from '../basics/errors';
import type { VolModel } from '../checks/fields';
import { AdjointPass } from '../instruments/adjoint-pass';
import { eachDeal, presentValues, withoutLatticeSteps } from '../instruments/book';
import type { ResolvedTrades } from '../instruments/instrument';
import type { Market } from '../market/market';
import { quoteRiskOf, type QuoteRisk } from './quote-sensitivities';

export interface BookRisk extends QuoteRisk {
  /** Each deal's value, or why it has none and so is in no figure here. */
  values: (number | InputError)[];
  /** Per 0.0001 of the vols that deals carry themselves, which no quote moves. */
  ownVega: Record<VolModel, number>;
}

export function bookRisk(
  resolved: ResolvedTrades,
  market: Market,
  progress: (share: number) => void = (): void => undefined,
): BookRisk {
  const smooth = withoutLatticeSteps(resolved);
  if (smooth !== resolved) return { ...bookRisk(smooth, market, progress), values: presentValues(resolved, market) };
  const pass = new AdjointPass(market);
  const partlyCounted = new Set<number>();
  const values = eachDeal(resolved, (deal, n) => {
    if (n % 4096 === 0) progress(n / resolved.deals.length);
    const { writes } = pass;
    try {
      return deal.sensitivities(market, pass);
    } catch (error) {
      if (pass.writes !== writes) partlyCounted.add(n);
      throw error;
    }
  });
  // A deal that failed on a later leg has left its first one in the sums, so they are made again without it.
  if (partlyCounted.size > 0)
    return bookRisk(
      { ...resolved, deals: values.map((value, n) => (value instanceof InputError ? value : resolved.deals[n])) },
      market,
      progress,
    );
  pass.flush();
  return { ...quoteRiskOf(pass.sensitivities, market), values, ownVega: pass.ownVega };
}
