/** Each deal's contribution to value at risk and expected shortfall. */
import { InputError } from '../basics/errors';
import type { ResolvedTrades } from '../instruments/instrument';
import type { Market } from '../market/market';
import { range } from '../math/arrays';
import type { Move } from './revalue';
import type { RevalueOptions, Revaluer } from './revaluer';
import type { Losses } from './value-at-risk';

const MOVES_PER_BATCH = 50;

/** Each deal's share of one currency's figures, from the `worst` of its tail. Other currencies' deals have none. */
export async function dealShares(
  resolved: ResolvedTrades,
  market: Market,
  moves: readonly Move[],
  { currency, worst }: { currency: string; worst: readonly number[] },
  { revalue, progress }: { revalue: Revaluer } & Pick<RevalueOptions, 'progress'>,
): Promise<Losses[]> {
  const shares = resolved.deals.map((): Losses => ({ var: 0, expectedShortfall: 0 }));
  const inCurrency = resolved.deals.map(
    (deal) => !(deal instanceof InputError) && market.indices.currencyOf(deal.terms.index) === currency,
  );
  for (let done = 0; done < worst.length; done += MOVES_PER_BATCH) {
    const batch = worst.slice(done, done + MOVES_PER_BATCH).map((n) => moves[n]);
    const { kept } = await revalue(resolved, market, batch, {
      keep: range(batch.length),
      progress: (share) => progress?.((done + share * batch.length) / worst.length),
    });
    for (const changes of kept.values())
      shares.forEach((share, deal) => {
        // The worst comes first, so the loss that stays is that of the value at risk's own day.
        share.var = inCurrency[deal] && !Number.isNaN(changes[deal]) ? 0 - changes[deal] : 0;
        share.expectedShortfall += share.var / worst.length;
      });
  }
  return shares;
}
