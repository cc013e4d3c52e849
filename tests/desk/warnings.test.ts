import { strFromU8, unzipSync } from 'fflate';
import { expect, test, vi } from 'vitest';
import * as pdf from '../../electron/desk/exports/pdf';
import { FORM, testDesk } from '../support/desk';
import { AS_OF, EN, sampleData, steadyFixings } from '../support/pricing';

const SOFR = 'USD-SOFR';
const USD_FORM = { ...FORM, index: SOFR, end: '3y', capStrike: '4', counterparty: 'Alder' };
const ALL = { book: null, asOf: null };
const SOURCE = { name: 'A trade repository', date: AS_OF, trades: 312 };

const usdPart = (parts) => {
  const { illustrative, ...part } = parts.find(({ index }) => index === SOFR);
  return part;
};
const realMarket = () => ({
  asOf: AS_OF,
  curves: [usdPart(sampleData().curves)],
  surfaces: [usdPart(sampleData().surfaces)],
});

/** A public curve, and a vol level that is a year old. */
const publicMarket = () => ({
  asOf: AS_OF,
  curves: [{ ...realMarket().curves[0], source: SOURCE }],
  surfaces: [
    {
      index: SOFR,
      kind: 'cap',
      model: 'normal',
      tenors: ['1Y', '10Y'],
      atm: [0.0085, 0.0085],
      quotedOn: '2025-03-17',
      source: {
        ...SOURCE,
        date: '2025-03-17',
        trades: 23,
        indicative: { from: '2025-03-03', level: 0.0085, low: 0.007, high: 0.01 },
      },
    },
  ],
});

async function deskOn(market) {
  const made = await testDesk();
  if (market) await made.call('commitImport', { text: JSON.stringify(market), options: {}, name: 'market', book: '' });
  return { ...made, priceOf: async (form) => (await made.call('priceTicket', { form, locale: EN })).price };
}

/** All the text that a PDF is made from. */
async function textOfPdf(make) {
  const made = vi.spyOn(pdf, 'pdfOf');
  await make();
  const text = JSON.stringify(made.mock.lastCall);
  made.mockRestore();
  return text;
}

test.each([
  ['illustrative', undefined, 'Illustrative, not a market price.'],
  ['real', realMarket(), 'Indicative.'],
  ['public', publicMarket(), 'Indicative (indicative vol; stale quotes; public curve).'],
])('on the %s market, a client is told the same by a line, a run and a term sheet', async (_, market, caveat) => {
  const { call, priceOf } = await deskOn(market);
  const typed = { form: USD_FORM, locale: EN };
  expect((await priceOf(USD_FORM)).caveat).toBe(caveat);
  expect((await call('premiumGrid', typed)).caveat).toBe(caveat);
  expect(await textOfPdf(() => call('termSheet', { of: typed }))).toContain(caveat);
});

test('a term sheet says so when only the vols are illustrative', async () => {
  const market = realMarket();
  market.surfaces[0].illustrative = true;
  const { call } = await deskOn(market);
  expect(await textOfPdf(() => call('termSheet', { of: { form: USD_FORM, locale: EN } }))).toContain(
    'not a market price',
  );
});

test('a statement names its model, curve, vol and sources, and its warnings', async () => {
  const { call, bookTicket } = await deskOn(publicMarket());
  await bookTicket(USD_FORM);
  await bookTicket({ ...USD_FORM, model: 'black', vol: '25' }, 'A', true);
  const { rows, bases, warnings } = await call('statementView', ALL);
  expect(rows.map(({ vol, basisKey, warningLabels }) => [vol, basisKey, warningLabels])).toEqual([
    ['85 bp', 'A', ['indicative vol', 'stale quotes', 'public curve']],
    ['25%', 'B', ['public curve']],
  ]);
  expect(bases.map(({ model }) => model)).toEqual(['Normal (Bachelier)', 'Black']);
  expect(warnings.map(({ code }) => code)).toEqual(['vol-indicative', 'stale-quotes', 'curve-public']);
  const workbook = await call('statement', { ...ALL, format: 'xlsx' });
  const inWorkbook = Object.values(unzipSync(Buffer.from(workbook.base64, 'base64')))
    .map((part) => strFromU8(part))
    .join();
  for (const text of [inWorkbook, await textOfPdf(() => call('statement', { ...ALL, format: 'pdf' }))])
    for (const words of ['Normal (Bachelier)', 'A trade repository', '85 bp', '23 public trades', '365 days before'])
      expect(text).toContain(words);
});

test('a pasted EURIBOR curve asks for €STR in the preview, beside the curve and on the ticket, until one is loaded', async () => {
  const { call, priceOf } = await deskOn();
  const paste = (index) => ({
    text: 'Tenor,Rate (%)\n1Y,2.4\n2Y,2.5\n3Y,2.6\n5Y,2.7\n10Y,2.9\n',
    options: { as: 'curve', index },
  });
  const asked = async () =>
    [
      (await call('previewImport', paste(FORM.index))).understood.effects.map(({ text }) => text),
      (await call('curveView', { index: FORM.index })).warnings,
      (await priceOf(FORM)).warnings.map(({ text }) => text),
    ].map((texts) => texts.join(' ').includes('Load a real EUR-ESTR curve'));
  await call('commitImport', { ...paste(FORM.index), name: 'a paste', book: '' });
  expect(await asked()).toEqual([true, true, true]);
  await call('commitImport', { ...paste('EUR-ESTR'), name: 'a paste', book: '' });
  expect(await asked()).toEqual([false, false, false]);
});

