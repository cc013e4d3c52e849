/** This window's copy of the list of quotes, which it brings up to date with the rows that have changed. */
import { query, type Output } from '../client/api';
import type { QuoteRow } from './columns';

let held: Pick<Output<'quoteChanges'>, 'revision' | 'rows'> | undefined;

/** Latest first. */
export async function fetchQuotes(job: string): Promise<QuoteRow[]> {
  const before = held;
  const { revision, whole, rows } = await query('quoteChanges', { since: before?.revision ?? null }, job);
  const kept = whole ? [] : (before?.rows ?? []);
  const byId = new Map([...kept, ...rows].map((row) => [row.id, row]));
  held = { revision, rows: [...byId.values()].sort((a, b) => b.id - a.id) };
  return held.rows;
}
