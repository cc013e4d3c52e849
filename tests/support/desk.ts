import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { inject, onTestFinished } from 'vitest';
import { openDatabase } from '../../db/open';
import { isAddress } from '../../db/shared/is-address';
import { createFileStore } from '../../db/store';
import { invoke } from '../../electron/desk/api';
import { openDesk } from '../../electron/runtime/open-desk';
import { confirming } from './confirming';
import { SERVER_THREAD, serverOn } from './postgres';
import { AS_OF, EN } from './pricing';
import { scratch } from './scratch';

export const FORM = {
  product: 'cap',
  side: 'sell',
  index: 'EUR-EURIBOR-6M',
  notional: '25m',
  end: '5y',
  capStrike: '3',
};

const POSTGRES = inject('postgres');

/** Whether this is the second run of the storage tests, in which every `testDesk` is a shared one. */
export const onPostgres = POSTGRES !== undefined;

async function inFile(db, now) {
  let connection;
  const open = async (path, at) => createFileStore((connection = await openDatabase(path, at)));
  const desk = await openDesk({ db, now, open });
  Object.defineProperty(desk, 'db', { get: () => connection });
  return { desk, db, sql: async (text) => void connection.exec(text) };
}

/** A manager's desk: the one at an address, or a new one that holds what the file does, if there is such a file. */
async function onServer(given, now) {
  const server = serverOn(POSTGRES.port);
  const name = isAddress(given) ? given.split('/').at(-1) : `desk_${randomUUID().replaceAll('-', '')}`;
  const db = server.url('desk', name);
  if (db !== given) {
    await server.sql(`CREATE DATABASE ${name} TEMPLATE ${POSTGRES.template} OWNER owner`);
    onTestFinished(() => server.sql(`DROP DATABASE ${name} WITH (FORCE)`));
  }
  const desk = await openDesk({ db, now, script: SERVER_THREAD });
  if (existsSync(given)) await desk.restore(given);
  // A shared desk takes no snapshot unasked, and many tests value a past date on one.
  const { markets } = desk.store;
  markets.autoSnapshot = (market, label, at) => void markets.saveSnapshot(market, label, at, true);
  return { desk, db, sql: (text) => server.sql(text, name) };
}

/** A desk in this process, on a clock that the test moves. Its `sql` goes behind the store, in either database. */
export async function testDesk(given = scratch().db) {
  let time = new Date(`${AS_OF}T12:00:00`).getTime();
  const opened = await (onPostgres ? onServer : inFile)(given, () => new Date(time++));
  onTestFinished(() => opened.desk.close());
  return {
    ...opened,
    ...actionsOn(
      (method, input) => invoke(opened.desk, method, input),
      () => opened.desk.store.stamps(['market']).market,
    ),
    goTo: (date) => (time = new Date(`${date}T12:00:00`).getTime()),
  };
}

/** What a screen would ask of the desk that `ask` reaches. `marketStamp` saves pricing a whole ticket for its stamp. */
export function actionsOn(ask, marketStamp = undefined) {
  async function call(method, input = null) {
    const reply = await ask(method, input);
    if (!reply.ok) throw Object.assign(new Error(reply.error.message), reply.error);
    return reply.value;
  }
  const seen = async (form) => ({
    form,
    locale: EN,
    marketStamp: marketStamp?.() ?? (await call('priceTicket', { form, locale: EN })).marketStamp,
  });
  return {
    call,
    confirm: confirming(call),
    seen,
    /** Books a ticket, confirming every warning. */
    async bookTicket(form = FORM, book = 'A', keepVols = undefined) {
      const { bookingWarnings } = await call('reviewTicket', { form, locale: EN, keepVols, book });
      return call('bookTicket', { ...(await seen(form)), book, keepVols, confirmed: bookingWarnings });
    },
    saveQuote: async (form = FORM) => (await call('saveQuote', await seen(form))).id,
  };
}