test('a deal that ends in a gap in the curve is queried, whether booked from the ticket or from a quote', async () => {
  const market = realMarket();
  market.curves[0].quotes = market.curves[0].quotes.filter(({ tenor }) => !/[DM]$|^1Y$/.test(tenor));
  const { call, seen, saveQuote } = await deskOn(market);
  const form = { ...USD_FORM, end: '1y' };
  const { bookingWarnings } = await call('reviewTicket', { form, locale: EN });
  expect(bookingWarnings).toEqual([expect.stringContaining('has no quote before')]);
  await expect(call('bookTicket', { ...(await seen(form)), book: 'A' })).rejects.toThrow('has no quote before');
  const id = await saveQuote(form);
  await expect(call('tradeQuotes', { ids: [id], premium: '', book: 'A', locale: EN })).rejects.toThrow(
    'has no quote before',
  );
  expect((await call('reviewTicket', { form: USD_FORM, locale: EN })).bookingWarnings).toEqual([]);
});

test('the ticket shows the range of mids only where the stripping methods disagree', async () => {
  const market = realMarket();
  Object.assign(market.surfaces[0], {
    tenors: ['1Y', '2Y', '3Y'],
    strikes: [0.03, 0.05],
    vols: [0.004, 0.009, 0.01].map((vol) => [vol, vol]),
  });
  const form = { ...USD_FORM, end: '18m', capStrike: '4.5' };
  const midUnder = async (stripping) => {
    const { priceOf } = await deskOn({ ...market, surfaces: [{ ...market.surfaces[0], stripping }] });
    return (await priceOf(form)).prices.mid.cash;
  };
  const mids = [await midUnder('step'), await midUnder('linear'), await midUnder('smooth')];
  const { priceOf } = await deskOn(market);
  const { midRange, warnings } = await priceOf(form);
  expect(midRange.low).toBeCloseTo(Math.min(...mids), 4);
  expect(midRange.high).toBeCloseTo(Math.max(...mids), 4);
  expect(warnings.map(({ code }) => code)).toContain('vol-stripping-range');
  expect((await (await deskOn(realMarket())).priceOf(USD_FORM)).midRange).toBeNull();
});

test('a premium grid marks the cells whose warnings the ticket lacks', async () => {
  const market = realMarket();
  market.curves[0].quotes = market.curves[0].quotes.filter(({ tenor }) => !/Y$/.test(tenor) || parseInt(tenor) <= 5);
  const { call } = await deskOn(market);
  const { tenors, cells, caveat } = await call('premiumGrid', { form: USD_FORM, locale: EN });
  expect(tenors.filter((_, row) => cells[row].some(({ warnings }) => warnings.length > 0))).toEqual(['7Y', '10Y']);
  expect(caveat).toBe('Indicative (extrapolated curve).');
});

test('the blotter, a saved quote and a mark each carry the warnings of their own market', async () => {
  const { call, bookTicket, saveQuote } = await deskOn(publicMarket());
  await bookTicket(USD_FORM);
  await bookTicket({ ...USD_FORM, model: 'normal', vol: '80' }, 'A', true);
  const id = await saveQuote(USD_FORM);
  const labelsByDeal = async (asOf) => {
    const { labelSets, labelSetOf } = await call('dealValues', { book: null, asOf });
    return labelSetOf.map((set) => labelSets[set].map(({ label }) => label));
  };
  const labels = [['indicative vol', 'stale quotes', 'public curve'], ['public curve']];
  const codes = ['vol-indicative', 'stale-quotes', 'curve-public'];
  const codesOf = (warnings) => warnings.map(({ code }) => code);
  expect(await labelsByDeal(null)).toEqual(labels);
  expect(codesOf((await call('dealDetail', { id: 'D1', asOf: null, locale: EN })).warnings)).toEqual(codes);
  expect((await call('quotes'))[0].warningLabels.map(({ label }) => label)).toEqual(labels[0]);
  const marked = await call('mark');
  expect([codesOf(marked.warnings), marked.message]).toEqual([codes, expect.stringContaining('indicative vol')]);

  const next = { ...realMarket(), asOf: '2026-03-18' };
  await call('commitImport', { text: JSON.stringify(next), options: { replace: true }, name: 'next', book: '' });
  expect(await labelsByDeal(null)).toEqual([[], []]);
  expect(await labelsByDeal(AS_OF)).toEqual(labels);
  expect(codesOf(await call('markWarnings', { book: null, asOf: AS_OF }))).toEqual(codes);
  expect(codesOf((await call('quoteDetail', { id, locale: EN })).warnings)).toEqual(codes);
});

test('a premium typed beside a start in the past is taken as old, on the ticket and in Implied vol, unless it is dated', async () => {
  const { call, priceOf } = await deskOn({
    ...realMarket(),
    fixings: { [SOFR]: steadyFixings('2025-03-01', AS_OF, 0.04) },
  });
  const warned = async (more) => {
    const form = { ...USD_FORM, start: '2025-03-19', premium: '300k', ...more };
    const implied = await call('impliedVols', { form, premiums: ['300k'], shift: '3', locale: EN });
    return [await priceOf(form), implied].map(({ warnings }) => warnings.some(({ code }) => code === 'past-premium'));
  };
  expect(await warned({})).toEqual([true, true]);
  expect(await warned({ tradeDate: AS_OF })).toEqual([false, false]);
  expect(await warned({ start: '' })).toEqual([false, false]);
});

test('a price on a stale market gives the client its date', async () => {
  const { call, priceOf, goTo } = await deskOn(realMarket());
  goTo('2026-03-20');
  const typed = { form: USD_FORM, locale: EN };
  const caveat = `Indicative. Priced on the market of ${AS_OF}.`;
  expect([(await priceOf(USD_FORM)).caveat, (await call('premiumGrid', typed)).caveat]).toEqual([caveat, caveat]);
  expect(await textOfPdf(() => call('termSheet', { of: typed }))).toContain(caveat);
});
