import { createHash } from 'node:crypto';
import Database from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { illustrativeMarket } from '../../core/market/illustrative';
import { FORMAT_VERSION } from '../../db/migrations';
import { migrate } from '../../db/open';
import { SHARED_MIGRATIONS } from '../../db/shared/migrations';
import { TABLES } from '../../db/tables';
import { workingMarket } from '../../electron/desk/shared/working-market';
import { pastFixings } from '../support/fixings';
import { wavyHistory } from '../support/histories';
import { markDays } from '../support/marked-days';
import { TO_FORMAT_6 } from '../support/older-formats';
import { hasPostgres } from '../support/postgres';
import { colleague, person, serverForTests, team } from '../support/team';

const SERVERS_OWN = ['format', 'replaced_rows', 'restores', 'saves'];
const SQLITE_TYPES = { text: 'TEXT', bigint: 'INTEGER', integer: 'INTEGER', 'double precision': 'REAL' };
const UPGRADE = "UPDATE format SET version = version + 1, written_by = '9.1.0'";

test('released migrations of a shared desk are never edited, and it has the format that a file has', () => {
  const released = ['2c9c00c6444c', '695390384c9b'];
  const digest = ({ sql }) => createHash('sha256').update(sql.replace(/\s+/g, ' ')).digest('hex').slice(0, 12);
  expect(SHARED_MIGRATIONS.map(digest).slice(0, released.length)).toEqual(released);
  expect(SHARED_MIGRATIONS.at(-1).format).toBe(FORMAT_VERSION);
});

