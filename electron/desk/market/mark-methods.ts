/** A mark of the vols is previewed with its P&L, and then committed as one step to undo. */
import { z } from 'zod';
import { InputError } from '../../../core/api/basics';
import { indexSchema } from '../../../core/api/indices';
import { surfaceSchema } from '../../../core/api/market';
import { previewMark, volMarkSchema, withEditedSurface } from '../../../core/api/market-edits';
import { marketChangePnl } from '../../../core/api/pnl';
import { confirmedSchema } from '../shared/confirmation';
import { method } from '../shared/desk';
import { localeSchema } from '../shared/inputs';
import { liveDeals } from '../shared/positions';
import { workingMarket } from '../shared/working-market';
import { changeMarket } from './commit';

export const markMethods = {
  previewVolMark: method(
    'book',
    z.strictObject({ index: indexSchema, mark: volMarkSchema, locale: localeSchema }),
    (desk, { index, mark, locale }) => {
      const marketStamp = desk.store.stamps(['market']).market;
      const before = workingMarket(desk);
      const { surface, label, after, ...effects } = previewMark(before, index, mark, locale, () => desk.progress(0));
      const currency = before.indices.currencyOf(index);
      return {
        keep: { surface, label, marketStamp },
        currency,
        ...effects,
        pnl: marketChangePnl(liveDeals(desk), desk.store.books.list(), { before, after, currency }, desk.progress),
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
        return changeMarket(desk, (market) => ({ market: withEditedSurface(market, surface), label }), confirmed);
      }),
  ),
};
