import { z } from 'zod';
import { inField, InputError } from '../../../core/errors';
import { readAmount } from '../../../core/formats/numbers';
import { totalsOf } from '../../../core/risk/summary';
import { localeSchema } from '../../../core/ticket/form';
import { existingBook, listBooks } from '../../../db/books';
import { inTransaction } from '../../../db/connection';
import { LIMITED, listLimits, writeLimits, type Limits } from '../../../db/limits';
import { method } from '../desk';
import { exposureOf } from '../exposure';
import { workingMarket } from '../working-market';

export const limitMethods = {
  /** Every limit that is set, with the net risk that it bounds. */
  limits: method(
    z.null(),
    (desk) => {
      const names = new Map(listBooks(desk.db).map(({ id, name }) => [id, name]));
      return listLimits(desk.db).flatMap(({ bookId, currency, limits }) => {
        const book = names.get(bookId) ?? '';
        const { net, lacking } = exposureOf(desk, { deal: null, book, currency });
        const totals = totalsOf(net, workingMarket(desk));
        const used = {
          ...totals,
          vega: Math.abs(totals.vega.normal) >= Math.abs(totals.vega.black) ? totals.vega.normal : totals.vega.black,
        };
        return LIMITED.flatMap((measure) => {
          const limit = limits[measure];
          return limit === undefined
            ? []
            : [
                {
                  book,
                  currency,
                  measure,
                  limit,
                  used: used[measure],
                  breached: Math.abs(used[measure]) > limit,
                  lacking: lacking.count,
                },
              ];
        });
      });
    },
    'book',
  ),

  /** A blank removes that limit. */
  setLimits: method(
    z.strictObject({
      book: z.string(),
      currency: z.string().length(3),
      typed: z.record(z.enum(LIMITED), z.string().max(60)),
      locale: localeSchema,
    }),
    (desk, { book, currency, typed, locale }) => {
      const limits: Limits = {};
      for (const measure of LIMITED.filter((name) => typed[name].trim() !== '')) {
        limits[measure] = inField(measure, () => {
          const limit = readAmount(typed[measure], locale.decimal);
          if (!(limit > 0)) throw new InputError('must be above 0: a limit bounds the risk either way');
          return limit;
        });
      }
      inTransaction(desk.db, () => writeLimits(desk.db, { bookId: existingBook(desk.db, book).id, currency, limits }));
      return null;
    },
  ),
};
