import { resolve } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { person } from '../support/command';
import { hasPostgres, sqlOn, startPostgres } from '../support/postgres';

const MARKET = resolve('examples/market.json');
const TRADES = resolve('examples/trades.csv');

test.skipIf(!hasPostgres)(
  'a reader prices a book on the published market, and sets up or upgrades no desk',
  async () => {
    const server = await startPostgres(['fsync = off']);
    onTestFinished(() => server.stop());
    const database = await server.newDatabase();
    const owner = person({ CAPLET_DB: database.owner });
    const pricing = ['price', '--book', 'Main', '--json'];
    expect(await owner.run(...pricing)).toMatchObject({ status: 1, err: expect.stringContaining('holds no desk yet') });

    await owner.does('import', MARKET, '--as', 'market');
    await owner.does('import', TRADES, '--as', 'trades');
    await owner.does('publish');
    const reader = person({ CAPLET_DB: await database.login('rae', 'read') });
    const fromFiles = await reader.does('price', TRADES, '--market', MARKET, '--json');
    expect((await reader.does(...pricing)).json()).toEqual(fromFiles.json());

    await sqlOn(database.owner, 'UPDATE format SET version = 5');
    expect(await owner.run(...pricing)).toMatchObject({ status: 1, err: expect.stringContaining('format 5') });
  },
);
