import { readFileSync } from 'node:fs';
import { DAYS, marketAt, SEASONED, valueOn } from '../support/ledger';
import { expect, test } from './fixtures';

const CAP = { ...SEASONED, side: 'buy', end: '3Y', notional: 1e8, counterparty: 'Acme' };
const value = (n) => valueOn({ ...CAP, unwinds: [] }, DAYS[n]);

test('a month in dollars names the close that has no rate, takes it, and is saved as a report', async ({
  page,
  app,
}) => {
  const load = (as, contents) =>
    app.call('commitImport', { text: JSON.stringify(contents), options: { as }, name: as, book: 'Main' });
  await load('market', { ...marketAt(DAYS[0]), fx: { 'USD/JPY': 150 } });
  await load('trades', [CAP]);
  await app.call('mark');
  await load('market', marketAt(DAYS[1], 1.2));
  await app.call('mark');
  await load('market', marketAt(DAYS[2], 1.15));
  await app.call('chooseReportingCurrency', { currency: 'USD' });

  const shown = async (label) =>
    Number(
      (await page.locator(`[data-figure^="${label}"] strong`).innerText()).replace('−', '-').replace(/[^\d-]/g, ''),
    );
  await app.open('P&L');
  await expect.poll(() => shown('P&L, ')).toBe(Math.round(value(2) * 1.15 - value(1) * 1.2));
  await app.open('Month to date');
  await app.said('no EUR/USD exchange rate is stored for 16 Mar 2026');
  await expect(page.getByRole('note', { name: 'Dates' })).toContainText('starts from the first one');
  expect(await shown('EUR deals')).toBe(Math.round(value(2) - value(0)));
  await page.screenshot({ path: 'test-results/pnl-missing-rate.png' });

  await app.button('Enter past rates…').click();
  await app.field('EUR/USD on 16 Mar 2026').fill('1.1');
  await page.screenshot({ path: 'test-results/pnl-past-rates.png' });
  await page.keyboard.press('Enter');
  await expect.poll(() => shown('P&L, ')).toBe(Math.round(value(2) * 1.15 - value(0) * 1.1));
  expect(await app.number('FX')).toBe(Math.round(value(0) * 0.1 - value(1) * 0.05));
  await app.open('By counterparty');
  await expect(page.getByRole('region', { name: 'P&L by counterparty' })).toContainText('Acme');
  await app.open('Conversion');
  await expect(page.getByRole('region', { name: 'Conversion' })).toContainText('EUR/USD 1.1000');

  for (const [button, extension, start] of [
    ['PDF', 'pdf', '%PDF'],
    ['Workbook', 'xlsx', 'PK'],
  ]) {
    const download = page.waitForEvent('download');
    await app.button(button).click();
    const file = await download;
    expect(file.suggestedFilename()).toBe(`PnL All books 2026-03-16 to 2026-03-18.${extension}`);
    expect(readFileSync(await file.path(), 'latin1').startsWith(start)).toBe(true);
  }
});
