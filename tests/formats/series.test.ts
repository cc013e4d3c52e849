import { describe, expect, test } from 'vitest';
import { blocksOf, statedScale } from '../../core/formats/mapping/propose';
import { readFile, requireClean } from '../../core/formats/read-file';
import { nonEmptyRows } from '../../core/formats/table/layout';
import { mappingSchema } from '../../core/formats/table/mapping';
import { RowLog } from '../../core/formats/table/row-log';
import { TABLE_KINDS } from '../../core/formats/table-kinds';

async function taken(text, options) {
  const reading = await readFile(new TextEncoder().encode(text), options);
  requireClean(reading);
  return reading;
}

/** It also checks that the proposed mapping, given back, reads the same. */
async function read(text, options) {
  const { value, rowLog } = await taken(text, options);
  const { unrecognised: _, ...proposed } = rowLog.mapping;
  expect((await taken(text, { as: options.as, mapping: mappingSchema.parse(proposed) })).value).toEqual(value);
  return value;
}
const fixings = (text, index, more = {}) => read(text, { as: 'fixings', index, ...more });
const history = (text, more = {}) => read(text, { as: 'history', ...more });

describe('small figures with no unit', () => {
  test.each([
    ['CHF-SARON', '2026-03-04', '-0.0483', -0.000483],
    ['EUR-EURIBOR-3M', '2015-10-07', '-0.046', -0.00046],
    ['JPY-TONA', '2024-05-08', '0.077', 0.00077],
    ['JPY-TONA', '2026-03-04', '0.00727', 0.00727],
    ['CHF-SARON', '2023-10-04', '0.01702', 0.01702],
    ['CHF-SARON', '2026-03-04', '-0.000483', -0.000483],
    ['USD-SOFR', '2026-03-04', '0.0364', 0.0364],
  ])('%s on %s at %s', async (index, date, cell, rate) =>
    expect(await fixings(`Date,Rate\n${date},${cell}`, index)).toEqual({ [date]: rate }),
  );

  test.each([
    ['CHF-SARON', '2026-03-04,0.012'],
    ['CHF-SARON', '2026-03-04,-0.0081'],
    ['JPY-TONA', '2016-03-02,-0.002'],
    ['JPY-TONA', '2026-03-04,0.077'],
    ['USD-SOFR', '2021-03-04,0.02'],
  ])('%s at %s is asked about', (index, row) => expect(fixings(`Date,Rate\n${row}`, index)).rejects.toThrow('--unit'));

  test('a unit that gives an unheard-of rate is noted', async () => {
    const { rowLog } = await taken('Date,SARON\n2026-03-04,-0.0483', { unit: 'decimal' });
    expect(rowLog.notes.join()).toContain('-4.83%');
  });
});

describe('fixings', () => {
  test.each([
    ['EUR-EURIBOR-6M', 'Day,Term,Fixing\n2026-03-04,3 months,2.3\n2026-03-04,6 months,2.11'],
    ['EUR-EURIBOR-6M', 'Day,Tenor (months),Fixing\n2026-03-04,3,2.3\n2026-03-04,6,2.11'],
    ['EUR-EURIBOR-12M', 'Day,1M,6M,1Y\n2026-03-04,1.9,2,2.11'],
    [undefined, 'Day,Index,Tenor,Fixing\n2026-03-04,EURIBOR,6M,2.11'],
    ['EUR-ESTR', 'Day,Ccy,Tenor,Rate\n2026-03-04,USD,ON,3.6\n2026-03-04,EUR,ON,2.11\n2026-03-04,EUR,1W,2.2'],
    [undefined, 'SERIES\nid,label\nV1,CORRA (%)\nV2,Bank rate\n\nOBSERVATIONS\ndate,V2,V1\n2026-03-04,2.5,2.11'],
    [undefined, 'CubeId;zirepo\n\nDate;D0;Value\n2026-03-04;H1;2.2\n2026-03-04;H0;2.11'],
    [undefined, 'SYMBOL;SCRON;SARON;;SAION\nDate;Close;Close;Fixing 16:00;Close\n04.03.2026;2.2;2.11;2.3;11012.5'],
    ['USD-SOFR', 'Date,Rate,Applies for\n2026-03-04,2.11,3 days'],
    [undefined, ',SONIA,EFFR\nDates,PX_LAST,PX_LAST\n2026-03-04,2.11,3.6'],
    [undefined, 'Date,Uncollateralized Overnight Call Rate\n2026-03-04,2.11'],
  ])('%s is picked out of %j', async (index, text) =>
    expect(await fixings(text, index)).toEqual({ '2026-03-04': 0.0211 }),
  );

  test.each([
    ['EUR-EURIBOR-6M', 'Date,Value,Tenor\n2026-03-04,2.11,3M', '3M'],
    ['EUR-EURIBOR-6M', 'Date,3M\n2026-03-04,2.11', '3M'],
    ['EUR-EURIBOR-6M', 'Euribor\nTenor: 3M\nDate,Rate\n2026-03-04,2.11', '3M'],
    ['GBP-SONIA', 'Date,SONIA 3M\n2026-03-04,2.11', '3M'],
    ['USD-SOFR', 'Date,Call rate\n2026-03-04,0.73', 'Call rate'],
    ['USD-SOFR', 'Bank of Japan\nDate,Rate\n2026-03-04,0.73', 'JPY'],
    ['USD-SOFR', 'Date,Currency,Rate\n2026-03-04,NOK,4.1', 'NOK'],
    ['USD-SOFR', 'Date,SOFR\n2026-03-04,3.6\nDate,EFFR\n2026-03-05,3.7', 'another table'],
  ])('%s is not read from %j', (index, text, cause) => expect(fixings(text, index)).rejects.toThrow(cause));

  test('one of several unknown series is asked for', async () => {
    const text = 'Date,Item,Value\n2026-03-04,A1,2.11\n2026-03-04,B2,2.3';
    await expect(fixings(text, 'EUR-ESTR')).rejects.toThrow('--column A1|B2');
    expect(await fixings(text, 'EUR-ESTR', { column: 'A1' })).toEqual({ '2026-03-04': 0.0211 });
  });

  test('words that were not understood are listed', async () => {
    const { rowLog } = await taken('USD forecast\nDate,V39079\n2026-03-04,3.6', { as: 'fixings', index: 'USD-SOFR' });
    expect(rowLog.mapping.unrecognised).toEqual(['forecast', 'V39079']);
  });
});

