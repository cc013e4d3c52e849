import { expect, test } from 'vitest';
import { CURVE_TABLE } from '../../core/formats/readers/curve';
import { mappingSchema } from '../../core/formats/table/mapping';
import { read, reading, table } from '../support/reading';

const ON = { as: 'curve', index: 'USD-SOFR', asOf: '2026-12-18' };
const rates = async (text, options = {}) =>
  (await read(text, { ...ON, ...options })).quotes.map(({ tenor, rate }) => `${tenor} ${rate}`).join();
async function proposed(text, options = {}) {
  const { unrecognised: _, ...mapping } = (await reading(text, { ...ON, ...options })).rowLog.mapping;
  return mappingSchema.parse(JSON.parse(JSON.stringify(mapping)));
}

test.each([
  ['SONIA\nTenor,Rate\n3Y,4\n4Y,4.1\n\nSOFR\nTenor,Rate\n1Y,3.5\n2Y,3.25'],
  ['SOFR\n1Y,3.5\n2Y,3.25\nEUR swaps\n3Y,2\n4Y,2.1'],
  ['Tenor,Term SOFR 3M\n1Y,3.6\nTenor,SOFR\n1Y,3.5\n2Y,3.25'],
  ['Tenor,Rate\n1Y,3.5\nNote: fed funds at 3.6\n2Y,3.25'],
  ['Short end\nTenor,Rate\n1Y,3.5\n\nLong end\nTenor,Rate\n2Y,3.25'],
  ['Monday\nTenor,Rate\n1Y,3\nTuesday\nTenor,Rate\n1Y,3.5\n2Y,3.25', { column: 'row 6' }],
  ['Currency,Tenor,Rate\nNOK,1Y,4\nUSD,1Y,3.5\nUSD,2Y,3.25'],
  ['Date,Tenor,Rate\n2026-12-17,1Y,3.8\n2026-12-18,1Y,3.5\n2026-12-18,2Y,3.25'],
  ['Tenor,Cap vol,Swap\n1Y,80,3.5\n2Y,90,3.25'],
  ['Years to maturity,Rate\n1,3.5\n2,3.25'],
  ['1,3.5\n2,3.25', { tenorUnit: 'years' }],
  ['SOFR\nYears,1,2,3\nRate,3.5,3.25,n/a'],
  ['20261218 IR_SWAP/RATE/USD/2D/1D/1Y 0.035\n20261218 IR_SWAP/RATE/USD/2D/1D/2Y 0.0325'],
])('%j is read, and the same by its own mapping', async (text, options = {}) => {
  expect(await rates(text, options)).toBe('1Y 0.035,2Y 0.0325');
  expect(await rates(text, { mapping: await proposed(text, options) })).toBe('1Y 0.035,2Y 0.0325');
});

test.each([
  ['SONIA\n1Y,4\n\nSOFR\n2Y,3.5', { index: undefined }, '--index'],
  ['Tenor,Rate\n1Y,4\n\nTenor,Rate\n1Y,3.5', {}, '--column'],
  ['Date,sofr_forward\n2027-01-04,3.6', { index: 'USD-LIBOR-3M' }, 'not a curve'],
  ['Euribor futures\nMonth,Price\nMar 27,97.9', {}, 'not a curve'],
  ['Product,Month,Price\n3M Euribor,Mar 27,97.9', {}, 'Euribor'],
  ['Contract,Price\nERH27,97.9', { index: 'EUR-ESTR' }, 'EURIBOR'],
  ['Series,Rate\nZC500YR,3.5\nZC025YR,3.4', {}, '--layout'],
  ['Tenor,Rate\n6M,3.6\n2,3.5', {}, '--tenor-unit'],
])('%j is not guessed at', (text, options, words) => expect(rates(text, options)).rejects.toThrow(words));

test('rates just below zero are in percent', async () =>
  expect(await rates('1Y,-0.05\n2Y,-0.04', { index: 'CHF-SARON' })).toBe('1Y -0.0005,2Y -0.0004'));

test('a fixed leg’s columns are kept', async () =>
  expect((await read('Tenor,Rate,Pay freq,Day count\n2Y,3.5,6M,30/360', ON)).quotes).toMatchObject([
    { fixedFrequency: '6M', fixedDayCount: '30/360' },
  ]));

test('a mapping does not hold the date of the title', async () => {
  const file = (day) => `Discount factors at ${day} Dec 2026\nTenor,Mid\n1Y,0.96`;
  const { discountFactors } = await read(file(17), { ...ON, mapping: await proposed(file(16)) });
  expect(discountFactors).toEqual({ '2027-12-17': 0.96 });
});

test('a mapping made by hand reads what detection cannot, and names a missing role', async () => {
  const text = 'Plazo,Tasa,Otra\n1,350,9\n2,325,9';
  const columns = [
    { column: 0, heading: 'Plazo', role: 'tenor' },
    { column: 1, heading: 'Tasa', role: 'value', unit: 'bp' },
  ];
  const options = { figures: 'par', tenorUnit: 'years' };
  const mapping = { as: 'curve', headerRow: 1, firstRow: 2, lastRow: null, columns, constants: {}, options };
  await expect(rates(text)).rejects.toThrow('--layout');
  expect(await rates(text, { mapping })).toBe('1Y 0.035,2Y 0.0325');
  await expect(rates(text, { mapping: { ...mapping, columns: columns.slice(1) } })).rejects.toThrow('holds the tenors');
});

test('the template asks nothing', async () =>
  expect((await read(table(CURVE_TABLE.template), { as: 'curve' })).quotes).toHaveLength(3));

test.each([
  'Tenor,Final Bid Rate,Final Ask Rate\n1Y,3.4,3.6\n2Y,3.2,3.3',
  'Date,1Y,2Y,3Y\n12/15/2026,3,3,3\n12/18/2026,3.5,3.25,\n12/17/2026,3,3,3\n12/16/2026,3,3,3',
])('%j gives the mids of its latest day', async (text) => expect(await rates(text)).toBe('1Y 0.035,2Y 0.0325'));

test('the 30th of December in a title is not the 30-day average', async () => {
  const text = 'SOFR as of 30 Dec 2025\nDate,Rate\n2025-12-29,3.7\n2025-12-30,3.71';
  expect((await reading(text, { as: 'fixings' })).index).toBe('USD-SOFR');
});
