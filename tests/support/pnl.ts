import { testDesk } from './desk';
import { DAYS, marketAt } from './ledger';
import { changeMarket } from './set-market';

/** A desk that reports in dollars, and opens or closes a day at a EUR/USD rate, or with none. */
export async function dollarDesk(db = undefined) {
  const session = await testDesk(db);
  const { desk, call, goTo } = session;
  goTo('2026-04-20');
  const open = (day, rate) => changeMarket(desk, () => marketAt(day, rate));
  async function close(day, rate) {
    open(day, rate);
    await call('mark');
    return desk.store.marks.latest().find(({ asOf }) => asOf === day).marketId;
  }
  open(DAYS[0], 1.1);
  await call('chooseReportingCurrency', { currency: 'USD' });
  return { ...session, open, close };
}
