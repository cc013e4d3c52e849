/** Files that drive the market: each is read again whenever it is saved. */
import { readFile, stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { InputError } from '../../core/errors';
import { requireClean, type Reading } from '../../core/formats/read-file';
import { LINKED_KINDS, NO_QUOTE, type ReadOptions } from '../../core/formats/table/reading';
import { checkSize } from '../../core/formats/unicode';
import { inTransaction } from '../../db/connection';
import { insertLink, listLinks, removeLink, updateLink, type Link } from '../../db/links';
import { signature, type Desk } from './desk';
import { describeFailure } from './failure';
import { marketAfter, readForDesk, storeReading } from './importing';
import { changeMarket } from './working-market';

/** Spreadsheets save by replacing the file, which defeats a watcher; its time and size tell of any save, on any drive. */
const fingerprint = (path: string): Promise<string> =>
  stat(path).then(
    ({ mtimeMs, size }) => `${mtimeMs}:${size}`,
    () => 'missing',
  );

async function readLinked(desk: Desk, path: string, options: ReadOptions): Promise<Reading> {
  const unreadable = (): never => {
    throw new InputError('the file is missing or locked');
  };
  checkSize((await stat(path).catch(unreadable)).size);
  const { reading } = await readForDesk(desk, await readFile(path).catch(unreadable), options);
  requireClean(reading);
  // A terminal that has not answered yet leaves #N/A, and a curve that quietly lost those quotes would misprice.
  const gap = reading.as === 'curve' ? reading.ledger.fates.find(({ why }) => why === NO_QUOTE) : undefined;
  if (gap) throw new InputError(`row ${gap.row} has no quote, and a linked curve must have them all`);
  return reading;
}

/** Reads the file now, and from now on. The path must come from the user: a dialog or the command line. */
export async function addLink(desk: Desk, given: string, options: ReadOptions): Promise<string> {
  const path = resolve(given);
  const seen = await fingerprint(path);
  const reading = await readLinked(desk, path, options);
  if (!LINKED_KINDS.includes(reading.as))
    throw new InputError(`a linked file must hold one of: ${LINKED_KINDS.join(', ')}`);
  const index = reading.as === 'fixings' ? reading.index : 'index' in reading.value ? reading.value.index : undefined;
  return inTransaction(desk.db, () => {
    const { message } = storeReading(desk, reading, options, { name: basename(path), book: '' });
    for (const link of listLinks(desk.db))
      if (link.options.as === reading.as && link.options.index === index) removeLink(desk.db, link.id);
    insertLink(desk.db, {
      path,
      options: { ...options, as: reading.as, index, asOf: undefined },
      seen,
      readAt: signature(desk).at,
    });
    return `${message} It follows ${basename(path)} from now on.`;
  });
}

/** A bad save leaves the market as it was, and its reason on the link. */
export async function followLink(desk: Desk, link: Link): Promise<void> {
  const seen = await fingerprint(link.path);
  try {
    const reading = await readLinked(desk, link.path, link.options);
    changeMarket(desk, (current) => marketAfter(current, reading, link.options, []));
    updateLink(desk.db, { ...link, seen, readAt: signature(desk).at, error: null });
  } catch (error) {
    updateLink(desk.db, { ...link, seen, error: describeFailure(error).message });
  }
}

/** Each call gives the links whose files have changed, and have been still since the call before: a save takes time. */
export function linkWatcher(desk: Desk): () => Promise<number[]> {
  let before = new Map<number, string>();
  return async () => {
    let links: Link[];
    try {
      links = listLinks(desk.db);
    } catch {
      return [];
    }
    const now = new Map(await Promise.all(links.map(async ({ id, path }) => [id, await fingerprint(path)] as const)));
    const saved = links.filter(({ id, seen }) => now.get(id) !== seen && now.get(id) === before.get(id));
    before = now;
    return saved.map(({ id }) => id);
  };
}
