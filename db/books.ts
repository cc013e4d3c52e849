import { sql } from 'kysely';
import { InputError, quoted } from '../core/api/basics';
import type { Db } from './connection';
import { all, append, first, prefetch, query, type Query } from './query';
import { touch } from './stamps';

export interface BookRecord {
  id: number;
  name: string;
}

const BOOKS = query.selectFrom('books').select(['id', 'name']);
/** Both databases fold the letters A to Z, and no others. */
const LOWER_NAME = sql<string>`lower(name)`;
const asciiLowerCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

const BY_NAME = BOOKS.orderBy(LOWER_NAME);
const named = (name: string): Query<BookRecord> => BOOKS.where(LOWER_NAME, '=', asciiLowerCase(name.trim()));

export const listBooks = (db: Db): BookRecord[] => all(db, BY_NAME);

const findBook = (db: Db, name: string): BookRecord | undefined => first(db, named(name));

export const prefetchBooks = (db: Db, names: readonly string[]): void => prefetch(db, BY_NAME, ...names.map(named));

export function existingBook(db: Db, name: string): BookRecord {
  const book = findBook(db, name);
  if (book) return book;
  const names = listBooks(db).map((other) => quoted(other.name));
  throw new InputError(
    `There is no book ${quoted(name)}; ${names.length > 0 ? `the books are ${names.join(', ')}` : 'there are no books yet'}`,
    'book',
  );
}

/** The book of that name, made if it is missing. */
export function ensureBook(db: Db, name: string): BookRecord {
  if (name.trim() === '' || name.length > 100)
    throw new InputError('A book needs a name of 1 to 100 characters', 'book');
  const existing = findBook(db, name);
  if (existing) return existing;
  const id = append(db, 'books', { name: name.trim() });
  touch(db, 'deals');
  return { id, name: name.trim() };
}
