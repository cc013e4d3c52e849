import { read } from '@e965/xlsx';
import { expect, test } from 'vitest';
import { tableMethods } from '../../electron/desk/exports/table-file';

const ROWS = [
  ['Deal', 'End', 'Value', 'Rate', 'Payoff', 'Note'],
  [
    '=1+1',
    { date: '2030-03-15' },
    { value: 1234.56789012, decimals: 0 },
    { value: 4.123456, decimals: 2, unit: '%' },
    { value: 10.126, decimals: 2, estimate: true },
    '2030-03-15',
  ],
];

async function saved(format) {
  const input = tableMethods.tableFile.input.parse({ name: 'Deals', format, rows: ROWS });
  return Buffer.from((await tableMethods.tableFile.run({ now: () => new Date() }, input)).base64, 'base64');
}

test('a workbook holds dates as serial numbers, and figures whole under a format that rounds them', async () => {
  const sheet = read(await saved('xlsx')).Sheets.Table;
  expect(sheet.A2).toMatchObject({ t: 's', v: '=1+1' });
  expect(sheet.A2.f).toBeUndefined();
  // Excel counts days from 30 December 1899.
  expect(sheet.B2).toMatchObject({ t: 'n', v: 47557, w: '2030-03-15' });
  expect(sheet.C2).toMatchObject({ t: 'n', v: 1234.56789012, w: '1,235' });
  expect(sheet.D2.v).toBeCloseTo(0.04123456, 15);
  expect(sheet.D2.w).toBe('4.12%');
  expect(sheet.E2).toMatchObject({ v: 10.126, w: '≈ 10.13' });
  expect(sheet.F2).toMatchObject({ t: 's', v: '2030-03-15' });
});

test('a CSV holds the same cells as plain values', async () => {
  expect(String(await saved('csv'))).toContain("'=1+1,2030-03-15,1234.56789012,4.123456,10.126,2030-03-15");
});
