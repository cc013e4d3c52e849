/**
 * The fixings of stored markets. A set's JSON text is cut into a piece for each index and month, each distinct piece is
 * stored once, and the set lists its pieces' ids. Joined again they are the same text, whatever order the dates were in.
 */
import { sql, type RawBuilder } from 'kysely';
import { isServer, type Db } from './connection';
import { hashOf } from './hash';
import { all, append, first, insertAll, prefetch, query, run, type Query } from './query';
import type { Tables } from './tables';

/** Cuts before each index's name, and before each date whose month is not that of the one before. */
export function splitFixings(text: string): string[] {
  const cuts = [0];
  let month: string | undefined;
  for (const key of text.matchAll(/[{,]"(?:(\d{4}-\d\d)-\d\d":|[^"]*":(?=\{))/g)) {
    const next = key.at(1);
    if (key.index > 0 && (next === undefined || (month !== undefined && next !== month))) cuts.push(key.index);
    month = next;
  }
  return cuts.map((from, n) => text.slice(from, cuts[n + 1]));
}

/** A list as one parameter, since it may be longer than a statement has room for. */
const rowsOf = (db: Db, list: string[]): RawBuilder<string> =>
  isServer(db)
    ? sql`(select json_array_elements_text(${JSON.stringify(list)}::json))`
    : sql`(select value from json_each(${JSON.stringify(list)}))`;

const PIECES = query.selectFrom('fixing_pieces');

/** Stores the pieces that are new, and returns each text's list of ids as JSON. */
function storePieces(db: Db, texts: readonly string[]): string[] {
  const split = texts.map(splitFixings);
  const hashes = new Map([...new Set(split.flat())].map((body) => [body, hashOf(body)]));
  // The last piece comes too, to number the new ones without another round trip.
  const stored = all(
    db,
    PIECES.select(['id', 'hash']).where((eb) =>
      eb('hash', 'in', rowsOf(db, [...hashes.values()])).or(
        'id',
        '=',
        PIECES.select(({ fn }) => fn.max('id').as('last')),
      ),
    ),
  );
  const idsByHash = new Map(stored.map(({ id, hash }) => [hash, id]));
  let last = stored.reduce((highest, { id }) => Math.max(highest, id), 0);
  const ids = new Map<string, number>();
  const added: Tables['fixing_pieces'][] = [];
  for (const [body, hash] of hashes) {
    if (!idsByHash.has(hash)) added.push({ id: ++last, hash, body });
    ids.set(body, idsByHash.get(hash) ?? last);
  }
  insertAll(db, 'fixing_pieces', added);
  return split.map((pieces) => JSON.stringify(pieces.map((body) => ids.get(body))));
}

const setWithHash = (hash: string): Query<{ id: number }> =>
  query.selectFrom('fixing_sets').select('id').where('hash', '=', hash);

export const prefetchFixingSet = (db: Db, hash: string): void => prefetch(db, setWithHash(hash));

/** Returns the id of the set that has this text and its hash. Call inside a transaction. */
export const storeFixingSet = (db: Db, text: string, hash: string): number =>
  first(db, setWithHash(hash))?.id ?? append(db, 'fixing_sets', { hash, pieces: storePieces(db, [text])[0] });

/** The text of the set that a query names `f`, joined by the database so that it costs no round trip. Check its hash. */
export const joinedPieces = (db: Db): RawBuilder<string | null> =>
  isServer(db)
    ? sql`(select string_agg(p.body, '' order by listed.n)
        from regexp_matches(f.pieces, '[0-9]{1,18}', 'g') with ordinality as listed (id, n)
        join fixing_pieces p on p.id = listed.id[1]::bigint)`
    : sql`(select group_concat(p.body, '' order by listed.key)
        from json_each(iif(json_valid(f.pieces), f.pieces, '[]')) as listed cross join fixing_pieces p on p.id = listed.value)`;

/** For a server, which sends each piece of these markets' sets once. It gives the text of such a set, whose hash must be checked. */
export function pieceJoiner(db: Db, marketIds: readonly number[]): (pieces: string) => string {
  const listed = sql<number>`(select (regexp_matches(f.pieces, '[0-9]{1,18}', 'g'))[1]::bigint from fixing_sets f
    where f.id in (select fixing_set_id from markets where id = any(${marketIds}::bigint[])))`;
  const bodies = new Map(
    all(db, PIECES.select(['id', 'body']).where('id', 'in', listed)).map(({ id, body }) => [id, body]),
  );
  return (pieces) => (pieces.match(/\d{1,18}/g) ?? []).map((id) => bodies.get(Number(id))).join('');
}

const MIGRATION_BATCH_SIZE = 50;

/** Completes the migration to format 7, whose SQL leaves each set's whole text in `pieces`. */
export function splitFixingSets(db: Db): void {
  const after = (id: number): Tables['fixing_sets'][] =>
    all(db, query.selectFrom('fixing_sets').selectAll().where('id', '>', id).orderBy('id').limit(MIGRATION_BATCH_SIZE));
  for (let sets = after(0); sets.length > 0; sets = after(sets[sets.length - 1].id)) {
    const lists = storePieces(
      db,
      sets.map(({ pieces }) => pieces),
    );
    const rows = query.insertInto('fixing_sets').values(sets.map((set, n) => ({ ...set, pieces: lists[n] })));
    run(
      db,
      rows.onConflict((conflict) => conflict.column('id').doUpdateSet((eb) => ({ pieces: eb.ref('excluded.pieces') }))),
    );
  }
}
