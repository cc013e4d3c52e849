/** Limits on value at risk. They are measured apart from the others, which they would hold up. */
import { z } from 'zod';
import { inField, InputError, writeAmount, type DecimalMark } from '../../../core/api/basics';
import { coversCurrency, sameBook, type LimitCurrency } from '../../../core/api/dealing';
import { currencySchema } from '../../../core/api/market';
import { readAmount } from '../../../core/api/text';
import type { Trade } from '../../../core/api/trades';
import {
  isSimulated,
  proFormaVar,
  readVarSettings,
  varUtilisation,
  writeVarSettings,
  type CombinedVar,
  type VarUtilisation,
} from '../../../core/api/value-at-risk';
import { Conflict } from '../../../db/conflicts';
import type { VarLimit } from '../../../db/limits';
import type { StoredRecord } from '../../../db/records';
import { method, signature, type Desk } from '../shared/desk';
import { localeSchema, optionalLocale, seenVersion } from '../shared/inputs';
import { workingMarket } from '../shared/working-market';
import { deskInStep } from './currency-scope';
import { scopeVar } from './var-measure';
import { describeSettings, varFormSchema } from './var-settings';

interface VarLimitUse extends VarUtilisation {
  book: string;
  currency: string;
  allCurrencies: boolean;
  limit: number;
  /** Its settings, in a phrase. */
  basis: string;
}

const limitKey = z.strictObject({ book: z.string(), currency: currencySchema, allCurrencies: z.boolean().optional() });

const limitId = (bookId: number, { currency, allCurrencies }: LimitCurrency): string =>
  `${bookId} ${allCurrencies ? 'all in ' : ''}${currency}`;

const bookIdOf = (desk: Desk, name: string): number | undefined =>
  desk.store.books.list().find((book) => sameBook(book.name, name))?.id;

function storedLimit(desk: Desk, book: string, key: LimitCurrency): StoredRecord<VarLimit> | undefined {
  const bookId = bookIdOf(desk, book);
  return bookId === undefined ? undefined : desk.store.varLimits.find(limitId(bookId, key));
}

/** Those of a book that a deal in this currency counts towards. */
export function varLimitsOn(desk: Desk, book: string, currency: string): VarLimit[] {
  const bookId = bookIdOf(desk, book);
  const stored = bookId === undefined ? [] : desk.store.varLimits.list();
  return stored.map(({ body }) => body).filter((limit) => limit.bookId === bookId && coversCurrency(limit, currency));
}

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

/** `adding` names the currencies of trades that are to be added to the book. */
async function measureLimit(
  desk: Desk,
  { bookId, currency, allCurrencies = false, limit, settings }: VarLimit,
  adding: string[] = [],
): Promise<{ use: VarLimitUse; measured: CombinedVar | InputError }> {
  const book = desk.store.books.list().find(({ id }) => id === bookId)?.name ?? '';
  const key = { book, currency, allCurrencies };
  const measured = await scopeVar(desk, { ...key, deal: null }, settings, adding).catch((error: unknown) => {
    if (error instanceof InputError) return error;
    throw error;
  });
  const basis = describeSettings(desk, settings);
  return { measured, use: { ...key, limit, basis, ...varUtilisation(limit, settings, measured) } };
}

interface ProFormaUse {
  now: VarLimitUse;
  /** Empty if the limit cannot be measured. */
  after: number[];
}

/** For each of `varLimitsOn`: its present utilisation, and the value at risk as these sets of trades are added in turn. */
export async function varLimitsWith(
  desk: Desk,
  book: string,
  currency: string,
  additions: Trade[][],
): Promise<ProFormaUse[]> {
  const limits = varLimitsOn(desk, book, currency);
  const uses: ProFormaUse[] = [];
  for (const [n, limit] of limits.entries()) {
    const step = deskInStep(desk, n, limits.length);
    const { use, measured } = await measureLimit(step, limit, [currency]);
    const tails =
      measured instanceof InputError
        ? []
        : await proFormaVar(measured, additions, workingMarket(desk), limit.settings.confidence, step);
    uses.push({ now: use, after: tails.map((tail) => tail.var) });
  }
  return uses;
}

interface VarLimitCheck {
  /** The limits that the trades would take the book past, or further past, each with its use after them. */
  passed: VarLimitUse[];
  /** Those that cannot be measured. */
  unchecked: VarLimitUse[];
}

export async function checkVarLimits(
  desk: Desk,
  book: string,
  currency: string,
  trades: Trade[],
): Promise<VarLimitCheck> {
  const uses = await varLimitsWith(desk, book, currency, [trades]);
  return {
    passed: uses
      .filter(({ now, after }) => now.used !== null && after[0] > Math.max(now.limit, now.used))
      .map(({ now, after }) => ({ ...now, used: after[0], breached: true })),
    unchecked: uses.map(({ now }) => now).filter(({ used }) => used === null),
  };
}

export const varLimitMethods = {
  /** So that a desk with none starts no worker for them. */
  hasVarLimits: method('save', z.null(), (desk) => desk.store.varLimits.list().length > 0),

  varLimits: method('replay', z.null(), async (desk) => {
    const stored = desk.store.varLimits.list();
    const uses: VarLimitUse[] = [];
    for (const [n, { body }] of stored.entries())
      uses.push((await measureLimit(deskInStep(desk, n, stored.length), body)).use);
    return uses;
  }),

  storedVarLimit: method(
    'save',
    limitKey.extend({ locale: optionalLocale }),
    (desk, { book, currency, allCurrencies = false, locale }) => {
      const stored = storedLimit(desk, book, { currency, allCurrencies });
      if (!stored) return null;
      const { version, body } = stored;
      return { limit: body.limit, typed: writeVarSettings(body.settings, locale?.decimal ?? '.'), version };
    },
  ),

  /** A blank removes it. Returns the new version. */
  setVarLimit: method(
    'save',
    limitKey.extend({ limit: z.string().max(60), settings: varFormSchema, locale: localeSchema, seen: seenVersion }),
    (desk, { book, currency, allCurrencies, seen, ...typed }) =>
      desk.store.transaction(() => {
        const bookId = desk.store.books.existing(book).id;
        const key = { currency, ...(allCurrencies && { allCurrencies }) };
        const change = { id: limitId(bookId, key), ...signature(desk) };
        if (seen !== undefined) requireSeenVersion(desk, change.id, seen, typed.locale.decimal);
        if (typed.limit.trim() === '') {
          const body = storedLimit(desk, book, key)?.body;
          if (!body) throw new InputError('type an amount, such as 500k', 'limit');
          desk.store.varLimits.save({ ...change, body, removed: true });
          return 0;
        }
        const limit = inField('limit', () => readAmount(typed.limit, typed.locale.decimal));
        if (!(limit > 0)) throw new InputError('must be above 0', 'limit');
        const settings = readVarSettings(typed.settings, typed.locale.decimal);
        if (isSimulated(settings)) throw new InputError('A limit cannot be measured on simulated rates.');
        return desk.store.varLimits.save({ ...change, body: { bookId, ...key, limit, settings } });
      }),
  ),
};
