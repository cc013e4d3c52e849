import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import writeXlsxFile from 'write-excel-file/universal';
import { InputError } from '../../core/basics/errors';
import { read, reading, table } from '../support/reading';

const SOFR = { index: 'USD-SOFR' };
const SAMPLES = {
  curve: [
    ['Tenor', 'Rate (%)'],
    ['1Y', '4.185'],
    ['2Y', '4.07'],
    ['10Y', '4.05'],
  ],
  surface: [
    ['Normal vol (bp)', '2.5%', '3.5%'],
    ['1Y', '61.5', '66.2'],
    ['2Y', '70.4', ''],
    ['5Y', '77.2', '81.9'],
  ],
  fixings: [
    ['Date', 'Rate (%)'],
    ['2025-01-13', '4.29'],
    ['2025-01-14', '4.28'],
    ['2025-01-15', '4.31'],
  ],
  history: [
    ['Date', '1Y', '2Y'],
    ['2025-01-13', '4.29', '4.4'],
    ['2025-01-14', '4.28', '4.37'],
  ],
  trades: [
    ['id', 'Counterparty', 'Product', 'Index', 'Notional', 'Start', 'End', 'Cap strike'],
    ['A1', 'Société Müller', 'cap', 'SOFR', '25000000', '2025-03-17', '5Y', '4.5%'],
  ],
};
const ois = (tenor, rate) => ({ type: 'ois', tenor, rate });
const MEANT = {
  curve: { ...SOFR, quotes: [ois('1Y', 0.04185), ois('2Y', 0.0407), ois('10Y', 0.0405)] },
  surface: {
    ...SOFR,
    kind: 'cap',
    model: 'normal',
    tenors: ['1Y', '2Y', '5Y'],
    strikes: [0.025, 0.035],
    vols: [
      [0.00615, 0.00662],
      [0.00704, null],
      [0.00772, 0.00819],
    ],
  },
  fixings: { '2025-01-13': 0.0429, '2025-01-14': 0.0428, '2025-01-15': 0.0431 },
  history: {
    yields: 'zero',
    series: ['1Y', '2Y'],
    dates: ['2025-01-13', '2025-01-14'],
    rates: [
      [0.0429, 0.044],
      [0.0428, 0.0437],
    ],
  },
  trades: [
    {
      id: 'A1',
      counterparty: 'Société Müller',
      product: 'cap',
      ...SOFR,
      notional: 25e6,
      start: '2025-03-17',
      end: '5Y',
      capStrike: 0.045,
    },
  ],
};
const eachCell = (rows, change) => rows.map((row) => row.map(change));
const dated = (rows, spell) => eachCell(rows, (cell) => cell.replace(/^(\d{4})-(\d\d)-(\d\d)$/, spell));
const typedCell = (cell) =>
  cell === ''
    ? null
    : /^\d{4}-/.test(cell)
      ? { value: new Date(cell), type: Date, format: 'dd/mm/yyyy' }
      : /^[\d.]+%$/.test(cell)
        ? { value: Number(`${parseFloat(cell)}e-2`), type: Number, format: '0.00%' }
        : /^[\d.]+$/.test(cell)
          ? Number(cell)
          : cell;
const workbook = async (rows) =>
  new Uint8Array(await (await writeXlsxFile(eachCell(rows, typedCell)).toBlob()).arrayBuffer());

const SAVED = {
  clean: table,
  'spaces after commas': (rows) => table(rows, ', '),
  'UTF-16 text with tabs': (rows) => iconv.encode(table(rows, '\t', '\r\n'), 'utf16le', { addBOM: true }),
  'Windows-1252, semicolons and decimal commas': (rows) =>
    iconv.encode(
      table(
        eachCell(rows, (cell) => cell.replace('.', ',')),
        ';',
      ),
      'win1252',
    ),
  'a title, blank rows and a footer': (rows) => `\ufeffMorning run\n\n${table(rows, ',', '\n\n')}Source: broker\n`,
  'a row of units': (rows) =>
    table([
      rows[0],
      ...(rows[0][1] === 'Rate (%)' ? [['', '%']] : rows[0][0].includes('bp') ? [['', 'bp', 'bp']] : []),
      ...rows.slice(1),
    ]),
  'day-first dates': (rows) => table(dated(rows, '$3/$2/$1')),
  'month-first dates': (rows) => table(dated(rows, '$2/$3/$1')),
  'serial dates': (rows) => table(dated(rows, (iso) => String(Date.parse(iso) / 864e5 + 25569))),
  'xlsx with typed cells': workbook,
};

describe.each(Object.keys(SAMPLES))('%s', (as) => {
  test.each(Object.keys(SAVED))('saved as %s', async (how) => {
    expect(await read(await SAVED[how](SAMPLES[as]), { as, ...SOFR })).toEqual(MEANT[as]);
  });

  test('is known from its contents when pasted', async () => {
    expect((await reading(table(SAMPLES[as], '\t'), SOFR)).as).toBe(as);
  });

  test('gives a result or a clear error however it is damaged', async () => {
    const junk = fc.oneof(
      fc.string({ maxLength: 4 }),
      fc.constantFrom('"', '\n', ',', ';', '%', '-', '1e999', '0Y', '999Y', '/', '__proto__', '\0', '31/02/2025'),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(fc.nat(), fc.nat(6), junk), { minLength: 1, maxLength: 4 }), async (cuts) => {
        const text = cuts.reduce(
          (soFar, [at, length, put]) =>
            soFar.slice(0, at % soFar.length) + put + soFar.slice((at % soFar.length) + length),
          table(SAMPLES[as]),
        );
        const result = await read(text, { as, ...SOFR }).catch((error) => error);
        if (result instanceof Error) expect(result).toBeInstanceOf(InputError);
        else
          JSON.stringify(
            result,
            (_, value) => (expect(typeof value === 'number' && !Number.isFinite(value)).toBe(false), value),
          );
      }),
      { numRuns: 250 },
    );
  });
});

