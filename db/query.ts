/** Each query is written once, with Kysely, which compiles it for the database at hand. Kysely holds no connection. */
import type Database from 'better-sqlite3';
import {
  createQueryId,
  DummyDriver,
  Kysely,
  PostgresQueryCompiler,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
  type Compilable,
  type CompiledQuery,
  type InsertObject,
  type RootOperationNode,
} from 'kysely';
import { isServer, type Db, type FileDb, type Statement } from './connection';
import { NUMBERED_BY, type Table, type Tables } from './tables';

export const query = new Kysely<Tables>({
  dialect: {
    createAdapter: () => new SqliteAdapter(),
    createDriver: () => new DummyDriver(),
    createIntrospector: (db) => new SqliteIntrospector(db),
    createQueryCompiler: () => new SqliteQueryCompiler(),
  },
});

export type Query<Row> = Compilable<Row> & { toOperationNode(): RootOperationNode };

const POSTGRES_COMPILER = new PostgresQueryCompiler();
const SQLITE_COMPILER = new SqliteQueryCompiler();

const compile = (db: Db, built: Query<unknown>): CompiledQuery =>
  (isServer(db) ? POSTGRES_COMPILER : SQLITE_COMPILER).compileQuery(built.toOperationNode(), createQueryId());

const PREPARED = new WeakMap<FileDb, Map<string, Database.Statement>>();

function prepared(db: FileDb, sql: string): Database.Statement {
  let cache = PREPARED.get(db);
  if (!cache) PREPARED.set(db, (cache = new Map<string, Database.Statement>()));
  let statement = cache.get(sql);
  if (!statement) cache.set(sql, (statement = db.prepare(sql)));
  return statement;
}

const read = <Row>(db: Db, sql: string, values: readonly unknown[]): Row[] =>
  isServer(db) ? db.select<Row>({ sql, values }) : (prepared(db, sql).all(values) as Row[]);

function write(db: Db, sql: string, values: readonly unknown[]): void {
  if (isServer(db)) db.deferWrite({ sql, values });
  else prepared(db, sql).run(values);
}

export function statementOf(db: Db, built: Query<unknown>): Statement {
  const { sql, parameters } = compile(db, built);
  return { sql, values: parameters };
}

/** In a transaction on a server, these are sent with its next read, and cached for when they are run. */
export function prefetch(db: Db, ...selects: Query<unknown>[]): void {
  if (isServer(db)) for (const select of selects) db.prefetch(statementOf(db, select));
}

export function all<Row>(db: Db, select: Query<Row>): Row[] {
  const { sql, parameters } = compile(db, select);
  return read(db, sql, parameters);
}

export const first = <Row>(db: Db, select: Query<Row>): Row | undefined => all(db, select).at(0);

export function run(db: Db, change: Query<unknown>): void {
  const { sql, parameters } = compile(db, change);
  write(db, sql, parameters);
}

/** As `run`, but it waits for a server's reply, and returns how many rows it changed. */
export function runAndCount(db: Db, change: Query<unknown>): number {
  const { sql, parameters } = compile(db, change);
  return (isServer(db) ? db.write(sql, parameters) : prepared(db, sql).run(parameters)).changes;
}

/** A query with one text parameter, compiled once to be run many times. */
export function compiledLookup<Row>(db: Db, select: (key: string) => Query<Row>): (key: string) => Row[] {
  const { sql } = compile(db, select(''));
  return (key) => read(db, sql, [key]);
}

const INSERT_BATCH_SIZE = 200;

/** Every row must have the same columns, in the same order. */
export function insertAll<Name extends Table>(db: Db, table: Name, rows: Iterable<Tables[Name]>): void {
  let batch: Tables[Name][] = [];
  let fullBatchSql: string | undefined;
  const compileBatch = (): string =>
    compile(db, query.insertInto(table).values(batch as InsertObject<Tables, Name>[])).sql;
  function send(sql: string): void {
    const values: unknown[] = [];
    for (const row of batch) values.push(...(Object.values(row) as unknown[]));
    write(db, sql, values);
    batch = [];
  }
  for (const row of rows) if (batch.push(row) === INSERT_BATCH_SIZE) send((fullBatchSql ??= compileBatch()));
  if (batch.length > 0) send(compileBatch());
}

type Numbered = { [Name in Table]: (typeof NUMBERED_BY)[Name] extends string ? Name : never }[Table];

const highestNumber = (table: Numbered): Query<{ number: number | null }> =>
  query.selectFrom(table).select(query.fn.max<number | null>(query.dynamic.ref(NUMBERED_BY[table])).as('number'));

/** The number of a table's last row, or 0. Writers are serialised, so numbers have no gaps and come in the order saved. */
export const lastNumber = (db: Db, table: Numbered): number => first(db, highestNumber(table))?.number ?? 0;

export const prefetchLastNumbers = (db: Db, tables: readonly Numbered[]): void =>
  prefetch(db, ...tables.map(highestNumber));

/** Adds a row under the next number, which it returns. Call inside a transaction. */
export function append<Name extends Numbered>(db: Db, table: Name, row: Omit<Tables[Name], 'id' | 'seq'>): number {
  const number = lastNumber(db, table) + 1;
  insertAll(db, table, [{ ...row, [NUMBERED_BY[table]]: number } as unknown as Tables[Name]]);
  if (isServer(db)) db.prime(statementOf(db, highestNumber(table)), [{ number }]);
  return number;
}
