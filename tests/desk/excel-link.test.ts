import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { read, utils } from '@e965/xlsx';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { invoke } from '../../electron/desk/api';
import { excelLinkWriter } from '../../electron/runtime/excel-link-writer';
import { setExcelLinkPath } from '../../electron/desk/shared/excel-link-path';
import { FORM, testDesk } from '../support/desk';
import { AS_OF } from '../support/pricing';
import { scratch } from '../support/scratch';

const SWAP = { product: 'swap', side: 'buy', index: 'USD-SOFR', notional: '40m', end: '7y', fixedRate: '3.5' };
const sheetsOf = (path) =>
  Object.fromEntries(
    Object.entries(read(readFileSync(path)).Sheets).map(([name, sheet]) => [name, utils.sheet_to_json(sheet)]),
  );
const sum = (rows, column) => rows.reduce((total, row) => total + row[column], 0);

async function linked(name) {
  const opened = await testDesk();
  await opened.bookTicket({ ...FORM, counterparty: '=1+1' });
  await opened.bookTicket(SWAP);
  const { folder, file } = scratch();
  const path = join(folder, name);
  await opened.call('setExcelLink', { path });
  return { ...opened, folder, file, path };
}

test('the workbook’s deals, ladder and totals agree, and its total is at its own FX rate', async () => {
  const { path, call } = await linked('desk.xlsx');
  const { Status, Totals, Deals, Ladder, Quotes, Vols, FX, Warnings } = sheetsOf(path);
  const [total, eur, usd] = Totals;
  expect(Status[0]).toMatchObject({ status: 'OK', marketDate: Date.parse(AS_OF) / 86_400_000 + 25_569 });
  expect(Deals).toMatchObject([
    { key: 'D1', counterparty: '=1+1' },
    { side: 'pay fixed', strike: 0.035, vega: 0 },
  ]);
  expect(Deals.map(({ value }) => value)).toEqual((await call('dealValues', { book: null, asOf: null })).values);
  [eur, usd].forEach((own, n) => {
    expect(Deals[n].dv01).toBeCloseTo(own.dv01, 1);
    expect(Deals[n].vega).toBeCloseTo(own.vega, 1);
    expect(
      sum(
        Ladder.filter(({ currency }) => currency === own.key),
        'dv01',
      ),
    ).toBeCloseTo(own.dv01, 6);
  });
  expect(total.currency).toBe('EUR');
  expect(total.value).toBeCloseTo(eur.value + usd.value / FX.find(({ key }) => key === 'EUR/USD').fxRate, 6);
  for (const rows of [Ladder, Quotes, Vols]) expect(new Set(rows.map(({ key }) => key)).size).toBe(rows.length);
  expect(Quotes.map(({ key }) => key)).toEqual(expect.arrayContaining(Ladder.map(({ key }) => key)));
  expect(Warnings.map(({ code }) => code)).toContain('illustrative-data');
});

test('in a CSV text stays text, and a missing rate leaves the total empty and is named', async () => {
  const { path, call } = await linked('desk.csv');
  await call('chooseReportingCurrency', { currency: 'XAU' });
  await call('writeExcelLink');
  const rows = Papa.parse(readFileSync(path, 'utf8'), { header: true, skipEmptyLines: true }).data;
  expect(rows.find(({ key }) => key === 'D1').counterparty).toBe("'=1+1");
  expect(rows.find(({ key }) => key === 'Total')).toMatchObject({ currency: 'XAU', value: '', dv01: '' });
  expect(rows.map(({ message }) => message).join()).toMatch(/no total in XAU.*XAU.*exchange rate/);
});

test('no file is both read and written, by any name', async () => {
  const { path, folder, file, call } = await linked('desk.csv');
  const text = 'Tenor,Rate\n1Y,4%\n5Y,4%\n10Y,4%\n';
  const input = file('curve.csv', text);
  const options = { as: 'curve', index: 'USD-SOFR' };
  await call('linkFile', { path: input, options });
  symlinkSync(input, join(folder, 'alias.csv'));
  for (const name of ['curve.csv', 'alias.csv'])
    await expect(call('setExcelLink', { path: join(folder, name) })).rejects.toThrow('is a linked file');
  expect(readFileSync(input, 'utf8')).toBe(text);
  await expect(call('linkFile', { path, options })).rejects.toThrow('the Excel link writes');
  await expect(call('setExcelLink', { path: join(folder, 'notes.txt') })).rejects.toThrow('.xlsx or .csv');
  expect(existsSync(join(folder, 'notes.txt'))).toBe(false);
});

test('figures that cannot be worked out are taken out of the file', async () => {
  const { path, desk } = await linked('desk.xlsx');
  const inSnapshot = () => {
    throw new Error('no answer');
  };
  const broken = { ...desk, store: { ...desk.store, inSnapshot } };
  expect(await invoke(broken, 'writeExcelLink', null)).toMatchObject({ ok: false });
  const { Status, Deals, Totals } = sheetsOf(path);
  expect(Status[0]).toMatchObject({ status: expect.stringMatching(/^Failed/), expires: Status[0].written });
  expect([Deals, Totals]).toEqual([[], []]);
});

test('a host writes once for a burst of changes, retries a failure, and renews the file before it expires', async () => {
  const { desk, bookTicket } = await testDesk();
  const folder = join(scratch().folder, 'models');
  const path = join(folder, 'desk.xlsx');
  let time = Date.parse(`${AS_OF}T12:00:00`);
  let writes = 0;
  const host = { ...desk, now: () => new Date(time) };
  const poll = excelLinkWriter(host, () => (writes++, invoke(host, 'writeExcelLink', null)));
  async function wait(...pauses) {
    for (const pause of pauses) {
      time += pause;
      await poll();
    }
  }
  setExcelLinkPath(desk, path);
  await wait(0, 800, 400, 400);
  expect([writes, host.excelLink.writtenAt]).toEqual([1, null]);
  expect(host.excelLink.error).toContain('desk.xlsx');
  mkdirSync(folder);
  await wait(3000);
  expect([writes, host.excelLink.error]).toEqual([2, null]);

  for (const form of [FORM, SWAP]) {
    await bookTicket(form);
    await wait(400);
  }
  expect(writes).toBe(2);
  await wait(400, 400, 400, 60_000);
  expect([writes, sheetsOf(path).Deals.length]).toEqual([3, 2]);
  await wait(5 * 60_000);
  expect(writes).toBe(4);
});
