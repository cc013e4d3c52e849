import { utils, write } from '@e965/xlsx';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readFile, requireClean } from '../../core/formats/read-file';

async function taken(file, options = {}) {
  const reading = await readFile(typeof file === 'string' ? new TextEncoder().encode(file) : file, options);
  requireClean(reading);
  return reading;
}
const SOFR = { as: 'fixings', index: 'USD-SOFR' };
const daily = (heading, rates = [3.64, 3.65, 3.63]) =>
  `Date,${heading}\n${rates.map((rate, n) => `2026-03-0${n + 2},${rate}`).join('\n')}`;

describe('fixings', () => {
  const FED = `Effective Date,Rate Type,Rate (%),1st Percentile (%),30-Day Average SOFR,90-Day Average SOFR,SOFR Index
03/04/2026,EFFR,3.64,3.6,,,
03/04/2026,SOFR,3.51,3.4,,,
03/04/2026,SOFRAI,,,3.7117,3.8,1.22121`;

  test("the Fed's table gives each index its own rows and column", async () => {
    expect((await taken(FED, SOFR)).value).toEqual({ '2026-03-04': 0.0351 });
    expect((await taken(FED, { index: 'USD-SOFR-30D-AVG' })).value).toEqual({ '2026-03-04': 0.037117 });
    await expect(taken(FED)).rejects.toThrow('--index');
  });

  test.each([
    ['USD-SOFR', FED.split('\n').slice(0, 3).join('\n').replace('3.51', '2.11')],
    ['USD-SOFR', '{"refRates":[{"effectiveDate":"2026-03-04","type":"SOFR","percentRate":2.11,"volumeInBillions":3}]}'],
    [
      'USD-SOFR-30D-AVG',
      '{"refRates":[{"effectiveDate":"2026-03-04","type":"SOFRAI","average30day":2.11,"index":1.2}]}',
    ],
    [
      'EUR-ESTR',
      'KEY,FREQ,BENCHMARK_ITEM,DATA_TYPE_EST,TIME_PERIOD,OBS_VALUE\nEST.B.EU000A2X2A25.WT,B,EU000A2X2A25,WT,2026-03-04,2.11',
    ],
    [
      'EUR-EURIBOR-3M',
      '"",BBIG1.D.D0.EUR.MMKT.EURIBOR.M03.BID._Z,BBIG1.D.D0.EUR.MMKT.EURIBOR.M03.BID._Z_FLAGS\nDecimals,3,\nlast update,2026-03-09 11:00:00,\n2026-03-04,2.11,\n2026-03-07,.,No value available',
    ],
    ['GBP-SONIA', 'DATE,IUDSOIA\n04 Mar 2026,2.11'],
    ['EUR-EURIBOR-6M', 'Date,Euribor 6M,Euribor 9M\n2026-03-04,2.11,2.3'],
  ])('a file of %s names its own index', async (index, file) => {
    const reading = await taken(file);
    expect(reading).toMatchObject({ as: 'fixings', index });
    expect(reading.value).toEqual({ '2026-03-04': 0.0211 });
  });

  test.each(['EFFR', 'Fed Funds (%)', 'USD LIBOR', 'USD3MTD156N', 'SOFR90DAYAVG', '1M Term SOFR', 'TSFR1M', 'SONIA'])(
    '%s is not SOFR, in a heading, a title or a column',
    async (name) => {
      await expect(taken(daily(name), SOFR)).rejects.toThrow(name);
      await expect(taken(`${name}\n${daily('Rate')}`, SOFR)).rejects.toThrow(name);
      await expect(taken(`# ${name}\n${daily('Rate')}`, SOFR)).rejects.toThrow(name);
      await expect(taken(`Date,Series,Value\n2026-03-04,${name},3.6`, SOFR)).rejects.toThrow(name);
    },
  );

  test('levels are told from rates by their figures', async () => {
    await expect(taken(daily('Value', [1.27099, 1.27112, 1.27125]), SOFR)).rejects.toThrow('compounded index');
    await expect(taken(daily('Index', [1.2712, 1.2832]), SOFR)).rejects.toThrow('compounded index');
    expect((await taken(daily('SOFR Index'), SOFR)).value['2026-03-02']).toBe(0.0364);
  });
});

describe('histories', () => {
  test("the Treasury's yields are par, month first", async () => {
    const { value } = await taken('Date,"1 Mo","1.5 Month","1 Yr","10 Yr"\n03/04/2026,3.61,3.6,3.45,3.99');
    expect(value).toMatchObject({ yields: 'par', series: ['1M', '6W', '1Y', '10Y'], dates: ['2026-03-04'] });
  });

  test.each(['history', 'fixings'])('a change of unit refuses %s', async (as) => {
    await expect(taken(daily('Rate', [3.6, 3.61, 3.62, 0.0362, 0.0363]), { ...SOFR, as })).rejects.toThrow(
      /row 5: the unit/,
    );
  });
});

