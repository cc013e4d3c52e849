/** Each book's limits on its net risk, by currency or on all together. */
import { z } from 'zod';
import { InputError, quoted } from '../core/api/basics';
import type { LimitCurrency } from '../core/api/dealing';
import type { LimitSet } from '../core/api/risk';
import type { VarSettings } from '../core/api/value-at-risk';
import { listBooks } from './books';
import type { Db, Signature } from './connection';
import { STORED } from './schemas';
import { prefetchSetting, settingText, writeSetting } from './settings';
import { touch } from './stamps';
import { orThrow, readValue, tryParseJson, unreadableError, validate, validFields } from './stored-json';

export interface StoredBookLimits extends LimitSet {
  bookId: number;
  /** The last change to each limit, with the version of the set that it made. */
  changes?: Partial<Record<keyof LimitSet['limits'], Signature & { version: number }>>;
}

export const limitsVersion = (entry: StoredBookLimits | undefined): number =>
  Math.max(0, ...Object.values(entry?.changes ?? {}).map(({ version }) => version));

type SetKey = Partial<Pick<StoredBookLimits, 'bookId' | 'currency' | 'allCurrencies'>>;

export const isSameSet = (a: SetKey, b: SetKey): boolean =>
  a.bookId === b.bookId && a.currency === b.currency && Boolean(a.allCurrencies) === Boolean(b.allCurrencies);

const KEY = 'limits';

export const prefetchLimits = (db: Db): void => prefetchSetting(db, KEY);

const entriesIn = (db: Db): unknown[] | InputError =>
  readValue(z.array(z.unknown()), tryParseJson(settingText(db, KEY) ?? '[]'), 'The list of risk limits');

const keyOf = (entry: unknown): Partial<StoredBookLimits> =>
  validFields<StoredBookLimits>(STORED.limits, ['bookId', 'currency', 'allCurrencies'], entry);

function readEntry(db: Db, entry: unknown): StoredBookLimits | InputError {
  const limits = validate<StoredBookLimits>(STORED.limits, entry);
  if (!(limits instanceof InputError)) return limits;
  const { bookId, currency = 'risk' } = keyOf(entry);
  const book = listBooks(db).find(({ id }) => id === bookId);
  return unreadableError(
    `The set of ${currency} limits on ${book ? `the book ${quoted(book.name)}` : 'a book'}`,
    limits,
  );
}

function readLimits(db: Db): (StoredBookLimits | InputError)[] {
  const entries = entriesIn(db);
  return entries instanceof InputError ? [entries] : entries.map((entry) => readEntry(db, entry));
}

/** Those that can be read, with the sets that were emptied, which keep their versions. */
export const limitSets = (db: Db): StoredBookLimits[] =>
  readLimits(db).flatMap((entry) => (entry instanceof InputError ? [] : entry));

export const listLimits = (db: Db): StoredBookLimits[] =>
  limitSets(db).filter(({ limits }) => Object.keys(limits).length > 0);

export const unreadableLimits = (db: Db): InputError[] => readLimits(db).filter((entry) => entry instanceof InputError);

/** Call inside a transaction. An entry that cannot be read stays as it is, and cannot be replaced. */
export function writeLimits(db: Db, entry: StoredBookLimits): void {
  const entries = orThrow(entriesIn(db));
  const existing = entries.find((other) => isSameSet(keyOf(other), entry));
  if (existing) orThrow(readEntry(db, existing));
  const others = entries.filter((other) => other !== existing);
  writeSetting(db, KEY, [...others, entry]);
  touch(db, 'limits');
}

/** A limit on value at risk means nothing without the way that it is measured, so the two are stored together. */
export interface VarLimit extends LimitCurrency {
  bookId: number;
  limit: number;
  settings: VarSettings;
}
