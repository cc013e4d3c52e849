/** A mark of the vols is first shown, with what it does to the books, and then kept as one step to undo. */
import { z } from 'zod';
import { attempt, InputError } from '../../../core/basics/errors';
import { editedSource } from '../../../core/checks/fields';
import { indexSchema } from '../../../core/indices/indices';
import { atmVol, markedMarket } from '../../../core/market/mark-vols';
import type { Market } from '../../../core/market/market';
import { withSurface } from '../../../core/market/merge';
import { volRows } from '../../../core/market/moves';
import { parseMarket } from '../../../core/market/schema';
import { requirePart } from '../../../core/market-edits/edit-market';
import { markVols, volMarkSchema } from '../../../core/market-edits/vol-marks';
import { arbitrageIn } from '../../../core/vols/arbitrage';
import { straddleName, surfaceSchema, type SurfaceData } from '../../../core/vols/schema';
import { confirmedSchema } from '../shared/confirmation';
import { method } from '../shared/desk';
import { localeSchema } from '../shared/inputs';
import { workingMarket } from '../shared/working-market';
import { booksPnl } from './books-pnl';
import { changeMarket } from './commit';

/** A smaller difference in a price or a vol does not show in two decimals of a basis point. */
const UNSEEN = 0.005e-4;

/** Each tenor's ATM vol before and after, for the tenors that move. */
function movedTenors(
  held: SurfaceData,
  marked: SurfaceData,
  before: Market,
  after: Market,
): { tenor: string; added: boolean; from: number | null; to: number | null }[] {
  const atmOn = (market: Market, row: number): number | null => {
    const vol = row < 0 ? null : attempt(() => atmVol(market.surfaceFor(held.index).surface, row));
    return vol instanceof InputError ? null : vol;
  };
  return marked.tenors.flatMap((tenor, row) => {
    const old = held.tenors.indexOf(tenor);
    const from = atmOn(before, old);
    const to = atmOn(after, row);
    const requoted = old < 0 || volRows(held)[old].join() !== volRows(marked)[row].join();
    return requoted || Math.abs((to ?? 0) - (from ?? 0)) > UNSEEN ? [{ tenor, added: old < 0, from, to }] : [];
  });
}

function requotedStraddles(held: SurfaceData, { straddles = [] }: SurfaceData): string[] {
  const premiums = new Map(held.straddles?.map((straddle) => [straddleName(straddle), straddle.premiumBp]));
  return straddles
    .filter((straddle) => Math.abs(straddle.premiumBp - (premiums.get(straddleName(straddle)) ?? 0)) > 1e4 * UNSEEN)
    .map(straddleName);
}

/** The quotes that the mark leaves impossible to strip, and how many more imply arbitrage. */
function harmDone(
  { index }: SurfaceData,
  before: Market,
  after: Market,
): { unstrippable: string[]; arbitrage: number } {
  const now = after.surfaceFor(index).surface;
  const was = attempt(() => before.surfaceFor(index).surface);
  const known = was instanceof InputError ? [] : was.failures.map(({ message }) => message);
  return {
    unstrippable: now.failures.map(({ message }) => message).filter((message) => !known.includes(message)),
    arbitrage: Math.max(0, arbitrageIn(now).size - (was instanceof InputError ? 0 : arbitrageIn(was).size)),
  };
}

export const markMethods = {
  previewVolMark: method(
    'book',
    z.strictObject({ index: indexSchema, mark: volMarkSchema, locale: localeSchema }),
    (desk, { index, mark, locale }) => {
      const marketStamp = desk.store.stamps(['market']).market;
      const before = workingMarket(desk);
      const held = requirePart(before.data.surfaces, index, 'surface');
      const { surface, description, targets } = markVols(before, held, mark, locale, () => desk.progress(0));
      parseMarket(withSurface(before.data, surface));
      const after = markedMarket(before, surface);
      const currency = before.indices.currencyOf(index);
      return {
        keep: { surface, label: `${index} vols: ${description}`, marketStamp },
        currency,
        requotes: requotedStraddles(held, surface),
        tenors: movedTenors(held, surface, before, after),
        prices: targets.map(({ label, summary, level, levelOn }) => {
          const from = levelOn(before);
          const to = attempt(() => levelOn(after));
          if (to instanceof InputError) throw new InputError(`${label} cannot be met, since then ${to.message}`);
          return { summary, level, from, to, met: Math.abs(to - level) < UNSEEN };
        }),
        ...harmDone(held, before, after),
        pnl: booksPnl(desk, currency, before, after),
      };
    },
  ),

  keepVolMark: method(
    'save',
    z.strictObject({
      surface: surfaceSchema,
      label: z.string().max(500),
      marketStamp: z.string(),
      confirmed: confirmedSchema,
    }),
    (desk, { surface, label, marketStamp, confirmed }) =>
      desk.store.transaction(() => {
        if (desk.store.stamps(['market']).market !== marketStamp)
          throw new InputError('The market has moved since this preview, so the mark was not kept. Check it again.');
        const edited = surface.source ? { ...surface, source: editedSource(surface.source) } : surface;
        return changeMarket(desk, (market) => ({ market: withSurface(market, edited), label }), confirmed);
      }),
  ),
};
