/** The working market, which is edited, and stored markets, which never change and are kept once however often used. */
import { InputError } from '../core/api/basics';
import type { MarketData } from '../core/api/market';
import type { Db } from './connection';
import { joinedPieces, storeFixingSet } from './fixing-sets';
import { hashOf } from './hash';
import { all, append, first, query } from './query';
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

/** Fixings are long and change once a day, so markets share them. */
export function storeMarket(db: Db, { fixings, ...rest }: MarketData): number {
  const fixingsText = JSON.stringify(fixings);
  const body = JSON.stringify(rest);
  const fixingsHash = hashOf(fixingsText);
  const hash = hashOf(fixingsHash + body);
  return (
    first(db, query.selectFrom('markets').select('id').where('hash', '=', hash))?.id ??
    append(db, 'markets', { hash, as_of: rest.asOf, body, fixing_set_id: storeFixingSet(db, fixingsText, fixingsHash) })
  );
}

const MARKETS = query
  .selectFrom('markets as m')
  .innerJoin('fixing_sets as f', 'f.id', 'm.fixing_set_id')
  .select(['m.body', 'm.as_of as asOf', 'f.hash as fixingsHash']);

export function readMarket(db: Db, id: number): MarketData {
  const row = first(db, MARKETS.select(joinedPieces(db).as('fixings')).where('m.id', '=', id));
  if (!row) throw new InputError(`There is no stored market ${id}`);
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

/** The automatic snapshot, when a market arrives or is about to be replaced. */
export const autoSnapshot = (db: Db, market: MarketData, name: string, at: string): void =>
  void saveSnapshot(db, market, name, at, true);

/** Latest first. */
export const listSnapshots = (db: Db): Snapshot[] =>
  all(db, SNAPSHOTS.orderBy('m.as_of', 'desc').orderBy('s.id', 'desc'));