describe.skipIf(!hasPostgres)('a shared desk’s format', () => {
  const server = serverForTests();

  test('both databases have the same tables, columns and keys', async () => {
    const file = new Database(':memory:');
    migrate(file);
    const inFile = file
      .prepare(
        `SELECT t.name AS "table", c.name, c.type, c."notnull" OR c.pk > 0 AS required, c.pk > 0 AS key
         FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table' AND t.name NOT IN ('saves', 'cached_results') ORDER BY t.name, c.cid`,
      )
      .all();
    const columns = await (
      await team(server)
    ).sql(
      `SELECT table_name AS "table", column_name AS name, data_type AS type, (is_nullable = 'NO')::integer AS required,
         EXISTS (SELECT FROM pg_index WHERE indrelid = table_name::text::regclass AND indisprimary AND ordinal_position = ANY (indkey))::integer AS key
       FROM information_schema.columns WHERE table_schema = 'caplet' ORDER BY table_name, ordinal_position`,
    );
    const onServer = columns.filter(({ table }) => !SERVERS_OWN.includes(table));
    expect(onServer.map((column) => ({ ...column, type: SQLITE_TYPES[column.type] }))).toEqual(inFile);
    expect(new Set(inFile.map(({ table }) => table))).toEqual(new Set(TABLES));
  });

  test('several first starts at once set the desk up once', async () => {
    const { name, owner } = await server.newDatabase();
    // Each finds the database empty, and then waits for this lock.
    const held = server.sql(
      `SELECT pg_advisory_lock(1129335892);
       DO $$ BEGIN WHILE (SELECT count(*) FROM pg_locks WHERE locktype = 'advisory') < 4 LOOP PERFORM pg_sleep(0.02); END LOOP; END $$`,
      name,
    );
    const starts = await Promise.all([1, 2, 3].map(() => colleague(owner)));
    await held;
    expect((await Promise.all(starts.map(({ saveQuote }) => saveQuote()))).sort()).toEqual([1, 2, 3]);
    expect(await server.sql('SELECT version FROM format', name)).toEqual([{ version: FORMAT_VERSION }]);
  });

  test('a newer desk is refused by name, at the start and under a running desk, and is left untouched', async () => {
    const desk = await team(server);
    const trader = await desk.join('trader');
    await trader.bookTicket();
    await desk.sql(UPGRADE);
    const refusal = { problem: 'newer', message: expect.stringMatching(`"${desk.name}".* Caplet Desk 9.1.0`) };
    await expect(trader.bookTicket()).rejects.toMatchObject(refusal);
    await expect((await person(desk.owner.db)).call('books')).rejects.toMatchObject(refusal);

    const { store } = trader.desk;
    function heedless() {
      expect(() => store.books.list()).toThrow('9.1.0');
      store.books.ensure('New');
    }
    expect(() => store.transaction(heedless)).toThrow('9.1.0');
    expect(await desk.sql('SELECT version, (SELECT count(*)::integer FROM saves) AS saves FROM format')).toEqual([
      { version: FORMAT_VERSION + 1, saves: 1 },
    ]);
  });

  /** A desk of format 5 with a deal, as version 1.1.0 left it. */
  async function olderDesk() {
    const desk = await team(server);
    await desk.owner.bookTicket();
    const tables = ['deal_versions', 'quotes', 'marks', 'record_versions'];
    await desk.sql(
      `${tables.map((table) => `ALTER TABLE ${table} DROP app_version;`).join(' ')} DROP FUNCTION expire_results CASCADE; ALTER TABLE saves DROP result; ${TO_FORMAT_6}; UPDATE format SET version = 5`,
    );
    return desk;
  }

  test('an upgrade that is killed part-way leaves the desk wholly old, and the next start finishes it', async () => {
    const { owner, sql } = await olderDesk();
    const state = async () =>
      (
        await sql(
          `SELECT version, (SELECT count(*)::integer FROM information_schema.columns WHERE column_name = 'app_version') AS added FROM format`,
        )
      )[0];
    // The server ends the owner's connection once every table is changed, as the new format is recorded.
    await sql(`CREATE FUNCTION die() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(5); RETURN NEW; END';
      CREATE TRIGGER die AFTER UPDATE ON format FOR EACH ROW WHEN (NEW.version = ${FORMAT_VERSION}) EXECUTE FUNCTION die()`);
    await expect((await person(owner.db)).call('books')).rejects.toMatchObject({ problem: 'offline' });
    expect(await state()).toEqual({ version: 5, added: 0 });

    await sql('DROP TRIGGER die ON format');
    expect((await person(owner.db)).desk.store.deals.list()).toMatchObject([{ id: 'D1', release: '1.1.0' }]);
    expect(await state()).toEqual({ version: FORMAT_VERSION, added: 4 });
  });

  test('an upgrade cuts stored fixings into pieces, to which a trader can add', async () => {
    const desk = await team(server);
    await desk.join('early');
    const markets = wavyHistory(60).dates.map((asOf) => ({
      ...illustrativeMarket(asOf),
      fixings: { 'EUR-ESTR': pastFixings(asOf, 400) },
    }));
    const save = ({ store }, market) => store.transaction(() => store.markets.store(market));
    const ids = markets.slice(1).map((market) => save(desk.owner.desk, market));
    const pieces = () => desk.sql('SELECT body FROM fixing_pieces ORDER BY body');
    const before = await pieces();
    await desk.sql(TO_FORMAT_6);
    await (await person(desk.owner.db)).call('books');
    expect(await pieces()).toEqual(before);
    const trader = (await desk.join('trader')).desk;
    expect([save(trader, markets[0]), ...ids].map((id) => trader.store.markets.read(id))).toEqual(markets);
  });

  test('a reader’s back-test keeps its days in their own file', async () => {
    const desk = await team(server);
    const { owner } = desk;
    await owner.bookTicket();
    await markDays(
      {
        ...owner,
        call: (name) => owner.call(name, { asOf: workingMarket(owner.desk).data.asOf, failures: 0 }),
        goTo() {},
      },
      [1],
    );
    const reader = await desk.join('reader', 'read');
    const request = {
      scope: { deal: null, book: null, currency: 'EUR' },
      settings: { rates: '0', vols: '', days: '4', confidence: '75', horizon: '1' },
    };
    const found = await reader.call('varBacktest', request);
    expect(found.days).toHaveLength(1);
    reader.desk.revalue = () => Promise.reject(new Error('simulated again'));
    expect(await reader.call('varBacktest', request)).toEqual(found);
  });

  test('only its owner sets a desk up, and never in another program’s schema', async () => {
    const { name, owner, login } = await server.newDatabase();
    await expect((await person(await login('early'))).call('books')).rejects.toThrow('holds no desk yet');
    await server.sql('CREATE SCHEMA caplet AUTHORIZATION owner', name);
    await expect((await person(owner)).call('books')).rejects.toMatchObject({ problem: 'foreign' });
  });
});
