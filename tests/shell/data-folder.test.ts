import { existsSync, globSync, readFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { dataFolder } from '../../electron/runtime/locate-desk';
import { serve } from '../support/scratch';

const REAL_PLATFORM = process.platform;
const imitate = (value) => Object.defineProperty(process, 'platform', { value });

afterEach(() => {
  imitate(REAL_PLATFORM);
  vi.unstubAllEnvs();
});

test.each([
  ['win32', join('roaming', 'Caplet Desk')],
  ['darwin', join(homedir(), 'Library', 'Application Support', 'Caplet Desk')],
  ['linux', join('config', 'Caplet Desk')],
])('on %s a test’s data folder is a temporary one, and a user’s is the system’s', (platform, usual) => {
  const temporary = join(tmpdir(), 'caplet-test-');
  vi.stubEnv('APPDATA', 'roaming');
  vi.stubEnv('XDG_CONFIG_HOME', 'config');
  imitate(platform);
  expect(dataFolder().slice(0, temporary.length)).toBe(temporary);
  vi.stubEnv('CAPLET_DATA', '');
  expect(dataFolder()).toBe(usual);
});

test('a command that a test starts with no database named uses that folder too', async () => {
  const server = await serve(undefined);
  await server.call('start').finally(() => server.stop());
  expect(existsSync(join(dataFolder(), 'desk.db'))).toBe(true);
});

test('no test moves the data folder by a variable that only one system reads', () => {
  const others = globSync('tests/**/*.{ts,js}').filter((file) => !file.endsWith('data-folder.test.ts'));
  expect(others.filter((file) => /XDG_CONFIG_HOME|APPDATA['"]?\s*[:=]/.test(readFileSync(file, 'utf8')))).toEqual([]);
});
