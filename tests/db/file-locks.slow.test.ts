// Windows' refusal to rename a file that another program has open, imitated at the file system's functions.
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { callbackify } from 'node:util';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { createEmpty } from '../../db/open';
import { restoreDatabase } from '../../db/restore';
import { writeInDoubtCommit } from '../../db/shared/in-doubt';
import { replaceFile, writeWhole } from '../../db/whole-file';
import { describeFailure } from '../../electron/desk/shared/failure';
import { rememberDesk } from '../../electron/runtime/last-desk';
import { scratch } from '../support/scratch';

/** For each function, the code that it fails with, how many more times, and on which paths. */
const faults = vi.hoisted(() => new Map());

vi.mock('node:fs', async (original) => {
  const fs = await original<typeof import('node:fs')>();
  const failing = (name) => {
    const real = fs[name];
    return (...given) => {
      const fault = faults.get(name);
      if (fault && (fault.on ?? /./).test(given[0]) && fault.times-- > 0)
        throw Object.assign(new Error(`${fault.code}: ${name}`), { code: fault.code, path: given[0] });
      return real(...given);
    };
  };
  return { ...fs, ...Object.fromEntries(['renameSync', 'openSync', 'rmSync'].map((name) => [name, failing(name)])) };
});

// write-file-atomic requires the module itself, which the mock above does not reach.
const realFs = createRequire(import.meta.url)('node:fs');
beforeEach(() => {
  vi.spyOn(realFs, 'renameSync').mockImplementation(renameSync);
  vi.spyOn(realFs, 'rename').mockImplementation(callbackify(async (from, to) => renameSync(from, to)));
  return () => void vi.restoreAllMocks();
});

afterEach(() => faults.clear());

const ADDRESS = 'postgres://ana@127.0.0.1/rates';

describe.each([
  ['book.xlsx', (path) => writeWhole(path, () => [ADDRESS])],
  ['backup.db', (path) => replaceFile(path, (draft) => writeFile(draft, ADDRESS))],
  ['shared-desk.json', (path) => rememberDesk(join(path, '..'), ADDRESS)],
  ['doubt.json', (path) => writeInDoubtCommit(path, { what: ADDRESS })],
])('replacing %s', (name, write) => {
  async function replace() {
    const { folder, file } = scratch();
    const path = file(name, 'before');
    const failure = await (async () => write(path))().then(() => undefined, describeFailure);
    expect(readdirSync(folder)).toEqual([name]);
    return { path, failure, held: readFileSync(path, 'utf8') };
  }

  test.each(['EPERM', 'EACCES', 'EBUSY'])('outlasts a short lock that gives %s', async (code) => {
    faults.set('renameSync', { code, times: 3 });
    expect(await replace()).toMatchObject({ failure: undefined, held: expect.stringContaining(ADDRESS) });
  });

  test('says that another program has it open, and leaves no temporary file', async () => {
    faults.set('renameSync', { code: 'EPERM', times: Infinity });
    faults.set('openSync', { code: 'EBUSY', times: Infinity });
    faults.set('rmSync', { code: 'EBUSY', times: 2 });
    const { path, failure, held } = await replace();
    expect([failure.problem, held]).toEqual(['busy', 'before']);
    expect(failure.message).toContain(`${path}: Another program, such as Excel`);
  });

  test('says read-only where the permission is missing', async () => {
    faults.set('renameSync', { code: 'EPERM', times: Infinity });
    faults.set('openSync', { code: 'EPERM', times: Infinity });
    expect(await replace()).toMatchObject({ failure: { problem: 'read-only' }, held: 'before' });
  });

  test('does not retry a full disk', async () => {
    faults.set('renameSync', { code: 'ENOSPC', times: 1 });
    expect(await replace()).toMatchObject({ failure: { problem: 'full' }, held: 'before' });
  });
});

test('a new database that cannot take the place of an empty file leaves no draft', () => {
  const { folder, file } = scratch();
  faults.set('renameSync', { code: 'EPERM', times: Infinity });
  expect(() => createEmpty(file('desk.db', ''))).toThrow('Another program');
  expect(readdirSync(folder)).toEqual(['desk.db']);
});

test.each([/desk\.db$/, /restoring$/])(
  'a restore that cannot rename %s leaves the corrupt file in place',
  async (on) => {
    const { folder, file } = scratch();
    const backup = scratch().file('backup.db', readFileSync('tests/fixtures/format-5.db'));
    const path = file('desk.db', readFileSync(backup).subarray(0, 6000));
    faults.set('renameSync', { code: 'EPERM', times: Infinity, on });
    await expect(restoreDatabase(path, backup, new Date())).rejects.toMatchObject({ problem: 'busy' });
    expect([readdirSync(folder), readFileSync(path).length]).toEqual([['desk.db'], 6000]);
    faults.set('renameSync', { code: 'EPERM', times: 2, on });
    expect(await restoreDatabase(path, backup, new Date())).toContain('corrupt-');
  },
);
