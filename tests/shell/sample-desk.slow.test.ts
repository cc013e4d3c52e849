// The way to the sample desk and back, and what keeps it apart from the user's own.
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { localDate } from '../../core/dates/local';
import { lastDesk, rememberDesk } from '../../electron/runtime/last-desk';
import { removeOldSamples, samplePath } from '../../electron/runtime/sample-location';
import { startService } from '../../electron/runtime/service';
import { actionsOn } from '../support/desk';
import { scratch } from '../support/scratch';

async function host(options) {
  const service = await startService({ ...options, worker: resolve('out/main/worker.js') });
  onTestFinished(() => service.close());
  return { service, ...actionsOn((method, input) => service.call({ method, input })) };
}

test('nothing done on the sample reaches the user’s desk or its backups', async () => {
  const { folder, db, file } = scratch();
  const { service, call, bookTicket } = await host({ db, folder });
  await bookTicket();
  const own = await call('start');
  const backups = readdirSync(`${db}.backups`);

  await call('useSampleDesk', true);
  const sample = await call('start');
  expect([own.sample, sample.sample]).toEqual([false, true]);
  await bookTicket(undefined, 'Tried out');
  const refusal = 'The sample desk has no backups or linked files';
  await expect(call('backUp')).rejects.toThrow(refusal);
  await expect(call('restore', { name: backups[0] })).rejects.toThrow(refusal);
  expect((await service.linkFile(file('curve.csv', '1Y,3'), {})).error.message).toContain(refusal);
  expect((await service.setExcelLink(join(folder, 'values.xlsx'))).error.message).toContain(refusal);
  await expect(call('fillSample')).rejects.toThrow('There is no method');
  expect((await service.call({ method: 'mark', input: null, desk: own.desk })).error.field).toBe('desk');
  expect(existsSync(`${service.desk.path}.backups`)).toBe(false);

  await call('useSampleDesk', false);
  expect((await service.call({ method: 'mark', input: null, desk: sample.desk })).error.field).toBe('desk');
  expect(await call('start')).toEqual(own);
  expect(readdirSync(`${db}.backups`)).toEqual(backups);

  await call('useSampleDesk', true);
  expect((await call('books')).map(({ name }) => name)).toContain('Tried out');
}, 120_000);

test('starting on the sample opens no other desk, and a later day has a sample of its own', async () => {
  vi.stubEnv('CAPLET_DB', '');
  onTestFinished(() => vi.unstubAllEnvs());
  const { folder } = scratch();
  // It cannot be read, so no connection is ever tried.
  const address = `postgres://ana@127.0.0.1:5432/rates?sslrootcert=${encodeURIComponent(join(folder, 'gone.crt'))}`;
  rememberDesk(folder, address);
  const { service, call } = await host({ folder, sample: true });
  const path = samplePath(folder, localDate(new Date()));
  expect(service.desk.path).toBe(path);
  expect(await call('whichDesk')).toEqual({ shared: false, address });

  await call('useSampleDesk', false);
  await expect(call('start')).rejects.toThrow('certificate');
  expect(lastDesk(folder)).toEqual({ address, inUse: true });
  expect(existsSync(join(folder, 'desk.db'))).toBe(false);

  await service.close();
  const inDays = (days) => localDate(new Date(Date.now() + days * 86_400_000));
  expect(samplePath(folder, inDays(2))).not.toBe(path);
  removeOldSamples(folder, inDays(2));
  expect(existsSync(path)).toBe(true);
  removeOldSamples(folder, inDays(9));
  expect(existsSync(dirname(path))).toBe(false);
}, 120_000);
