// People on one desk in PostgreSQL, each with a server, a data folder and a browser of their own.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { AxeBuilder } from '@axe-core/playwright';
import { expect, test as base } from '@playwright/test';
import { hasPostgres, startPostgres } from '../support/postgres';
import { BIN, scratch, serve } from '../support/scratch';
import { command, controls } from './fixtures';
import { imitatePlatform, shortcut } from './platform';

const PASSWORD = 'correct-h0rse/b@ttery';

/** With its slow timers stopped, a host polls for nothing, so it learns only what the server announces. */
const NO_POLLING = `import { isMainThread } from 'node:worker_threads';
for (const name of isMainThread ? ['setTimeout', 'setInterval'] : []) {
  const real = globalThis[name];
  globalThis[name] = (run, ms, ...rest) => real(run, ms >= 400 ? 1e9 : ms, ...rest);
}`;

let postgres;

const test = base.extend({
  /** Seats someone at `db`, or with none at the desk that they last used. */
  seat: async ({ browser }, use) => {
    const [ends, errors] = [[], []];
    await use(async (db, { home = scratch(), polls = true } = {}) => {
      const env = { ...process.env, CAPLET_DATA: home.folder, PGPASSWORD: '' };
      const first = polls ? [] : ['--import', pathToFileURL(home.file('no-polling.mjs', NO_POLLING)).href];
      const server = await serve(db, { env, command: [process.execPath, ...first, BIN] });
      const context = await browser.newContext();
      await imitatePlatform(context);
      context.on('weberror', (error) => errors.push(error.error().message));
      const page = await context.newPage();
      await page.goto(server.address);
      const leave = () => context.close().then(() => server.stop('SIGKILL'));
      ends.push(leave);
      const [market, desk] = [page.getByTestId('market-badge'), page.getByTestId('desk-badge')];
      return { ...controls(page), page, server, home, leave, market, desk, dialog: page.getByRole('dialog') };
    });
    await Promise.all(ends.map((end) => end()));
    expect(errors).toEqual([]);
  },
});

test.skip(!hasPostgres, 'PostgreSQL is not installed');
test.beforeAll(async () => void (postgres = await startPostgres()));
test.afterAll(() => postgres?.stop());

/** A desk that its owner has set up. */
async function newDesk() {
  const database = await postgres.newDatabase();
  await (await serve(database.owner, { env: { ...process.env, CAPLET_DATA: scratch().folder } })).stop();
  return database;
}

async function book(person, counterparty) {
  await person.field('Counterparty').fill(counterparty);
  await person.button('Book…').click();
  await person.button('Book').click();
}

const fiveYears = ({ page }) => page.getByLabel(/^5Y vol at 4(\.0+)?%/);

async function markVol(person, vol) {
  await person.open('Market');
  await person.open('Vols');
  await fiveYears(person).fill(vol);
  await person.page.keyboard.press('Enter');
}

async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('dialog').analyze();
  expect(violations.map(({ id }) => id)).toEqual([]);
}

test('two traders share deals and a published market, and keep their own markets and tickets', async ({ seat }) => {
  const database = await newDesk();
  const ana = await seat(await database.login('ana', 'trade'));
  const ben = await seat(await database.login('ben', 'trade'), { polls: false });
  await expect(ben.desk).toHaveText(new RegExp(`${database.name}\\s*Connected\\s*ben\\s*· trade`));
  await ben.page.evaluate(() => (window.neverReloaded = true));
  await ben.field('Counterparty').fill('Only Ben’s');
  await ben.open('Blotter');
  await ben.field('Show').selectOption('all');
  await book(ana, 'Acme');
  await expect(ben.row('Acme')).toBeVisible();

  await markVol(ana, '101');
  await ana.button('Publish…').click();
  await expectAccessible(ana.page);
  await ana.button('Publish').click();
  await ben.said(/published by ana.*Your prices are now on it/);
  await expect(ben.market).toContainText(/Published \d\d:\d\d, ana/);
  await ben.open('Market');
  await ben.open('Vols');
  await expect(fiveYears(ben)).toHaveValue('101.00');
  await ben.button('Undo').click();
  await expect(ben.dialog).toContainText(/Market published by ana.*the desk’s stays as published/s);
  await ben.button('Cancel').click();

  await markVol(ben, '102');
  await expect(ben.market).toContainText('Your own');
  await expect(fiveYears(ana)).toHaveValue('101.00');
  // Ana publishes again while Ben is about to.
  await ben.button('Publish…').click();
  await markVol(ana, '103');
  await ana.button('Publish…').click();
  await ana.button('Publish').click();
  await expect(ben.market).toContainText('overtaken');
  await ben.button('Publish').click();
  await expect(ben.dialog).toContainText('Yours does not come from');
  await ben.button('Cancel').click();
  await expect(fiveYears(ben)).toHaveValue('102.00');
  await ben.button('Take the published market').click();
  await expect(fiveYears(ben)).toHaveValue('103.00');
  await ben.button('Undo').click();
  await expect(fiveYears(ben)).toHaveValue('102.00');
  await ben.button('Publish…').click();
  await expect(ben.dialog).toContainText('published by ana');
  await ben.dialog.getByRole('button', { name: /^Publish/ }).click();
  await expect(fiveYears(ana)).toHaveValue('102.00');

  for (const [person, typed, notional] of [
    [ana, 'Acme', '30m'],
    [ben, 'Only Ben’s', '40m'],
  ]) {
    await person.open('Ticket');
    await expect(person.field('Counterparty')).toHaveValue(typed);
    await person.open('Blotter');
    await person.field('Show').selectOption('all');
    await person.row('Acme').click();
    await person.button('Correct…').click();
    await person.button('Open in the ticket').click();
    await person.field('Notional').fill(notional);
    await person.button('Save correction…').click();
    await person.field('Reason').fill(`To ${notional}`);
    await expect(person.dialog).toContainText(`→ ${notional}`);
    for (const query of await person.dialog.getByRole('group', { name: 'Queries' }).getByRole('checkbox').all())
      await query.check();
  }
  await ana.button('Save').click();
  await expect(ana.row('Acme')).toContainText('30,000,000');
  await ben.button('Save').click();
  await expect(ben.dialog.getByRole('alert')).toContainText(/D1.*ana/);
  await expect(ben.field('Reason')).toHaveValue('To 40m');
  expect(await postgres.sql('SELECT count(*)::int FROM deal_versions', database.name)).toEqual([{ count: 2 }]);
  expect(await ben.page.evaluate(() => window.neverReloaded)).toBe(true);
});

