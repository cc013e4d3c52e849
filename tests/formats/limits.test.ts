import { utils, write } from '@e965/xlsx';
import { strToU8, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/basics/errors';
import { tableViewOf } from '../../core/formats/saved/table-view';
import { delimitedRows } from '../../core/formats/table/delimited';
import { parseJson } from '../../core/formats/text/json';
import { readJson } from '../../core/formats/text/json-file';
import { pastedCells } from '../../core/formats/text/pasted';
import { parseXml } from '../../core/formats/text/xml';
import { range } from '../../core/math/arrays';
import { dtccZip, flatSwaps } from '../support/dtcc';
import { read, reading } from '../support/reading';
import { INDEX, marketWith, NORMAL } from '../support/small-surface';

const TRADES = { as: 'trades' };
const tradesWith = (...names) =>
  `id,product,index,notional,capStrike,start,end,counterparty\n${names
    .map((name, n) => `T${n},cap,USD-SOFR,1000000,4%,2026-06-15,5Y,${name}\n`)
    .join('')}`;

function workbook(sheets, bookType = 'xlsx') {
  const book = utils.book_new();
  for (const sheet of sheets) utils.book_append_sheet(book, sheet);
  return write(book, { type: 'buffer', bookType });
}

describe('text', () => {
  test.each([
    ['Société Générale', 'utf-8', false],
    ['Société Générale', 'utf-8', true],
    ['Müller', 'utf-16le', false],
    ['Müller', 'utf-16be', false],
    ['Müller', 'utf-16be', true],
    ['Crédit Agricole', 'windows-1252', false],
    ['O’Neil £ Fund', 'windows-1252', false],
    ['España Größe Länsförsäkringar', 'windows-1252', false],
  ])('%s is read from %s (marked: %s), and the encoding reported reads it again', async (name, encoding, addBOM) => {
    const bytes = iconv.encode(tradesWith(name), encoding, { addBOM });
    const { value, rowLog } = await reading(bytes, TRADES);
    expect(value[0].counterparty).toBe(name);
    expect(rowLog.notes.join().includes('not Unicode')).toBe(!encoding.startsWith('utf'));
    expect(rowLog.encoding).toBeTypeOf('string');
    expect(await read(bytes, { ...TRADES, encoding: rowLog.encoding })).toEqual(value);
  });

  test('has its encoding shown with its table', async () => {
    const tables = [];
    await reading(iconv.encode(tradesWith('Café'), 'latin1'), { ...TRADES, onTable: (table) => tables.push(table) });
    expect(tableViewOf(tables[0]).encoding).toBe('windows-1252');
  });

  test('is read in the encoding given', async () => {
    const bytes = iconv.encode(tradesWith('Łódź'), 'windows-1250');
    expect(await read(bytes, { ...TRADES, encoding: 'windows-1250' })).toMatchObject([{ counterparty: 'Łódź' }]);
    await expect(read(bytes, { ...TRADES, encoding: 'klingon' })).rejects.toThrow('not a known encoding');
  });

  test('that starts as a bitmap or a program does is still text', async () => {
    for (const title of ['BMO', 'MZ Capital'])
      expect(await read(iconv.encode(`${title}\n${tradesWith('Café')}`, 'utf-8'), TRADES)).toMatchObject([
        { counterparty: 'Café' },
      ]);
  });

  test('that is not in the encoding given has a note', async () => {
    const { rowLog } = await reading(iconv.encode(tradesWith('Café'), 'latin1'), { ...TRADES, encoding: 'utf-8' });
    expect(rowLog.notes.join()).toMatch(/Some characters are not utf-8/);
  });

  test('that is JSON must be Unicode', () => {
    for (const encoding of ['utf-8', 'utf-16le', 'utf-16be'])
      expect(readJson(iconv.encode('["é"]', encoding, { addBOM: true }))).toEqual(['é']);
    expect(() => readJson(iconv.encode('["é"]', 'latin1'))).toThrow('not Unicode');
  });
});

describe('a damaged archive', () => {
  const TEN = tradesWith(...range(10).map(() => 'Bank'));
  const zipped = (level) => Buffer.from(zipSync({ 'trades.csv': strToU8(TEN) }, { level }));

  test.each([
    ['zip', () => zipped(0)],
    ['xlsx', () => workbook([utils.aoa_to_sheet(delimitedRows(TEN))])],
  ])('%s with a changed digit is refused', async (_, make) => {
    const bytes = make();
    expect(await read(bytes, TRADES)).toHaveLength(10);
    bytes.write('9', bytes.indexOf('1000000'));
    await expect(read(bytes, TRADES)).rejects.toThrow('damaged');
  });

  test.each([
    ['zip', () => zipped(6), TRADES],
    ['DTCC report', () => Buffer.from(dtccZip(flatSwaps())), { as: 'market' }],
  ])('%s that understates its size is refused', async (_, make, options) => {
    const bytes = make();
    const size = bytes.readUInt32LE(22) - 100;
    bytes.writeUInt32LE(size, 22);
    bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
    await expect(read(bytes, options)).rejects.toThrow('damaged');
  });

  test('never reads as other trades, whichever byte is changed', async () => {
    const bytes = zipped(6);
    const meant = await read(bytes, TRADES);
    for (const at of range(bytes.length)) {
      const result = await read(bytes.with(at, bytes[at] ^ 1), TRADES).catch((error) => error);
      if (!(result instanceof InputError)) expect(result).toEqual(meant);
    }
  });
});

describe('limits', () => {
  const LONG = `a${' '.repeat(65_535)}b`;

  test.each([
    ['1,000 columns', () => delimitedRows(','.repeat(20_000))],
    ['1,000 columns', () => delimitedRows('1 '.repeat(20_000))],
    ['65,536 characters', () => delimitedRows(`id,note\n1,${LONG}\n`)],
    ['65,536 characters', () => pastedCells(LONG)],
    ['20,000,000 cells', () => delimitedRows(`${','.repeat(999)}\n`.repeat(20_001))],
    ['2,000,000 objects', () => parseJson(`[${'{},'.repeat(2e6)}{}]`)],
    ['1,000,000 XML elements', () => parseXml(`<a>${'<b/>'.repeat(1e6)}</a>`)],
    ['10,000 different names', () => parseXml(range(10_001).reduce((xml, n) => `${xml}<b${n}/>`, ''))],
    ['5,000,000 characters', () => parseXml(`<a>${'x'.repeat(5e6)}</a>`)],
  ])('text past %s is refused', (limit, parse) => {
    expect(parse).toThrow(`over the limit of ${limit}`);
  });

  test('empty cells that pad a row, and brackets within text, do not count', () => {
    expect(delimitedRows(`a,b${','.repeat(16_382)}\n`)[0].slice(0, 2)).toEqual(['a', 'b']);
    expect(parseJson(JSON.stringify([`"${'{'.repeat(2_000_001)}`]))).toHaveLength(1);
  });

  test('a workbook’s cells are counted over all its sheets', async () => {
    const distant = () => ({ '!ref': 'ALL15000:ALL15000', ALL15000: { t: 'n', v: 1 } });
    await expect(read(workbook([distant(), distant()]), TRADES)).rejects.toThrow('limit of 20,000,000 cells');
  });

  test('a grid too large to fit is still a market, and can be stripped in steps', () => {
    const tenors = range(51).map((n) => `${12 + 6 * n}M`);
    const strikes = range(50).map((n) => 0.01 + n / 1000);
    const grid = { ...NORMAL, tenors, strikes, vols: tenors.map(() => strikes.map(() => 0.008)) };
    const smooth = marketWith({ ...grid, stripping: 'smooth' });
    expect(() => smooth.surfaceFor(INDEX)).toThrow('limit of 2,500 quotes');
    expect(marketWith({ ...grid, stripping: 'step' }).surfaceFor(INDEX).surface.quotes).toHaveLength(2550);
  });
});
