import { describe, expect, test } from 'vitest';
import { PREMIUMS, SURFACE } from '../../core/formats/readers/surface';
import { read, reading, table } from '../support/reading';

const SOFR = { as: 'surface', index: 'USD-SOFR' };
const GRID = 'Tenor,3%,4%\n1Y,60,62\n2Y,75,77\n';
const OTHER = 'Tenor,3%,4%\n1Y,90,92\n2Y,95,97\n';
const MEANT = {
  tenors: ['1Y', '2Y'],
  strikes: [0.03, 0.04],
  vols: [
    [0.006, 0.0062],
    [0.0075, 0.0077],
  ],
};
const NORMAL = { ...SOFR, model: 'normal' };

describe('tenors that are bare numbers', () => {
  test.each([
    'Years,3,4\n1,60,62\n2,75,77',
    '4%,3%,Years\nbp,bp,\n62,60,1\n77,75,2',
    'Maturity (months),3%,4%\n12,60,62\n24,75,77',
    'Tenors in years\nStrike,1,2\n3%,60,75\n4%,62,77',
    'Strike,Term (y),Vol\n3%,1,60\n4%,1,62\n3%,2,75\n4%,2,77',
  ])('take their unit from %j', async (text) => expect((await read(text, NORMAL)).vols).toEqual(MEANT.vols));

  test('are otherwise asked about', async () => {
    const text = 'Vols in bp per year\nTenor,3%,4%\n1,60,62\n2,75,77';
    await expect(read(text, NORMAL)).rejects.toThrow('--tenor-unit');
    expect(await read(text, { ...NORMAL, tenorUnit: 'years' })).toMatchObject(MEANT);
  });

  test('are not guessed at where the grid could run either way', () =>
    expect(read(',3,4\n1,60,62\n2,75,77', { ...NORMAL, tenorUnit: 'years' })).rejects.toThrow('--layout'));
});

test.each(['Swap rate', 'Swap rates (%)', 'ATM strike', 'ATM', 'Forward'])('%s is left out', async (heading) =>
  expect((await read(`Tenor,${heading},Vol\n1Y,3.6,60\n2Y,3.5,75`, NORMAL)).atm).toEqual([0.006, 0.0075]),
);

test('realised vols do not displace the ATM column', () =>
  expect(read('Tenor,ATM,Realised vol\n1Y,60,45', NORMAL)).rejects.toThrow('Realised vol'));

describe('stacked grids', () => {
  test.each([
    `SOFR normal vols\n${GRID}\nSONIA normal vols\n${OTHER}`,
    `SONIA normal vols\n${OTHER}SOFR normal vols\n${GRID}`,
    `Normal vols (bp)\nSONIA\n${OTHER}SOFR\n1Y,60,62\n2Y,75,77`,
    `Normal vols\n${OTHER.replace('Tenor', 'SONIA')}${GRID.replace('Tenor', 'SOFR normal')}`,
    'Index,Tenor,3%,4%\nSONIA,5Y,90bp,92bp\nSOFR,1Y,60bp,62bp\nSOFR,2Y,75bp,77bp',
  ])('are picked by index, or asked about: %j', async (text) => {
    expect(await read(text, SOFR)).toMatchObject(MEANT);
    await expect(read(text, { as: 'surface' })).rejects.toMatchObject({ option: 'index' });
  });

  test('are picked by model', async () => {
    const text = `Black vols (%)\n${OTHER}\nNormal vols (bp)\n${GRID}`;
    expect(await read(text, NORMAL)).toMatchObject(MEANT);
    await expect(read(text, SOFR)).rejects.toThrow('--model black|normal');
  });

  test('leave out a curve below them', async () =>
    expect(await read(`Normal vols\n${GRID}\nSwap rates\nTenor,Rate\n5Y,3.5`, SOFR)).toMatchObject(MEANT));

  test('are not merged when nothing tells them apart', () =>
    expect(read(`Broker A vols\n${GRID}\nBroker B vols\nTenor,3%,4%\n5Y,80,81`, NORMAL)).rejects.toThrow('--layout'));

  test('do not hide a bad row', () =>
    expect(read(`SOFR normal\n${GRID}3Q,80,81\nSONIA normal\n${OTHER}`, SOFR)).rejects.toThrow('row 5'));
});