test('a reader can select a deal, and is told why nothing can be done to it', async ({ seat }) => {
  const database = await newDesk();
  const trader = await seat(await database.login('trader', 'trade'));
  await book(trader, 'Acme');
  await trader.said('Booked deal D1');
  const reader = await seat(await database.login('reader', 'read'));
  await reader.open('Blotter');
  await reader.row('Acme').click();
  await expect(reader.button('Hedge')).toBeEnabled();
  for (const name of ['Restructure…', 'Novate…', 'Unwind…', 'Correct…'])
    await expect(reader.button(name)).toBeDisabled();
  await reader.page.keyboard.press('u');
  await expect(reader.page.getByRole('alert')).toContainText('may only read this desk');
  await reader.button('Confirmation…').click();
  await expect(reader.button('Save')).toBeDisabled();
  await expect(reader.button('Save PDF')).toBeEnabled();
});

test('the dialog moves every window to a shared desk and back, and keeps no password', async ({ seat }) => {
  const database = await newDesk();
  const address = await database.login('ana_pw', 'read');
  await postgres.sql(`ALTER ROLE ana_pw PASSWORD '${PASSWORD}'`);
  let ana = await seat(undefined);
  await ana.field('Counterparty').fill('Typed at home');
  await expect(ana.desk).toHaveCount(0);
  const { desk: home } = await ana.server.call('start');
  const second = await ana.page.context().newPage();
  await second.goto(`${ana.server.address}#blotter`);
  await second.getByLabel('Command line').waitFor();

  await command(ana.page, 'connect');
  async function tryWith(typed, password, field, error) {
    await ana.field('Address').fill(typed);
    await ana.field('Password').fill(password);
    await ana.button('Connect').click();
    if (field) await expect(ana.field(field)).toHaveAccessibleDescription(error);
  }
  await tryWith('desk.db', '', 'Address', /must read postgres:/);
  await tryWith(`${address}_not`, PASSWORD, 'Address', /does not exist/);
  await tryWith(address, 'wrong', 'Password', /refused the login/);
  await expectAccessible(ana.page);
  expect((await ana.server.call('start')).desk).toBe(home);
  await tryWith(address, PASSWORD);
  await expect(ana.desk).toContainText(/ana_pw\s*· read/);
  await expect(second.getByTestId('desk-badge')).toBeVisible();
  await expect(ana.field('Counterparty')).toHaveValue('');

  // What a window that has not reloaded yet would send.
  await expect(ana.server.call('saveSnapshot', { name: 'Late' }, home)).rejects.toThrow('moved to another desk');

  await expect(ana.button('Book…')).toBeDisabled();
  await ana.open('Market');
  await ana.open('Snapshots');
  await expect(ana.button('Save a snapshot')).toBeDisabled();
  await ana.open('Ticket');
  await ana.field('Counterparty').fill('Typed on the shared desk');
  await ana.page.keyboard.press(shortcut('Ctrl+S'));
  await expect(ana.page.getByRole('alert')).toContainText(`needs the role ${database.name}_trade`);
  await command(ana.page, 'this computer');
  await expect(ana.field('Counterparty')).toHaveValue('Typed at home');
  await expect(second.getByTestId('desk-badge')).toHaveCount(0);
  await command(ana.page, 'connect');
  await expect(ana.field('Address')).toHaveValue(address);
  await tryWith(address.replace('@', `:${encodeURIComponent(PASSWORD)}@`), '');
  await expect(ana.desk).toBeVisible();

  await ana.leave();
  ana = await seat(undefined, { home: ana.home });
  await expect(ana.field('Password')).toHaveAccessibleDescription(/wants a password/);
  await expect(ana.field('Address')).toHaveValue(address);
  await ana.field('Password').fill(PASSWORD);
  await ana.page.keyboard.press('Enter');
  await expect(ana.field('Counterparty')).toHaveValue('Typed on the shared desk');

  // Started while the server is away, it opens; the password is asked for when the server is back.
  await ana.leave();
  postgres.stop('fast');
  ana = await seat(undefined, { home: ana.home });
  await ana.field('Notional').fill('7m');
  await ana.open('Blotter');
  postgres.start();
  await ana.button('Log in…').click();
  await ana.field('Password').fill(PASSWORD);
  await ana.button('Connect').click();
  await expect(ana.field('Show')).toBeVisible();
  await expect(ana.page.getByTestId('connection')).toHaveCount(0);
  await ana.open('Ticket');
  await expect(ana.field('Notional')).toHaveValue('7m');

  // A window's last autosave goes to the desk that it was on.
  await ana.page.close();
  const { desk: shared } = await ana.server.call('start');
  await ana.server.call('connectDesk', null);
  await ana.server.call('remember', { key: 'view:loans', value: 'late' }, shared);
  expect(await ana.server.call('recall', { key: 'view:loans' })).toBeNull();
  await ana.server.call('connectDesk', { address, password: PASSWORD });
  expect(await ana.server.call('recall', { key: 'view:loans' })).toBe('late');

  const files = readdirSync(ana.home.folder, { recursive: true, withFileTypes: true }).filter((one) => one.isFile());
  const holding = (text) => files.filter(({ parentPath, name }) => readFileSync(join(parentPath, name)).includes(text));
  expect(holding(address).map(({ name }) => name)).toContain('shared-desk.json');
  expect(holding('h0rse')).toEqual([]);
});

