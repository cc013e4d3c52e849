/** The working market, which is edited, and stored markets, which never change and are kept once however often used. */
import { sql } from 'kysely';
import { InputError } from '../core/api/basics';
import type { MarketData } from '../core/api/market';
import { isServer, type Db } from './connection';
import { joinedPieces, pieceJoiner, prefetchFixingSet, storeFixingSet } from './fixing-sets';
import { hashOf } from './hash';
import { all, append, first, prefetch, prefetchLastNumbers, query, type Query } from './query';
import { STORED } from './schemas';
import { removeSetting, settingText, writeSetting } from './settings';
import { touch } from './stamps';
import { orThrow, readValue, tryParseJson } from './stored-json';

export interface Snapshot {
  id: number;
  marketId: number;
  name: string;
  asOf: string;
  savedAt: string;
}

/** `name` starts the sentence that says why it cannot be read. */
export const validateMarket = (value: unknown, name: string): MarketData | InputError =>
  readValue<MarketData>(STORED.market, value, name);

export function readWorkingMarket(db: Db): MarketData | undefined {
  const text = settingText(db, 'market');
  return text === undefined ? undefined : orThrow(validateMarket(tryParseJson(text), 'The market in use'));
}

/** With none, the desk is as it was before its first change. */
export function writeWorkingMarket(db: Db, market: MarketData | undefined): void {
  if (market) writeSetting(db, 'market', market);
  else removeSetting(db, 'market');
  touch(db, 'market');
}

const withHash = (hash: string): Query<{ id: number }> =>
  query.selectFrom('markets').select('id').where('hash', '=', hash);

function serialise({ fixings, ...rest }: MarketData): Record<'fixingsText' | 'fixingsHash' | 'body' | 'hash', string> {
  const fixingsText = JSON.stringify(fixings);
  const body = JSON.stringify(rest);
  const fixingsHash = hashOf(fixingsText);
  return { fixingsText, fixingsHash, body, hash: hashOf(fixingsHash + body) };
}

/** What `storeMarket` reads. */
export function prefetchForStore(db: Db, market: MarketData): void {
  if (!isServer(db)) return;
  const { hash, fixingsHash } = serialise(market);
  prefetch(db, withHash(hash));
  prefetchFixingSet(db, fixingsHash);
  prefetchLastNumbers(db, ['markets', 'fixing_sets']);
}

/** Fixings are long and change once a day, so markets share them. */
export function storeMarket(db: Db, market: MarketData): number {
  const { fixingsText, fixingsHash, body, hash } = serialise(market);
  return (
    first(db, withHash(hash))?.id ??
    append(db, 'markets', {
      hash,
      as_of: market.asOf,
      body,
      fixing_set_id: storeFixingSet(db, fixingsText, fixingsHash),
    })
  );
}

const MARKETS = query
  .selectFrom('markets as m')
  .innerJoin('fixing_sets as f', 'f.id', 'm.fixing_set_id')
  .select(['m.body', 'm.as_of as asOf', 'f.hash as fixingsHash']);

function fromRow(row: { body: string; asOf: string; fixingsHash: string; fixings: string | null }): MarketData {
  const name = `The stored market of ${row.asOf}`;
  // Without one of its pieces, the text could still be valid.
  if (row.fixings === null || hashOf(row.fixings) !== row.fixingsHash)
    throw new InputError(
      `${name} cannot be read (its fixings are damaged). Restore a backup`,
      undefined,
      'unreadable-record',
    );
  const market: unknown = { ...Object(tryParseJson(row.body)), fixings: tryParseJson(row.fixings) };
  return orThrow(validateMarket(market, name));
}

export function readMarket(db: Db, id: number): MarketData {
  const row = first(db, MARKETS.select(joinedPieces(db).as('fixings')).where('m.id', '=', id));
  if (!row) throw new InputError(`There is no stored market ${id}`);
  return fromRow(row);
}

/** Reads markets one at a time. Call it in a snapshot, and a server sends those `expected` together. */
export function marketReader(db: Db, expected: readonly number[]): (id: number) => MarketData {
  if (!isServer(db) || expected.length === 0) return (id) => readMarket(db, id);
  const wanted = MARKETS.select(['m.id', 'f.pieces']).where(sql<boolean>`m.id = any(${expected}::bigint[])`);
  prefetch(db, wanted);
  const join = pieceJoiner(db, expected);
  const rows = new Map(all(db, wanted).map((row) => [row.id, row]));
  return (id) => {
    const row = rows.get(id);
    return row ? fromRow({ ...row, fixings: join(row.pieces) }) : readMarket(db, id);
  };
}

const SNAPSHOTS = query
  .selectFrom('snapshots as s')
  .innerJoin('markets as m', 'm.id', 's.market_id')
  .select(['s.id', 's.market_id as marketId', 's.name', 'm.as_of as asOf', 's.saved_at as savedAt']);

/** With `unlessSaved`, a market that already has a snapshot gets no second one. Returns the market's id. */
export function saveSnapshot(db: Db, market: MarketData, name: string, at: string, unlessSaved = false): number {
  const marketId = storeMarket(db, market);
  if (unlessSaved && first(db, SNAPSHOTS.where('s.market_id', '=', marketId))) return marketId;
  append(db, 'snapshots', { market_id: marketId, name, saved_at: at });
  touch(db, 'library');
  return marketId;
}

/** The automatic snapshot, when a market arrives or is about to be replaced. A name that its date already has is numbered. */
export function autoSnapshot(db: Db, market: MarketData, name: string, at: string): void {
  const taken = new Set(all(db, SNAPSHOTS.where('m.as_of', '=', market.asOf)).map((snapshot) => snapshot.name));
  let unique = name;
  for (let count = 2; taken.has(unique); count++) unique = `${name} (${count})`;
  saveSnapshot(db, market, unique, at, true);
}

/** Latest first. */
export const listSnapshots = (db: Db): Snapshot[] =>
  all(db, SNAPSHOTS.orderBy('m.as_of', 'desc').orderBy('s.id', 'desc'));