describe('vols', () => {
  const GRID = { as: 'surface', index: 'USD-SOFR' };

  test.each([
    'Normal vols (bp)\nTenor,ATM (%),3%,4%\n1Y,3.52,70,68',
    'Normal vols (%)\nTenor,ATM,3%,4%\n1Y,3.52,0.70,0.68',
    'Normal\nTenor,ATM,3%,4%\n1Y,3.52%,70,68',
    'Normal vols (bp),,,\n,,1Y,2Y\nStrike (%),3,70,\n,4,68,',
    'Valuation Date,Symbology,Ticker,Field Name,Value\n2026-03-04,A,USD-CAP-1Y-0.03,MarketValue,0.007\n2026-03-04,A,USD-CAP-1Y-0.04,MarketValue,0.0068',
    '20260304 FX/RATE/EUR/USD 1.1\n20260304 CAPFLOOR/RATE_NVOL/USD/1Y/1D/0/0/0.03 0.007\n20260304 CAPFLOOR/RATE_NVOL/USD/1Y/1D/0/0/0.04 0.0068',
  ])('only the vols are read from %j', async (file) => {
    const { value } = await taken(file, GRID);
    expect([value.model, value.strikes, value.vols[0], value.atm]).toEqual([
      'normal',
      [0.03, 0.04],
      [0.007, 0.0068],
      undefined,
    ]);
  });

  test('an ATM vol is kept', async () => {
    expect((await taken('Tenor,ATM,3%,4%\n1Y,66bp,70bp,68bp', GRID)).value.atm).toEqual([0.0066]);
  });

  test("ORE's keys give the index, the model and the shift", async () => {
    const file =
      '2026-03-04,CAPFLOOR/SHIFT/EUR/6M,0.02\n2026-03-04,CAPFLOOR/RATE_SLNVOL/EUR/EURIBOR/5Y/6M/0/0/0.03,0.2';
    expect((await taken(file)).value).toMatchObject({
      index: 'EUR-EURIBOR-6M',
      model: 'black',
      shift: 0.02,
      vols: [[0.2]],
    });
  });

  test.each([
    'Swaptions\nExpiry,1,2\n1Y,78,81',
    'Vols,1Y,5Y\n1Y,78,81',
    'Expiry,1,2,5,10\n1Y,78,81,80,77',
    'Expiry,Tenor,Vol\n1Y,5Y,80',
  ])('%j is a swaption matrix', (file) => expect(taken(file, GRID)).rejects.toThrow('swaption'));
});

describe('trades', () => {
  const trade = (heading, cell) => `Product,Index,Notional,End,Strike,${heading}\nCap,SOFR,1m,5Y,4%,${cell}`;

  test.each([
    ['Leverage', '1.5', '1'],
    ['Knock-out', '6%', ''],
    ['Spread (bp)', '25', '0'],
  ])('%s refuses the row that uses it', async (heading, used, neutral) => {
    await expect(taken(trade(heading, used))).rejects.toThrow(/row 2: .*payoff/);
    expect((await taken(trade(heading, neutral))).value).toHaveLength(1);
  });

  test.each(['Date,Balance\n', ''])("a loan's schedule is named as one", (header) =>
    expect(taken(`${header}2027-01-15,"40,000,000"\n2027-04-15,"39,000,000"`)).rejects.toThrow('dates and balances'),
  );
});

describe('containers', () => {
  test.each([
    ['xls', false, 46085],
    ['xls', true, 44623],
    ['xlsx', true, 44623],
  ])('%s, counting from 1904: %s', async (bookType, date1904, day) => {
    const sheet = utils.aoa_to_sheet([
      ['Date', 'SOFR (%)'],
      [day, 3.51],
      [
        { t: 'n', v: day + 1, z: 'yyyy-mm-dd' },
        { t: 'n', v: 0.0352, z: '0.00%' },
      ],
    ]);
    const book = { ...utils.book_new(sheet, 'Rates'), Workbook: { WBProps: { date1904 } } };
    expect((await taken(write(book, { type: 'buffer', bookType }))).value).toEqual({
      '2026-03-04': 0.0351,
      '2026-03-05': 0.0352,
    });
  });

  test('a zip may hold one table', async () => {
    const table = strToU8(daily('SOFR'));
    expect((await taken(zipSync({ 'a.csv': table, 'README.txt': table }))).rowLog.used).toBe(3);
    await expect(taken(zipSync({ 'a.csv': table, 'b.csv': table }))).rejects.toThrow('2 tables');
  });
});

test('a fixings file that 1.0.0 read unasked is read as the same index, whatever newer ones stand beside it', async () => {
  const file = 'Date,EURIBOR 12M,EURIBOR 6M\n2025-02-06,2.392,2.466\n2025-02-07,2.372,2.468\n';
  expect((await taken(file, { as: 'fixings' })).value).toEqual({ '2025-02-06': 0.02466, '2025-02-07': 0.02468 });
  expect((await taken(file, { as: 'fixings', index: 'EUR-EURIBOR-12M' })).value).toMatchObject({
    '2025-02-06': 0.02392,
  });
});

test('days of zero rates by tenor are guessed to be a history, and not vols', async () => {
  const days = [2, 3, 4, 5].map((day) => `2026-03-0${day},3.7${day},3.8${day}`);
  expect((await taken(['Zero rates in percent', 'Date,2Y,10Y', ...days].join('\n'))).as).toBe('history');
});
