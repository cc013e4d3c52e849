import { resolve } from 'node:path';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { readJson } from '../../core/formats/text/json-file';
import { workerLane } from '../../electron/runtime/lane';
import { startService } from '../../electron/runtime/service';
import { FORM } from '../support/desk';
import { EN } from '../support/pricing';
import { scratch } from '../support/scratch';
import { SLOW_TICKET } from '../support/slow-ticket';

const BUILT = resolve('out/main/worker.js');
const ticket = (form, job?) => ({ method: 'priceTicket', input: { form, locale: EN }, job });
const autosave = (value) => ({ method: 'remember', input: { key: 'view', value }, job: 'autosave' });
const RECALL = { method: 'recall', input: { key: 'view' } };
const DEEP = `${'['.repeat(5000)}${']'.repeat(5000)}`;

async function started(db = scratch().db, worker = BUILT) {
  const service = await startService({ db, worker });
  onTestFinished(() => service.close());
  return service;
}

const stillPending = async (reply) => (await Promise.race([reply, Promise.resolve('pending')])) === 'pending';

test('slow tickets hold up nothing, and each gives way to a newer keystroke', async () => {
  const service = await started();
  const plain = await service.call(ticket(FORM));
  // More than there are workers: one that was not ended would keep its place.
  for (let n = 0; n < 7; n++) {
    const slow = service.call(ticket(SLOW_TICKET, 'ticket'));
    expect(await service.call(ticket(FORM))).toEqual(plain);
    expect((await service.call(autosave(n))).ok).toBe(true);
    expect(await stillPending(slow)).toBe(true);
    expect(await service.call(ticket(FORM, 'ticket'))).toEqual(plain);
    expect((await slow).error.kind).toBe('cancelled');
  }
}, 60_000);

test('while another writer holds the lock the ticket is priced, and the latest autosave is kept', async () => {
  const { db } = scratch();
  const service = await started(db);
  await service.call(autosave('first'));
  const importer = new Database(db).exec('BEGIN IMMEDIATE');
  const saves = ['waiting', 'outdated', 'latest'].map((value) => service.call(autosave(value)));
  expect((await service.call(ticket(FORM))).ok).toBe(true);
  expect((await saves[1]).error.kind).toBe('cancelled');
  expect([await stillPending(saves[0]), await stillPending(saves[2])]).toEqual([true, true]);
  importer.exec('COMMIT').close();
  expect([(await saves[0]).ok, (await service.call(RECALL)).value]).toEqual([true, 'latest']);
});

test('closing finishes the saves that were asked for, and does not wait for a slow ticket', async () => {
  const { db } = scratch();
  const service = await started(db);
  const slow = service.call(ticket(SLOW_TICKET));
  const saved = service.call(autosave('last word'));
  await service.close();
  expect([(await slow).ok, (await saved).ok]).toEqual([false, true]);
  expect((await (await started(db)).call(RECALL)).value).toBe('last word');
});

test('input nested 5,000 deep is refused in a call, a file and a cell, and the desk goes on', async () => {
  const service = await started();
  expect(() => readJson(Buffer.from(DEEP))).toThrow('nested more than 64');
  for (const method of ['priceTicket', 'remember', 'exposure', 'previewImport', 'restore'])
    expect((await service.call({ method, input: JSON.parse(DEEP) })).error.message).toContain('nested more than 64');
  const cell = `id,type,index,notional,end,strike,model\nA,cap,USD-SOFR,1m,5Y,4%,"{""type"":${DEEP}}"`;
  for (const text of [DEEP, cell, `${'<a>'.repeat(5000)}${'</a>'.repeat(5000)}`]) {
    const input = { text, options: { as: 'trades' }, name: '', book: 'Main' };
    expect((await service.call({ method: 'commitImport', input })).error.kind).toBe('input');
  }
  const brackets = `${'('.repeat(5000)}1${')'.repeat(5000)}`;
  for (const field of ['notional', 'capStrike']) {
    const reply = await service.call(ticket({ ...FORM, [field]: brackets }));
    expect([reply.value.price, Object.keys(reply.value.errors)]).toEqual([null, [field]]);
  }
  expect((await service.call(ticket(FORM))).ok).toBe(true);
});

test('a job that cannot be posted fails alone', async () => {
  const service = await started();
  const [unsendable, next] = await Promise.all([
    service.call({ method: 'quotes', input: { run() {} } }),
    service.call({ method: 'quotes', input: null }),
  ]);
  expect([unsendable.ok, next.ok]).toEqual([false, true]);
});

test('a worker that cannot load fails each call', async () => {
  const service = await started(undefined, scratch().file('broken.mjs', 'throw new Error("half a build")'));
  const replies = await Promise.all([ticket(FORM), ticket(FORM), RECALL].map((call) => service.call(call)));
  for (const { error } of replies) expect(error.message).toContain('half a build');
});

test('a worker that may be ended cannot write', async () => {
  const { desk } = await started();
  const lane = workerLane(BUILT, { path: desk.path, user: 'test', readOnly: true });
  onTestFinished(() => lane.stop());
  const reply = await lane.run({ ...autosave(1), signal: new AbortController().signal, onProgress() {} });
  expect(reply.error.problem).toBe('read-only');
});

test('a page cannot name a file to link', async () => {
  const reply = await (await started()).call({ method: 'linkFile', input: { path: 'curve.csv', options: {} } });
  expect(reply.error.message).toContain('There is no method');
});
