/** Limits on value at risk. They are measured apart from the others, which they would hold up. */
import { z } from 'zod';
import { inField, InputError, writeAmount, type DecimalMark } from '../../../core/api/basics';
import { readAmount } from '../../../core/api/text';
import type { Trade } from '../../../core/api/trades';
import {
  inStep,
  isSimulated,
  proFormaVar,
  readVarSettings,
  varUtilisation,
  writeVarSettings,
  type VarUtilisation,
} from '../../../core/api/value-at-risk';
import { Conflict } from '../../../db/conflicts';
import type { VarLimit } from '../../../db/limits';
import type { StoredRecord } from '../../../db/records';
import { method, signature, type Desk } from '../shared/desk';
import { localeSchema, optionalLocale, seenVersion } from '../shared/inputs';
import { workingMarket } from '../shared/working-market';
import { deskWithProgress, scopeVar } from './var-measure';
import { describeSettings, varFormSchema } from './var-settings';

interface VarLimitUse extends VarUtilisation {
  book: string;
  currency: string;
  limit: number;
  /** Its settings, in a phrase. */
  basis: string;
}

const bookAndCurrency = z.strictObject({ book: z.string(), currency: z.string().length(3) });
const limitId = (bookId: number, currency: string): string => `${bookId} ${currency}`;

function storedLimit(desk: Desk, name: string, currency: string): StoredRecord<VarLimit> | undefined {
  const book = desk.store.books.list().find((each) => each.name.toLowerCase() === name.trim().toLowerCase());
  return book && desk.store.varLimits.find(limitId(book.id, currency));
}

export const varLimitOn = (desk: Desk, name: string, currency: string): VarLimit | undefined =>
  storedLimit(desk, name, currency)?.body;

/** A limit that was removed is seen as version 0, like one that was never set. */
function requireSeenVersion(desk: Desk, id: string, seen: number, decimal: DecimalMark): void {
  const last = desk.store.varLimits.versionsOf(id).at(-1);
  const latest = last && !last.removed ? last.version : 0;
  if (seen === latest) return;
  if (!last) throw new Conflict([], latest);
  const { limit, settings } = last.body;
  const did = last.removed
    ? 'removed the value at risk limit'
    : `set the value at risk limit to ${writeAmount(limit, decimal)}, at ${describeSettings(desk, settings)}`;
  throw new Conflict([{ ...last, did }], latest);
}

async function utilisationOf(desk: Desk, { bookId, currency, limit, settings }: VarLimit): Promise<VarLimitUse> {
  const book = desk.store.books.list().find(({ id }) => id === bookId)?.name ?? '';
  const measured = await scopeVar(desk, { deal: null, book, currency }, settings).catch((error: unknown) => {
    if (error instanceof InputError) return error;
    throw error;
  });
  return {
    book,
    currency,
    limit,
    basis: describeSettings(desk, settings),
    ...varUtilisation(limit, settings, measured),
  };
}

/** A book's present utilisation, and its value at risk as these sets of trades are added one after another, by the limit's own settings. */
export async function varLimitWith(
  desk: Desk,
  book: string,
  currency: string,
  additions: Trade[][],
): Promise<{ now: VarLimitUse; after: number[] } | null> {
  const stored = varLimitOn(desk, book, currency);
  if (!stored) return null;
  const now = await utilisationOf(desk, stored);
  if (now.used === null) return { now, after: [] };
  const base = await scopeVar(desk, { deal: null, book: now.book, currency }, stored.settings);
  const tails = await proFormaVar(base, additions, workingMarket(desk), stored.settings.confidence, desk);
  return { now, after: tails.map((tail) => tail.var) };
}

/** Set if these trades would take the book past its limit, or further past. */
export async function varLimitBreachedBy(
  desk: Desk,
  book: string,
  currency: string,
  trades: Trade[],
): Promise<{ book: string; limit: number; used: number } | null> {
  const proForma = await varLimitWith(desk, book, currency, [trades]);
  if (!proForma || proForma.now.used === null) return null;
  const { now, after } = proForma;
  return after[0] > Math.max(now.limit, proForma.now.used)
    ? { book: now.book, limit: now.limit, used: after[0] }
    : null;
}

export const varLimitMethods = {
  /** So that a desk with none starts no worker for them. */
  hasVarLimits: method('save', z.null(), (desk) => desk.store.varLimits.list().length > 0),

  varLimits: method('replay', z.null(), async (desk) => {
    const stored = desk.store.varLimits.list();
    const uses: VarLimitUse[] = [];
    for (const [n, { body }] of stored.entries())
      uses.push(await utilisationOf(deskWithProgress(desk, inStep(desk, n, stored.length).progress), body));
    return uses;
  }),

  storedVarLimit: method(
    'save',
    bookAndCurrency.extend({ locale: optionalLocale }),
    (desk, { book, currency, locale }) => {
      const stored = storedLimit(desk, book, currency);
      if (!stored) return null;
      const { version, body } = stored;
      return { limit: body.limit, typed: writeVarSettings(body.settings, locale?.decimal ?? '.'), version };
    },
  ),

  /** A blank removes it. Returns the new version. */
  setVarLimit: method(
    'save',
    bookAndCurrency.extend({
      limit: z.string().max(60),
      settings: varFormSchema,
      locale: localeSchema,
      seen: seenVersion,
    }),
    (desk, { book, currency, seen, ...typed }) =>
      desk.store.transaction(() => {
        const bookId = desk.store.books.existing(book).id;
        const change = { id: limitId(bookId, currency), ...signature(desk) };
        if (seen !== undefined) requireSeenVersion(desk, change.id, seen, typed.locale.decimal);
        if (typed.limit.trim() === '') {
          const body = varLimitOn(desk, book, currency);
          if (!body) throw new InputError('type an amount, such as 500k', 'limit');
          desk.store.varLimits.save({ ...change, body, removed: true });
          return 0;
        }
        const limit = inField('limit', () => readAmount(typed.limit, typed.locale.decimal));
        if (!(limit > 0)) throw new InputError('must be above 0', 'limit');
        const settings = readVarSettings(typed.settings, typed.locale.decimal);
        if (isSimulated(settings)) throw new InputError('A limit cannot be measured on simulated rates.');
        return desk.store.varLimits.save({ ...change, body: { bookId, currency, limit, settings } });
      }),
  ),
};