describe('a title', () => {
  test.each([
    ['EURIBOR 3M normal vols', 'EUR-EURIBOR-6M'],
    ['EUR 3M normal vols', 'EUR-EURIBOR-6M'],
    ['ESTR normal vols', 'EUR-EURIBOR-6M'],
    ['USD LIBOR normal vols', 'USD-SOFR'],
    ['NOK normal vols', 'USD-SOFR'],
    ['SOFR Black vols', 'USD-SOFR'],
  ])('%s is not of normal vols on %s', (title, index) =>
    expect(read(`${title}\n${GRID}`, { ...NORMAL, index })).rejects.toThrow('it is headed'),
  );

  test.each([
    ['EURIBOR 6M caps, 3M up to 2Y', 'EUR-EURIBOR-6M'],
    ['EUR caps, ESTR discounting', 'EUR-EURIBOR-6M'],
    ['SOFR caps', 'USD-TERM-SOFR-1M'],
  ])('%s fits %s', async (title, index) =>
    expect(await read(`${title}\n${GRID}`, { ...NORMAL, index })).toMatchObject(MEANT),
  );

  test('has its other words shown', async () =>
    expect((await reading(`Stressed SOFR vols\n${GRID}`, NORMAL)).rowLog.mapping.unrecognised).toEqual(['Stressed']));

  test('cannot make a decimal basis points', () =>
    expect(read('Normal vols (bp)\nTenor,3%\n1Y,0.006', SOFR)).rejects.toThrow('check its unit'));
});

test.each([
  ['surface', table(SURFACE.template)],
  ['premiums', table(PREMIUMS.template)],
  ['surface', 'SOFR shifted Black caplet vols, shift 2%, as of 2026-03-02\nStrike,1Y,2Y\n-50,20,21\n+50,22,23'],
  ['surface', 'SOFR normal as of 2026-03-02\n,3%,,4%,\nTenor,Bid,Ask,Bid,Ask\n1Y,59,61,61,63'],
  ['surface', 'SOFR straddles (%)\n1x2 0.38/0.40'],
  ['surface', '20260302 CAPFLOOR/RATE_NVOL/GBP/1Y/1D/0/0/0.03 0.007'],
  ['surface', 'Valuation Date,Symbology,Ticker,Field Name,Value\n2026-03-02,A,USD-SOFR-CAP-1Y-0.03,MarketValue,70bp'],
])('the mapping proposed for %s reads it again: %j', async (as, text) => {
  const first = await reading(text, { as, asOf: '2026-03-04' });
  const again = await reading(text, { as, asOf: '2026-03-04', mapping: first.rowLog.mapping });
  expect(first.rowLog.used).toBeGreaterThan(0);
  expect([again.value, again.rowLog.quotedOn]).toEqual([first.value, first.rowLog.quotedOn]);
});

test('a mapping made by hand reads what detection cannot', async () => {
  const text = '1,3.6,60,0.62\n2,3.5,75,0.77';
  await expect(read(text, NORMAL)).rejects.toThrow('Choose the column that holds the tenors');
  const columns = [
    { column: 0, heading: '', role: 'tenor' },
    { column: 2, heading: '', role: 'quote', strike: '3%', unit: 'bp' },
    { column: 3, heading: '', role: 'quote', strike: '4%', unit: 'percent' },
  ];
  const options = { tenorUnit: 'years' };
  const mapping = { as: 'surface', headerRow: null, firstRow: 1, lastRow: null, columns, constants: {}, options };
  expect(await read(text, { ...NORMAL, mapping })).toMatchObject(MEANT);
});

test('a column that names a model is shown, and one of valuation dates gives the last day', async () => {
  const text = 'Valuation date,Model,Tenor,Vol\n2026-03-02,Normal,1Y,50\n2026-03-03,Normal,1Y,60';
  const { value, rowLog } = await reading(text, NORMAL);
  expect([value.atm, rowLog.quotedOn, rowLog.mapping.unrecognised]).toEqual([[0.006], '2026-03-03', ['Normal']]);
});
