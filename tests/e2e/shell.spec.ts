// The built main and preload bundles, under a stand-in for Electron, with Chromium as the window.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { SOURCE_NAMES } from '../../electron/desk/public/sources';
import { localDate } from '../../core/dates/local';
import { startMirror } from '../support/mirror';
import { hasPostgres, startPostgres } from '../support/postgres';
import { scratch } from '../support/scratch';
import { controls } from './fixtures';
import { showWindow } from './stand-in-window';

const STAND_IN = pathToFileURL(resolve('tests/e2e/electron-stand-in.js')).href;
const place = scratch();
let app, seen, window;

const fromPage = (frame = { url: window.url, parent: null }) => ({ sender: window.webContents, senderFrame: frame });

test.describe.configure({ mode: 'serial' });

test.beforeAll(async () => {
  process.env.CAPLET_DB = place.db;
  process.env.STAND_IN_PROFILE = place.folder;
  process.env.CAPLET_DATA = place.folder;
  registerHooks({
    resolve: (specifier, context, next) =>
      specifier === 'electron' ? { url: STAND_IN, format: 'module', shortCircuit: true } : next(specifier, context),
  });
  ({ app, seen } = await import(STAND_IN));
  const loaded = once(app, 'loaded');
  await import(pathToFileURL(resolve('out/main/index.js')).href);
  [window] = await loaded;
});

test.afterAll(async () => {
  const exited = once(app, 'exited');
  app.quit();
  expect(await exited).toEqual([0]);
});

async function show(page, shown = window) {
  const applied = await showWindow(page, seen, shown);
  const click = (label) =>
    seen.menu
      .flatMap(({ submenu }) => submenu ?? [])
      .find((item) => item.label === label)
      .click();
  return { ...controls(page), ...applied, click };
}

test('a quote goes over IPC from the menu to the blotter', async ({ page }) => {
  const ui = await show(page);
  await ui.field('Counterparty').fill('Over IPC');
  ui.click('Save quote');
  await ui.said('Saved as quote Q1');
  ui.click('Blotter');
  await expect(ui.row('Over IPC')).toBeVisible();
  expect(await page.evaluate(() => Object.keys(window.caplet))).toEqual([
    'call',
    'cancel',
    'listen',
    'openFile',
    'saveFile',
    'saveBackup',
    'restoreBackup',
    'linkFile',
    'chooseExcelLink',
    'openWindow',
    'reload',
    'setProxyLogin',
    'region',
  ]);
});

test('numbers follow the system’s region, though the language is English', async ({ page }) => {
  const ui = await show(page);
  await ui.open('Ticket');
  expect(await page.evaluate(() => navigator.language)).toMatch(/^en-/);
  await expect(ui.figure('Mid')).toHaveText(/^\d{1,3}(\.\d{3})+$/);
});

