import { describe, expect, test } from 'vitest';
import { invoke } from '../../electron/desk/api';
import { openDesk } from '../../electron/runtime/open-desk';
import { bookDeal } from '../support/dealing';
import { actionsOn, FORM } from '../support/desk';
import { hasPostgres } from '../support/postgres';
import { AS_OF, EN } from '../support/pricing';
import { scratch } from '../support/scratch';
import { serverForTests, team } from '../support/team';

const SOFR = { ...FORM, index: 'USD-SOFR' };
const OWN = {
  name: 'EUR-OWN',
  currency: 'EUR',
  kind: 'term',
  frequency: '6M',
  calendars: 'TARGET',
  dayCount: 'ACT/360',
  spotLag: '2',
  fixingLag: '',
  paymentLag: '',
};
const FIXING = { type: 'fixing', index: 'USD-SOFR', date: '2020-01-07', text: '1.5' };
const CARRY = { type: 'carry', asOf: '2026-03-18' };

const edit = ({ call }, change) => call('editMarket', { edit: change, locale: EN });
const valueOn = async ({ call }, asOf) => (await call('dealValues', { book: null, asOf })).values[0];

describe.skipIf(!hasPostgres)('a market of one’s own', () => {
  const server = serverForTests();

  async function pair() {
    const desk = await team(server);
    const [trader, manager] = [await desk.join('trader'), await desk.join('manager', 'manage')];
    async function publish() {
      await trader.call('publishMarket', {});
      await manager.call('followPublished');
    }
    await trader.quoteRate('3.5');
    await publish();
    return { trader, manager, publish };
  }

  test('does not take the place of a moved-in desk’s last market, on that market’s day, and keeps its side', async () => {
    const { db } = scratch();
    const file = await openDesk({ db, now: () => new Date(`${AS_OF}T12:00:00`) });
    const alone = actionsOn((method, input) => invoke(file, method, input));
    await alone.call('saveSnapshot', { name: 'Morning' });
    await alone.bookTicket(SOFR);
    await edit(alone, { type: 'quotes', index: 'USD-SOFR', row: 10, text: '4.25' });
    const close = await valueOn(alone, null);
    await alone.call('chooseRole', { role: 'borrower' });
    file.close();

    const { owner, join } = await team(server);
    await owner.desk.restore(db);
    await edit(owner, CARRY);
    await owner.call('publishMarket', {});
    expect(await valueOn(owner, AS_OF)).toBe(close);
    expect(await (await join('reader', 'read')).call('role')).toBe('borrower');
  });

  test('values no day that the desk has ended without it', async () => {
    const { trader, manager, publish } = await pair();
    await trader.bookTicket(SOFR);
    const close = await valueOn(trader, null);
    await manager.quoteRate('4.25');
    await edit(trader, CARRY);
    await publish();
    expect(await valueOn(manager, null)).not.toBe(close);
    expect(await valueOn(manager, AS_OF)).toBe(close);
    expect((await manager.call('reviewTicket', { form: SOFR, locale: EN })).stale).toMatch(/overtaken.*2026-03-18/);
  });

  test('gives way to the published one only once a jump is confirmed', async () => {
    const { trader, manager, publish } = await pair();
    const paste = ({ confirm }, rate) =>
      confirm('commitImport', {
        text: `Tenor,Rate (%)\n5Y,${rate}`,
        options: { as: 'curve', index: 'USD-SOFR' },
        name: 'c',
        book: '',
      });
    await paste(manager, 4.16);
    await paste(trader, 14.16);
    await publish();
    await expect(manager.call('takePublished')).rejects.toThrow('zero rate moves');
    await manager.confirm('takePublished', {});
    expect((await manager.call('sharedDesk')).working).toBe('published');
  });

  test('is marked only once that is agreed', async () => {
    const { trader, manager } = await pair();
    await trader.bookTicket(SOFR);
    await manager.quoteRate('4.25');
    expect((await manager.call('mark')).unpublished).toContain('your own');
    expect(await manager.call('markRecords')).toEqual([]);
    expect((await manager.call('mark', { asOf: AS_OF, failures: 0 })).marked).toBe(1);
  });

  test('keeps the fixings and definitions of the one that it is published over', async () => {
    const { trader, manager, publish } = await pair();
    await manager.quoteRate('4.25');
    await edit(trader, FIXING);
    await trader.call('defineIndex', { index: OWN, isNew: true });
    await publish();
    const over = (await manager.call('sharedDesk')).published.stamp;
    expect((await manager.call('publishMarket', { over })).message).toContain('keeps 1 fixing');
    await trader.call('followPublished');
    const { fixings, indices, curves } = trader.desk.store.markets.working();
    expect([fixings['USD-SOFR'][FIXING.date], indices[0].name]).toEqual([0.015, OWN.name]);
    expect(curves.find(({ index }) => index === 'USD-SOFR').quotes[10].rate).toBe(0.0425);
    expect((await manager.call('sharedDesk')).working).toBe('published');

    await edit(trader, { ...FIXING, text: '' });
    expect((await trader.call('publishMarket', {})).message).toContain('drops 1 fixing');
  });

  test('books no deal whose dates the others would not see, and is not published from under one', async () => {
    const { trader, manager, publish } = await pair();
    const terms = { product: 'cap', index: OWN.name, notional: 1e6, start: '2027-06-15', end: '2Y', capStrike: 0.03 };
    const { store } = trader.desk;
    const bookOnOwn = () => store.transaction(() => bookDeal(trader.desk, terms, 'A', ''));
    await trader.call('defineIndex', { index: OWN, isNew: true });
    await trader.call('setHolidays', { name: 'TARGET', text: '2027-03-19', isNew: true, locale: EN });
    expect(bookOnOwn).toThrow('Publish your market');
    await expect(trader.bookTicket(FORM)).rejects.toThrow('Publish your market');
    expect(await trader.bookTicket(SOFR)).toBe('D1');
    await publish();

    await manager.call('removeIndex', { name: OWN.name });
    expect(bookOnOwn()).toBe('D2');
    await expect(manager.call('publishMarket', {})).rejects.toThrow('lacks EUR-OWN, which the deal D2 uses');
  });
});