describe('histories', () => {
  test.each([
    'Date,Tenor,Rate\n2026-03-04,10Y,3.9\n2026-03-04,6M,3.5',
    'Date,Maturity (years),Rate\n2026-03-04,0.5,3.5\n2026-03-04,10,3.9',
    'Date,Ticker,Last\n2026-03-04,EUSA10 Curncy,3.9\n2026-03-04,EUSAF Curncy,3.5',
    'Date,USOSFRF BGN Curncy,USOSFR10 BGN Curncy\n2026-03-04,3.5,3.9',
    'Date,ZC050YR,ZC1000YR\n2026-03-04,3.5,3.9',
    'Date,DGS6MO,DGS10\n2026-03-04,3.5,3.9',
    'Maturity in years\nDate,0.5,10\n2026-03-04,3.5,3.9',
    'Title,6-month bill,10-year bond\nSeries ID,XB6D,XG10D\n2026-03-04,3.5,3.9',
    'Title,6-month bill,10-year bond,10-year indexed bond\nSeries ID,XB1D,XG30D,XGID\n2026-03-04,3.5,3.9,1.2',
    'Date,6M,10Y,5y5y\n2026-03-04,3.5,3.9,4.4',
  ])('%j gives its tenors', async (text) =>
    expect(await history(text)).toMatchObject({ series: ['6M', '10Y'], rates: [[0.035, 0.039]] }),
  );

  test.each([
    ['Date,XG2D,XG10D', 'series code'],
    ['Date,Z025YR,Z500YR', 'series code'],
    ['Date,1,2', '--tenor-unit'],
  ])('%s is not guessed at', (header, cause) =>
    expect(history(`${header}\n2026-03-04,3.5,3.9`)).rejects.toThrow(cause),
  );
});

describe('a mapping made by hand', () => {
  const text = 'Date,XG2D,XG10D\n2026-03-04,350,3.9';
  const columns = [
    { column: 0, heading: 'Date', role: 'date' },
    { column: 1, heading: 'XG2D', role: 'rate', tenor: '2Y', unit: 'bp' },
    { column: 2, heading: 'XG10D', role: 'rate', tenor: '10Y' },
  ];
  const mapping = { as: 'history', headerRow: 1, firstRow: 2, lastRow: null, columns, constants: {}, options: {} };

  test('reads a history that detection refuses', async () =>
    expect(await history(text, { mapping })).toMatchObject({ series: ['2Y', '10Y'], rates: [[0.035, 0.039]] }));

  test('reads fixings that detection refuses, at the mid of a bid and an ask', async () => {
    const sides = [columns[0], { column: 1, heading: '', role: 'bid' }, { column: 2, heading: '', role: 'ask' }];
    const given = { ...mapping, as: 'fixings', columns: sides };
    expect(await fixings('Date,EFFR,EFFR\n2026-03-04,3.5,3.7', 'USD-SOFR', { mapping: given })).toEqual({
      '2026-03-04': 0.036,
    });
  });

  test.each([
    [{ columns: [{ ...columns[0], role: 'constructor' }] }, '"constructor" is not one of'],
    [{ columns: [columns[0], { ...columns[1], role: 'date' }] }, '"date" to more than one'],
    [{ columns: [{ ...columns[0], column: 3 }] }, 'column 4'],
    [{ firstRow: 3 }, 'firstRow is 3'],
    [{ columns: columns.slice(1) }, 'holds the dates'],
  ])('is refused by name: %j', (change, cause) =>
    expect(history(text, { mapping: { ...mapping, ...change } })).rejects.toThrow(cause),
  );
});

test.each(['fixings', 'history'])('the template of %s reads with no question', async (as) => {
  const { rowLog } = await taken(TABLE_KINDS[as].template.map((row) => row.join()).join('\n'), { as });
  expect([rowLog.used, rowLog.mapping.unrecognised]).toEqual([2, []]);
});

test.each([
  ['Amounts in thousands', 1e3],
  ['Notional (TEUR)', 1e3],
  ['Balance ($000)', 1e3],
  ['Nominal (MSEK)', 1e6],
  ['Nominal (Mio. EUR)', 1e6],
  ['Notional (m)', 1e6],
  ['Size (bn)', 1e9],
  ['Notional (EUR)', undefined],
  ['EUR 6M caps, dates in mm/dd/yyyy', undefined],
  ['A loan of $25 million, or 25,000,000', undefined],
])('%j states a scale of %s', (text, scale) => expect(statedScale(text)).toBe(scale));

test('stacked tables are found, and a blank row alone does not part them', () => {
  const sheet = 'SOFR\nTenor,Rate\n1Y,3.5\n\n2Y,3.4\n\nESTR\nTenor,2%,3%\n1Y,60,70'
    .split('\n')
    .map((row) => row.split(','));
  expect(blocksOf(nonEmptyRows(sheet, new RowLog()))).toEqual([
    { title: 'SOFR', headerRow: 2, firstRow: 3, lastRow: 5 },
    { title: 'ESTR', headerRow: 8, firstRow: 9, lastRow: 9 },
  ]);
});