test('the window is locked down', async () => {
  expect(window.options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect([window.url, seen.enableSandbox, seen.permissionCheck(), window.openHandler()]).toEqual([
    'app://desk/',
    true,
    false,
    { action: 'deny' },
  ]);
  expect(await new Promise((decide) => seen.permissionRequest({}, 'media', decide))).toBe(false);
  let stopped = 0;
  for (const name of ['will-navigate', 'will-frame-navigate', 'will-attach-webview'])
    window.webContents.emit(name, { preventDefault: () => stopped++ });
  expect(stopped).toBe(3);
  expect((await seen.serve(new Request('app://desk/assets/..%2F..%2Fmain%2Findex.js'))).status).toBe(404);
  expect(seen.menu.map(({ role }) => role)).toContain('editMenu');
});

test('the page cannot leave, reload itself, open a window or gain a permission, and can still copy', async ({
  page,
}) => {
  const ui = await show(page);
  await ui.open('Ticket');
  await page.evaluate(() => (globalThis.stayed = true));
  const attempts = [
    () => location.assign('https://elsewhere.test/'),
    () => location.assign('/?again'),
    () => location.reload(),
    () => void open('https://elsewhere.test/popup'),
  ];
  for (const [n, attempt] of attempts.entries()) {
    await page.evaluate(attempt);
    await expect.poll(() => ui.refused.length).toBe(n + 1);
  }
  expect(ui.refused).toEqual([
    'https://elsewhere.test/',
    'app://desk/?again',
    'app://desk/',
    'https://elsewhere.test/popup',
  ]);
  expect([await page.evaluate(() => globalThis.stayed), page.context().pages().length]).toEqual([true, 1]);
  const states = await page.evaluate(() =>
    Promise.all(
      ['clipboard-read', 'geolocation', 'camera'].map(
        async (name) => (await navigator.permissions.query({ name })).state,
      ),
    ),
  );
  expect(states).toEqual(['denied', 'denied', 'denied']);

  await ui.number('Mid');
  await page.locator('#copy-quote').click();
  await ui.field('Counterparty').fill('');
  await page.keyboard.press('ControlOrMeta+V');
  await expect(ui.field('Counterparty')).toHaveValue(/SOFR/);
  await ui.field('Counterparty').fill('');
});

test('the page’s Alt keys never reach the menu, and the menu’s own do', async ({ page }) => {
  test.skip(process.platform === 'darwin', 'a Mac’s menu has no mnemonics');
  const ui = await show(page);
  await ui.number('Mid');
  await page.keyboard.press('Alt+V');
  await page.keyboard.press('Alt+F');
  await expect.poll(() => ui.reached).toEqual(['File']);

  // A quick typist lets go of Alt before the letter.
  const theme = await page.locator('html').getAttribute('data-theme');
  for (const key of ['Alt', 't']) await page.keyboard.down(key);
  for (const key of ['Alt', 't']) await page.keyboard.up(key);
  await expect(page.locator('html')).not.toHaveAttribute('data-theme', theme);
  await page.keyboard.press('Alt+I');
  await page.keyboard.press('Alt');
  await expect.poll(() => ui.reached).toEqual(['File', 'View', 'the menu bar']);
});

test('IPC answers only the top frame of our own page, and checks its arguments', async () => {
  for (const handler of seen.handlers.values()) {
    for (const frame of [{ url: 'https://example.test/', parent: null }, { url: window.url, parent: {} }, null]) {
      expect(await handler(fromPage(frame), { method: 'quotes', input: null })).toMatchObject({
        ok: false,
        error: { message: expect.stringContaining('only its own page') },
      });
    }
  }
  expect(await seen.handlers.get('file:save')(fromPage(), { path: place.db })).toMatchObject({ ok: false });
});

test('a file is written only where the dialog says', async () => {
  const chosen = place.file('chosen.csv', '');
  seen.answers.push(chosen);
  expect(
    await seen.handlers.get('file:save')(fromPage(), { name: '../../elsewhere.csv', base64: btoa('a,b') }),
  ).toEqual({ ok: true, value: 'chosen.csv' });
  expect([seen.dialogs.at(-1).defaultPath, readFileSync(chosen, 'utf8')]).toEqual([
    join('/documents', 'elsewhere.csv'),
    'a,b',
  ]);
});

test('the Excel link writes where the dialog says, and a page can name no path', async () => {
  const ask = (channel, argument) => seen.handlers.get(channel)(fromPage(), argument);
  const path = join(place.folder, 'link.csv');
  expect(await ask('desk:call', { method: 'setExcelLink', input: { path } })).toMatchObject({ ok: false });
  expect(await ask('file:excel-link', path)).toMatchObject({ ok: false });
  seen.answers.push(path);
  expect((await ask('file:excel-link', 'csv')).value).toContain('link.csv is written');
  expect(readFileSync(path, 'utf8')).toContain('Status,Status,OK');
  expect(await ask('desk:call', { method: 'removeExcelLink', input: null })).toMatchObject({ ok: true });
});

test('a backup is saved and restored by the paths that dialogs give', async () => {
  const ask = (channel, argument) => seen.handlers.get(channel)(fromPage(), argument);
  const copy = join(place.folder, 'copy.db');
  const { value: name } = await ask('desk:call', { method: 'backUp', input: null });
  seen.answers.push(place.db, copy, copy);
  expect((await ask('backup:save', name)).error.message).toContain('may be in use');
  expect(await ask('backup:save', name)).toEqual({ ok: true, value: 'copy.db' });
  expect(await ask('backup:restore')).toEqual({ ok: true, value: { kept: expect.stringContaining('before-restore') } });
  expect(seen.dialogs.at(-1)).toMatchObject({
    defaultPath: `${place.db}.backups`,
    filters: [{ extensions: ['db'] }, {}],
  });
  expect(await ask('desk:call', { method: 'restore', input: { chosen: copy } })).toMatchObject({ ok: false });
});

test('a proxy’s password is asked for, tried once if wrong, given to no other proxy, and written nowhere', async ({
  page,
}) => {
  const mirror = await startMirror(localDate(new Date()));
  const mirrors = Object.fromEntries(SOURCE_NAMES.map((name) => [name, mirror.address]));
  const input = { daily: false, euribor: false, mirrors };
  await seen.handlers.get('desk:call')(fromPage(), { method: 'setPublicSettings', input });
  seen.proxy = { host: 'proxy.test', port: 3128, login: 'ana:c0rrect-horse', given: [] };
  const ui = await show(page);
  const dialog = page.getByRole('dialog');
  await ui.field('Command line').waitFor();
  ui.click('Get Public Market…');
  await ui.button('Check sources').click();

  await expect(ui.field('Proxy user name')).toBeFocused();
  await ui.field('Proxy user name').fill('ana');
  await ui.field('Proxy password').fill('wr0ng-horse');
  await page.keyboard.press('Enter');
  await expect(dialog).toContainText('the proxy proxy.test:3128 refused the user name and password');
  expect([seen.proxy.given, mirror.asked]).toEqual([['ana:wr0ng-horse'], []]);
  await expect(ui.field('Proxy password')).toBeFocused();

  await page.keyboard.type('c0rrect-horse');
  await ui.button('Log in and try again').click();
  await expect(dialog).toContainText('USD-SOFR is published to');
  await expect(ui.field('Proxy password')).toHaveCount(0);

  seen.proxy = { ...seen.proxy, host: 'other.test', passed: false, given: [] };
  await ui.button('Get public market').click();
  await expect(dialog).toContainText('The proxy other.test:3128 wants');
  expect(seen.proxy.given).toEqual([]);

  const files = readdirSync(place.folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const holding = (text) => files.filter(({ parentPath, name }) => readFileSync(join(parentPath, name)).includes(text));
  expect(holding('other.test:3128')).not.toEqual([]);
  expect(holding('-horse')).toEqual([]);
  seen.proxy = undefined;
  mirror.close();
});

test('a second launch brings the window forward, a crashed page reloads, and the window’s place is kept', async () => {
  app.emit('second-instance', {}, []);
  await expect.poll(() => window.done).toContain('focus');
  window.webContents.emit('render-process-gone', {}, { reason: 'crashed' });
  expect(window.done).toEqual(['show', 'restore', 'focus', 'reload']);
  window.emit('close');
  await expect
    .poll(
      async () =>
        (await seen.handlers.get('desk:call')(fromPage(), { method: 'recall', input: { key: 'window' } })).value,
    )
    .not.toBeNull();
  seen.windows.length = 0;
  const loaded = once(app, 'loaded');
  app.emit('activate');
  [window] = await loaded;
  expect(window.options).toMatchObject({ x: 40, y: 50, width: 1500, height: 900 });
});

test('a screen gets one window of its own, locked down like the first', async () => {
  const open = (screen) => seen.handlers.get('window:open')(fromPage(), screen);
  await Promise.all([open('hedge'), open('hedge')]);
  expect(seen.windows.map(({ url }) => url)).toEqual(['app://desk/', 'app://desk/#hedge']);
  const [, own] = seen.windows;
  expect(own.options.webPreferences).toEqual(window.options.webPreferences);
  const itsCall = { sender: own.webContents, senderFrame: { url: own.url, parent: null } };
  expect(await seen.handlers.get('desk:call')(itsCall, { method: 'books', input: null })).toMatchObject({ ok: true });
  expect(await open('../other')).toMatchObject({ ok: false });
});

test('the File menu connects to a shared desk, and a backup chosen for the old desk is not restored on it', async ({
  page,
  browser,
}) => {
  test.skip(!hasPostgres, 'PostgreSQL is not installed');
  const postgres = await startPostgres();
  try {
    const { owner } = await postgres.newDatabase();
    const { desk } = (await seen.handlers.get('desk:call')(fromPage(), { method: 'start', input: null })).value;
    const ui = await show(page);
    const ownPage = await (await browser.newContext()).newPage();
    const own = await show(ownPage, seen.windows[1]);
    await Promise.all([ui, own].map(({ field }) => field('Command line').waitFor()));
    ui.click('Connect to a shared desk…');
    await ui.field('Address').fill(owner.replace('@', ':secret@'));
    await ui.button('Connect').click();
    await expect(page.getByTestId('desk-badge')).toContainText(/owner\s*· manage/);
    await expect(ownPage.getByTestId('desk-badge')).toContainText(/owner\s*· manage/);
    await expect(ownPage.getByRole('tab', { name: 'Hedge', exact: true })).toHaveAttribute('aria-selected', 'true');
    expect(window.options.title).toBe(`Caplet Desk – ${owner}`);

    seen.answers.push(resolve('tests/fixtures/format-5.db'));
    expect((await seen.handlers.get('backup:restore')(fromPage(), desk)).error.message).toContain('another desk');
    ui.click('Use this computer’s desk');
    await expect.poll(() => window.options.title).toContain(place.db);
    await expect(page.getByTestId('desk-badge')).toHaveCount(0);
    await ui.open('Blotter');
    await ui.field('Show').selectOption('Quotes');
    await expect(ui.row('Over IPC')).toBeVisible();
    expect([...ui.refused, ...own.refused]).toEqual([]);
    await ownPage.context().close();
  } finally {
    postgres.stop();
  }
});