test('a server that stops, goes silent or dies in a save loses nothing, and the screens recover', async ({ seat }) => {
  const database = await newDesk();
  const ana = await seat(await database.login('ana', 'trade'));
  const [lost, doubt] = [ana.page.getByTestId('connection'), ana.page.getByTestId('doubt')];
  await ana.field('Counterparty').fill('Acme');
  await ana.button('Book…').click();
  await ana.field('Book').fill('Typed book');
  await expect(ana.dialog).toContainText('Traded on');
  postgres.stop('fast');
  await expect(lost).toContainText(/Not connected since.*Blotters, risk and limits are as they stood then/s);
  await ana.button('Book').click();
  await expect(ana.dialog).toContainText('cannot be reached');
  postgres.start();
  await expect(lost).toHaveCount(0);
  await ana.button('Book').click();
  await ana.said('Booked deal D1 in Typed book');

  // Its processes are frozen, so nothing is refused and nothing is answered.
  const before = await ana.number('Mid');
  const backends = await postgres.sql(`SELECT pid FROM pg_stat_activity WHERE usename = 'ana'`);
  const pids = [
    parseInt(readFileSync(join(postgres.data, 'postmaster.pid'), 'utf8')),
    ...backends.map(({ pid }) => pid),
  ];
  pids.forEach((pid) => process.kill(pid, 'SIGSTOP'));
  try {
    await ana.field('Notional').fill('50m');
    await expect.poll(() => ana.number('Mid')).toBeCloseTo(2 * before, -1);
    await expect(ana.desk).toContainText('Not connected');
    await markVol(ana, '140');
    await ana.open('Ticket');
    await expect.poll(() => ana.number('Mid')).toBeGreaterThan(2 * before + 100);
    await ana.open('Blotter');
    await expect(ana.page.getByRole('main')).toContainText('cannot be reached');
  } finally {
    pids.forEach((pid) => process.kill(pid, 'SIGCONT'));
  }
  await ana.field('Show').selectOption('all');
  await expect(ana.row('Acme')).toBeVisible();

  // A commit that waits for a standby that never comes is on the disk, but not answered.
  await ana.open('Ticket');
  await postgres.sql(`ALTER SYSTEM SET synchronous_standby_names = 'absent'`);
  await postgres.sql('SELECT pg_reload_conf()');
  await ana.field('Counterparty').fill('In doubt');
  await ana.button('Book…').click();
  await ana.dialog.getByLabel(/arbitrage/).check();
  await ana.button('Book').click();
  await expect.poll(() => postgres.sql(`SELECT FROM pg_stat_activity WHERE wait_event = 'SyncRep'`)).toHaveLength(1);
  await postgres.sql('ALTER SYSTEM RESET synchronous_standby_names');
  postgres.stop();
  await expect(doubt).toContainText(/D2.*may or may not/);
  postgres.start();
  await ana.said('Booked deal D2');
  await expect(ana.dialog).toHaveCount(0);
  await expect(doubt).toHaveCount(0);
  await ana.open('Blotter');
  await expect(ana.row('In doubt')).toContainText('D2');
});
