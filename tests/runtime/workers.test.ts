import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { startService } from '../../electron/runtime/service';
import { seededBook } from '../support/books';
import { FORM } from '../support/desk';
import { EN } from '../support/pricing';
import { scratch } from '../support/scratch';

const BUILT = resolve('out/main/worker.js');
const SCOPE = { deal: null, book: null, currency: 'EUR' };

async function serviceWith(deals, worker = BUILT) {
  const service = await startService({ db: scratch().db, worker });
  onTestFinished(() => service.close());
  const text = JSON.stringify(seededBook(deals, new Date().toISOString().slice(0, 10)));
  const stored = await service.call({
    method: 'commitImport',
    input: { text, options: { as: 'trades' }, name: '', book: 'Main' },
  });
  expect(stored.error).toBeUndefined();
  return service;
}

test('a worker that dies fails its one job, and comes back to the same deals', async () => {
  const worker = scratch().file(
    'frail.mjs',
    `import { parentPort } from 'node:worker_threads';
    await import(${JSON.stringify(pathToFileURL(BUILT).href)});
    parentPort.on('message', ({ method }) => method === 'scenarios' && process.exit(1));`,
  );
  const service = await serviceWith(20, worker);
  const exposure = () => service.call({ method: 'exposure', input: SCOPE });
  const [before, lost, after] = await Promise.all([
    exposure(),
    service.call({ method: 'scenarios', input: SCOPE }),
    exposure(),
  ]);
  expect(lost.error.message).toMatch(/worker ended.*Nothing stored was lost/);
  expect([before.value.deals, after]).toEqual([20, before]);
});

test('a save whose worker dies before it replies is found by its key, and is not made again', async () => {
  const worker = scratch().file(
    'mute.mjs',
    `import { parentPort } from 'node:worker_threads';
    await import(${JSON.stringify(pathToFileURL(BUILT).href)});
    const post = parentPort.postMessage.bind(parentPort);
    parentPort.postMessage = (answer) => (answer.reply?.value?.id === 'Mill' ? process.exit(1) : post(answer));`,
  );
  const service = await serviceWith(1, worker);
  const loan = { id: 'Mill', terms: { index: 'USD-SOFR', notional: 25e6, start: '2026-05-01', end: '3Y' } };
  const key = randomUUID();
  const save = () => service.call({ method: 'saveLoan', input: { loan }, key });
  expect((await save()).error).toMatchObject({ outcomeUnknown: true });
  await save();
  const outcome = await service.call({ method: 'saveOutcome', input: { key } });
  expect(outcome.value).toEqual({ result: { id: 'Mill', version: 1 } });
  expect(service.desk.store.loans.versionsOf('Mill')).toHaveLength(1);
});

test('the ticket is answered during book-sized work, and a newer question cancels the older', async () => {
  const service = await serviceWith(2000);
  await service.call({ method: 'priceTicket', input: { form: FORM, locale: EN } });
  const order = [];
  const ask = async (name, call) => order.push([name, (await service.call(call)).error?.kind ?? 'answered']);
  const grid = { method: 'scenarios', input: SCOPE, job: 'grid' };
  await Promise.all([
    ask('older', grid),
    ask('newer', grid),
    ask('ticket', { method: 'priceTicket', input: { form: FORM, locale: EN } }),
  ]);
  expect(order).toEqual([
    ['older', 'cancelled'],
    ['ticket', 'answered'],
    ['newer', 'answered'],
  ]);
});
