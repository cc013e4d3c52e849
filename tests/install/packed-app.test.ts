// Packs the desktop app around an empty stand-in for Electron's binary, which needs no network.
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { extractFile, listPackage } from '@electron/asar';
import { build, Platform } from 'electron-builder';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { openDesk } from '../../electron/runtime/open-desk';
import { FORM, testDesk } from '../support/desk';
import { hasPostgres, SERVER_THREAD, startPostgres } from '../support/postgres';
import { EN } from '../support/pricing';
import { scratch } from '../support/scratch';

const { folder, file } = scratch();
let archive, files;

beforeAll(async () => {
  mkdirSync(join(folder, 'dist'));
  file('dist/electron', '');
  // Fuses cannot be set on an empty file.
  const settings = readFileSync('electron-builder.yml', 'utf8')
    .replace(/^electronFuses:\n( {2}.*\n)+/m, '')
    .replace('output: release', `output: ${join(folder, 'release')}`);
  await build({
    targets: Platform.LINUX.createTarget('dir'),
    config: file('settings.yml', `${settings}electronDist: ${join(folder, 'dist')}\n`),
    publish: 'never',
  });
  const unpacked = readdirSync(join(folder, 'release')).find((name) => name.endsWith('-unpacked'));
  archive = join(folder, 'release', unpacked, 'resources', 'app.asar');
  files = listPackage(archive, { isPack: false }).map((path) => path.slice(1));
});

const textOf = (path) => extractFile(archive, path).toString();

/** A library’s comments may import types. */
const codeOf = (name) => textOf(`out/main/${name}`).replace(/^\s*\/\*\*.*\*\/$/gm, '');

test('it holds the bundles that the window and the worker import, and no others', () => {
  const reached = new Set(['index.js', 'worker.js', 'revalue-worker.js', 'server-thread.js']);
  for (const name of reached)
    for (const [, imported] of codeOf(name).matchAll(/(?:from|import)\s*\(?"\.\/([\w.-]+\.js)"/g))
      reached.add(imported);
  expect(files.filter((path) => path.startsWith('out/main/')).sort()).toEqual(
    [...reached].map((name) => `out/main/${name}`).sort(),
  );
  expect(JSON.parse(textOf('package.json')).main).toBe('out/main/index.js');
});

test('it holds the page with its fonts, and the preload', () => {
  const style = files.find((path) => /^out\/renderer\/.*\.css$/.test(path));
  const named = [
    ...`${textOf('out/renderer/index.html')}${textOf(style)}`.matchAll(/[\w-]+\.(?:woff2|js|css|svg)\b/g),
  ].map(([name]) => `out/renderer/assets/${name}`);
  expect(named.filter((path) => path.endsWith('.woff2')).length).toBeGreaterThan(0);
  expect(files).toEqual(expect.arrayContaining([...named, 'out/preload/index.cjs']));
});

test('it holds one SQLite binary, and no sources, tests, build tools or second Node', () => {
  expect(files.filter((path) => path.endsWith('.node'))).toEqual([
    `node_modules/better-sqlite3/prebuilds/linux-${process.arch}.node`,
  ]);
  expect(files.filter((path) => !path.includes('/')).sort()).toEqual(['node_modules', 'out', 'package.json']);
  expect(
    files.filter((path) => /\.(ts|map|c|cpp)$|^node_modules\/(node|electron|vite|svelte|typescript)(\/|$)/.test(path)),
  ).toEqual([]);
});

test('it has the notices where a person can read them, for every package that it carries, and not the library', () => {
  const notices = readFileSync(join(dirname(archive), 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  const carried = files.flatMap((path) => path.match(/node_modules\/((?:@[^/]+\/)?[^/]+)\/package\.json$/)?.[1] ?? []);
  expect(carried).toContain('pdfmake');
  expect([...carried, 'svelte', 'Roboto', 'pg', 'kysely'].filter((name) => !notices.includes(`=\n${name} `))).toEqual(
    [],
  );
  expect(files.filter((path) => path.startsWith('out/library'))).toEqual([]);
});

test('its worker, away from the checkout, reads the database and prints a PDF', async () => {
  const { db } = await testDesk();
  const script = join(`${archive}.unpacked`, 'out/main/worker.js');
  expect(existsSync(join(`${archive}.unpacked`, 'package.json'))).toBe(true);
  const worker = new Worker(script, { workerData: { path: db, user: 'test' }, execArgv: [], env: {} });
  worker.postMessage({
    method: 'termSheet',
    input: { of: { form: FORM, locale: EN }, firm: '' },
    cancelled: new Int32Array(1),
  });
  const [{ reply }] = await once(worker, 'message');
  await worker.terminate();
  expect(reply.error).toBeUndefined();
  expect(atob(reply.value.base64)).toMatch(/^%PDF[^]*Roboto/);
});

test.skipIf(!hasPostgres)('its worker reads a shared desk', async () => {
  const server = await startPostgres();
  onTestFinished(() => server.stop());
  const desk = await openDesk({ db: (await server.newDatabase()).owner, folder, script: SERVER_THREAD });
  desk.store.transaction(() => desk.store.books.ensure('Shared'));
  desk.close();
  const workerData = { path: desk.path, address: desk.address, user: desk.user };
  const worker = new Worker(join(`${archive}.unpacked`, 'out/main/worker.js'), { workerData, execArgv: [], env: {} });
  worker.postMessage({ method: 'books', input: null, cancelled: new Int32Array(1) });
  const [{ reply }] = await once(worker, 'message');
  await worker.terminate();
  expect(reply).toMatchObject({ value: [{ name: 'Shared' }] });
});