test('a damaged workbook is an error, never a crash', async () => {
  const bytes = await workbook(SAMPLES.curve);
  await fc.assert(
    fc.asyncProperty(fc.nat(bytes.length - 1), fc.nat(255), async (at, byte) => {
      const result = await read(bytes.with(at, byte), { as: 'curve', ...SOFR }).catch((error) => error);
      expect(result instanceof InputError || 'quotes' in result).toBe(true);
    }),
  );
});

test('a grid reads the same turned round, or with one quote a row', async () => {
  const turned = 'Normal vol (bp),1Y,2Y,5Y\n2.5%,61.5,70.4,77.2\n3.5%,66.2,,81.9\n';
  const listed = 'Tenor,Strike,Normal vol (bp)\n1Y,2.5%,61.5\n1Y,3.5%,66.2\n2Y,2.5%,70.4\n5Y,2.5%,77.2\n5Y,3.5%,81.9\n';
  for (const text of [turned, listed]) expect(await read(text, { as: 'surface', ...SOFR })).toEqual(MEANT.surface);
});

test('bid and ask give their mid, and basis points their rate', async () => {
  expect((await read('Tenor,Bid,Ask\n5Y,3.50,3.54\n', { as: 'curve', ...SOFR })).quotes[0].rate).toBeCloseTo(
    0.0352,
    15,
  );
  expect((await read('TENOR,RATE (BP)\n5y,352\n', { as: 'curve', ...SOFR })).quotes).toEqual([ois('5Y', 0.0352)]);
});

test('what nothing settles is asked, naming the flag', async () => {
  const fixings = 'Date,Rate (%)\n03/04/2025,4.3\n';
  await expect(read(fixings, { as: 'fixings', ...SOFR })).rejects.toThrow('--date-order');
  expect(await read(fixings, { as: 'fixings', ...SOFR, dateOrder: 'mdy' })).toEqual({ '2025-03-04': 0.043 });
  await expect(read('Tenor,2%,3%\n1Y,45,50\n2Y,48,52\n', { as: 'surface', ...SOFR })).rejects.toThrow('--model');
  await expect(read(table(SAMPLES.curve), { as: 'curve' })).rejects.toThrow('--index');
});

test('every row supplied is used, skipped or refused, and one refusal refuses the file', async () => {
  const text = 'Swaps\nTenor,Rate (%)\n1Y,4.1\n\n2Y,n/a\n3Y,four\n4Q,4.0\n5Y,4.0\n';
  const { rowLog } = await reading(text, { as: 'curve', ...SOFR });
  expect([rowLog.used, rowLog.rowsWith('skipped').length, rowLog.rowsWith('refused').map(({ row }) => row)]).toEqual([
    2,
    4,
    [6, 7],
  ]);
  await expect(read(text, { as: 'curve', ...SOFR })).rejects.toThrow(/2 rows used, 4 skipped, 2 refused[^]*row 6/);
});

test('a fixing in percent given as a decimal is queried', async () => {
  const options = { as: 'fixings', index: 'EUR-EURIBOR-6M' };
  await expect(read('Date,Rate\n2019-03-14,-36.8%\n', options)).rejects.toThrow('36.8');
  expect(await read('Date,Rate\n2019-03-14,-0.368%\n', options)).toEqual({ '2019-03-14': -0.00368 });
});

test('a row for Good Friday is skipped with a note', async () => {
  const { value, rowLog } = await reading('Date,Rate (%)\n2025-04-17,4.32\n2025-04-18,4.32\n', {
    as: 'fixings',
    ...SOFR,
  });
  expect(Object.keys(value)).toEqual(['2025-04-17']);
  expect(rowLog.rowsWith('skipped').at(-1)).toMatchObject({ row: 3, why: expect.stringMatching(/holiday|business/) });
});

test('a grid says which kind of vol it was taken for', async () => {
  const flat = await reading(table(SAMPLES.surface), { as: 'surface', ...SOFR });
  expect(flat.rowLog.notes.join(' ')).toMatch(/flat/);
  expect(
    await read('Shifted Black caplet vols (%) shift 2%\nExpiry,1%,2%\n1Y,20,21\n2Y,22,23\n', {
      as: 'surface',
      ...SOFR,
    }),
  ).toMatchObject({ kind: 'caplet', model: 'black', shift: 0.02 });
});

test('files past the limits are refused', async () => {
  await expect(read(new Uint8Array(51 << 20), { as: 'curve' })).rejects.toThrow('50 MB');
  await expect(read('1Y,4\n'.repeat(200_002), { as: 'curve' })).rejects.toThrow('200,000');
  await expect(
    read(zipSync({ 'xl/sheet.xml': strToU8(' '.repeat(51 << 20)) }, { level: 1 }), { as: 'curve' }),
  ).rejects.toThrow('unpacked');
});
