/** Each deal's contribution to value at risk and expected shortfall. */
import { InputError } from '../basics/errors';
import type { ResolvedTrades } from '../instruments/instrument';
import type { Market } from '../market/market';
import { range } from '../math/arrays';
import type { Move } from './revalue';
import type { RevalueOptions, Revaluer } from './revaluer';
import type { Losses } from './value-at-risk';

const MOVES_HELD = 50;

/** Each deal's share of one currency's figures, from the `worst` of its tail. Other currencies' deals have none. */
export async function dealShares(
  resolved: ResolvedTrades,
  market: Market,
  moves: readonly Move[],
  { currency, worst }: { currency: string; worst: readonly number[] },
  { revalue, progress }: { revalue: Revaluer } & Pick<RevalueOptions, 'progress'>,
): Promise<Losses[]> {
  const shares = resolved.deals.map((): Losses => ({ var: 0, expectedShortfall: 0 }));
  const own = resolved.deals.map(
    (deal) => !(deal instanceof InputError) && market.indices.currencyOf(deal.terms.index) === currency,
  );
  for (let done = 0; done < worst.length; done += MOVES_HELD) {
    const part = worst.slice(done, done + MOVES_HELD).map((n) => moves[n]);
    const { kept } = await revalue(resolved, market, part, {
      keep: range(part.length),
      progress: (share) => progress?.((done + share * part.length) / worst.length),
    });
    for (const changes of kept.values())
      shares.forEach((share, deal) => {
        // The worst comes first, so the loss that stays is that of the value at risk's own day.
        share.var = own[deal] && !Number.isNaN(changes[deal]) ? 0 - changes[deal] : 0;
        share.expectedShortfall += share.var / worst.length;
      });
  }
  return shares;
}
