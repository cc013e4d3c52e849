// People at one shared desk, each with a login and a folder of their own.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'vite';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { invoke } from '../../electron/desk/api';
import { openDesk } from '../../electron/runtime/open-desk';
import { actionsOn } from './desk';
import { SERVER_THREAD, startPostgres } from './postgres';
import { AS_OF, EN } from './pricing';
import { scratch } from './scratch';

const NOON = `${AS_OF}T12:00:00`;

/** A server for the tests of one `describe`. It is filled in before the first of them. */
export function serverForTests(settings = ['fsync = off']) {
  const server = {};
  beforeAll(async () => void Object.assign(server, await startPostgres(settings)));
  afterAll(() => server.stop?.());
  return server;
}

/** A person's desk in this process. */
export async function person(db, folder = scratch().folder) {
  let time = new Date(NOON).getTime();
  const desk = await openDesk({ db, folder, script: SERVER_THREAD, now: () => new Date(time++) });
  onTestFinished(() => desk.close());
  const actions = actionsOn((method, input) => invoke(desk, method, input));
  return {
    ...actions,
    desk,
    db,
    folder,
    /** Sets the five-year SOFR quote of their own market, in percent. */
    quoteRate: (text) =>
      actions.confirm('editMarket', { edit: { type: 'quotes', index: 'USD-SOFR', row: 10, text }, locale: EN }),
  };
}

/** A new desk that its owner has set up. */
export async function team(server) {
  const database = await server.newDatabase();
  const owner = await person(database.owner);
  return {
    ...database,
    owner,
    join: async (user, right = 'trade') => person(await database.login(user, right)),
    sql: (text) => server.sql(text, database.name),
  };
}

let built;

async function buildColleague() {
  const { folder, file } = scratch();
  file('package.json', { type: 'module' });
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  const outDir = join(folder, 'out');
  await build({ configFile: false, logLevel: 'error', build: { ssr: 'tests/support/colleague.ts', outDir } });
  return join(outDir, 'colleague.js');
}

/** A person's desk in another process, since the store's calls hold up the thread that makes them. One call at a time. */
export async function colleague(db, folder = scratch().folder) {
  const script = await (built ??= buildColleague());
  const child = fork(script, [JSON.stringify({ db, folder, script: SERVER_THREAD, noon: NOON })], { execArgv: [] });
  const ended = once(child, 'exit');
  const died = { ok: false, error: { message: 'The process ended' } };
  const answer = () => Promise.race([once(child, 'message').then(([reply]) => reply), ended.then(() => died)]);
  function kill() {
    child.kill('SIGKILL');
    return ended;
  }
  onTestFinished(kill);
  await answer();
  return { ...actionsOn((method, input) => (child.send({ method, input }), answer())), folder, kill };
}
