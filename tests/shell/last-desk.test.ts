// Which desk a host opens when none is named. No server is needed: the remembered address cannot even be read.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { lastDesk, rememberDesk } from '../../electron/runtime/last-desk';
import { locateDesk } from '../../electron/runtime/locate-desk';
import { startService } from '../../electron/runtime/service';
import { scratch } from '../support/scratch';

async function hostAfterSharing(db?: string) {
  vi.stubEnv('CAPLET_DB', '');
  const { folder } = scratch();
  const address = `postgres://ana@127.0.0.1:5432/rates?sslrootcert=${encodeURIComponent(join(folder, 'gone.crt'))}`;
  rememberDesk(folder, address);
  const service = await startService({ db, folder, worker: resolve('out/main/worker.js') });
  onTestFinished(() => service.close().finally(() => vi.unstubAllEnvs()));
  return { folder, address, call: (method, input = null, desk = undefined) => service.call({ method, input, desk }) };
}

test('a remembered desk that will not open says why, and the file takes its place only when asked to', async () => {
  const { folder, address, call } = await hostAfterSharing();
  expect((await call('start')).error.message).toContain('certificate');
  expect((await call('saveSnapshot', { name: 'Astray' })).ok).toBe(false);
  expect(existsSync(join(folder, 'desk.db'))).toBe(false);
  expect((await call('whichDesk')).value).toEqual({ shared: true, address });
  expect(locateDesk(undefined, undefined, folder)).toEqual({ path: join(folder, 'desk.db') });

  await call('connectDesk');
  expect((await call('snapshots')).value).toEqual([]);
  expect(lastDesk(folder)).toEqual({ address, inUse: false });
});

test('a desk that is named comes before the remembered one, and a page cannot name a file', async () => {
  const { address, call } = await hostAfterSharing(scratch().db);
  expect((await call('whichDesk')).value).toEqual({ shared: false, address });
  const other = scratch().db;
  expect((await call('connectDesk', { address: other, password: '' })).error.field).toBe('address');
  expect(existsSync(other)).toBe(false);
  expect((await call('saveSnapshot', { name: 'Astray' }, 'another')).error.field).toBe('desk');
  expect((await call('snapshots')).value).toEqual([]);
});
