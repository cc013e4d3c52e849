import { z } from 'zod';
import { inField, writeAmount, type DecimalMark } from '../../../core/api/basics';
import { LIMIT_MEASURES } from '../../../core/api/dealing';
import { currencySchema } from '../../../core/api/market';
import { readLimit } from '../../../core/api/risk';
import { Conflict, type OtherChange } from '../../../db/conflicts';
import { isSameSet, limitsVersion, type StoredBookLimits } from '../../../db/limits';
import { method, signature } from '../shared/desk';
import { localeSchema, seenVersion } from '../shared/inputs';
import { allLimits } from './limit-utilisation';

const changesSince = (stored: StoredBookLimits | undefined, seen: number, decimal: DecimalMark): OtherChange[] =>
  LIMIT_MEASURES.flatMap((measure) => {
    const change = stored?.changes?.[measure];
    const limit = stored?.limits[measure];
    if (!change || change.version <= seen) return [];
    const name = measure === 'delta' ? 'DV01' : measure;
    const did =
      limit === undefined ? `removed the ${name} limit` : `set the ${name} limit to ${writeAmount(limit, decimal)}`;
    return { ...change, did };
  });

export const limitMethods = {
  /** Every limit that is set, with the net risk that it bounds. */
  limits: method('book', z.null(), allLimits),

  storedLimits: method('view', z.null(), ({ store }) => {
    const names = new Map(store.books.list().map(({ id, name }) => [id, name]));
    return store.limits
      .sets()
      .map((set) => ({
        book: names.get(set.bookId),
        currency: set.currency,
        allCurrencies: set.allCurrencies ?? false,
        limits: set.limits,
        version: limitsVersion(set),
      }));
  }),

  /** A blank removes that limit, and one that is left out stays. Returns the new version. */
  setLimits: method(
    'save',
    z.strictObject({
      book: z.string(),
      currency: currencySchema,
      allCurrencies: z.boolean().optional(),
      typed: z.partialRecord(z.enum(LIMIT_MEASURES), z.string().max(60)),
      locale: localeSchema,
      seen: seenVersion,
    }),
    (desk, { book, currency, allCurrencies, typed, locale: { decimal }, seen }) =>
      desk.store.transaction(() => {
        const key = { bookId: desk.store.books.existing(book).id, currency, ...(allCurrencies && { allCurrencies }) };
        const stored = desk.store.limits.sets().find((set) => isSameSet(set, key));
        const latest = limitsVersion(stored);
        if (seen !== undefined && seen !== latest) throw new Conflict(changesSince(stored, seen, decimal), latest);
        const entry: StoredBookLimits & Required<Pick<StoredBookLimits, 'changes'>> = {
          ...key,
          limits: {},
          vegaUnit: 'normal',
          changes: { ...stored?.changes },
        };
        for (const measure of LIMIT_MEASURES) {
          const text = typed[measure];
          const before = stored?.limits[measure];
          const limit = text === undefined ? before : inField(measure, () => readLimit(text, decimal));
          if (limit !== undefined) entry.limits[measure] = limit;
          if (limit !== before) entry.changes[measure] = { ...signature(desk), version: latest + 1 };
        }
        desk.store.limits.write(entry);
        return limitsVersion(entry);
      }),
  ),
};
