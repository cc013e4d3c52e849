import { describe, expect, test } from 'vitest';
import { discountFactor } from '../../core/curves/curve';
import { fromIso, toIso } from '../../core/dates/day';
import { futuresStrip } from '../../core/hedging/futures';
import { swapLadder } from '../../core/hedging/swaps';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { indicesWith } from '../../core/indices/user-defined';
import { resolveTrades } from '../../core/instruments/book';
import { sum } from '../../core/math/arrays';
import { deltasOf } from '../../core/risk/quote-sensitivities';
import { fullRisk } from '../../core/risk/summary';
import { viewTicket } from '../../core/ticket/price-ticket';
import { readShorthand } from '../../core/ticket/shorthand/read-shorthand';
import { parseTrade } from '../../core/trades/schema';
import reference from '../reference/conventions.json';
import { detail, EN, marketOf, near, pv, ready, sample } from '../support/pricing';
import { read } from '../support/reading';

const BBSW = 'AUD-BBSW-3M';
const quotesOn = (index) =>
  Object.entries(reference.rates).map(([tenor, rate]) => ({
    type: index === 'CAD-CORRA' ? 'ois' : 'swap',
    tenor,
    rate,
  }));
const marketOn = (index, quotes = quotesOn(index)) => marketOf({ asOf: reference.asOf, curves: [{ index, quotes }] });
const ticket = (line, market = sample) =>
  viewTicket(readShorthand(line, {}, EN, BUILT_IN_INDICES).form, EN, market).price;

const riskOf = (trades, market) =>
  fullRisk(
    resolveTrades(
      trades.map((trade) => parseTrade(trade, BUILT_IN_INDICES)),
      market,
    ),
    market,
  );

function capOn(index) {
  const cap = { product: 'cap', index, notional: index.startsWith('JPY') ? 1e11 : 1e9, end: '2Y', capStrike: 0 };
  const risk = riskOf([cap], sample);
  const currency = index.slice(0, 3);
  return {
    resolved: resolveTrades([cap], sample),
    market: sample,
    currency,
    risk,
    gross: risk,
    only: 0,
    progress() {},
  };
}

describe('a swap on the index’s own terms', () => {
  test.each(Object.entries(reference.curves))(
    `builds the %s curve of QuantLib ${reference.quantlib}`,
    (index, want) => {
      const { curve } = marketOn(index).projection(index);
      for (const [date, factor] of Object.entries(want)) near(discountFactor(curve, fromIso(date)), factor, 1e-9);
    },
  );

  test.each([
    [`5y ${BBSW}`, '3M', '3M', 'ACT/365F'],
    ['5y corra', '1Y', '1Y', 'ACT/365F'],
    ['5y l3', '3M', '6M', '30/360'],
    ['5y ts1', '1M', '1Y', 'ACT/360'],
    ['5y stibor3m', '3M', '1Y', '30/360'],
  ])('is the ticket’s: %s', (line, frequency, fixedFrequency, fixedDayCount) => {
    expect(ticket(`pay 100m ${line}`).trade).toMatchObject({ frequency, fixedFrequency, fixedDayCount });
  });

  test.each([BBSW, 'CAD-CORRA'])('is what a ladder on %s proposes, at the curve’s quotes', (index) => {
    const { hedges } = swapLadder(capOn(index), [2], 0);
    const quote = sample.projection(index).data.quotes.find(({ tenor }) => tenor === '2Y');
    expect(hedges).toHaveLength(1);
    expect(hedges[0].trade).toMatchObject({ fixedDayCount: 'ACT/365F', fixedFrequency: index === BBSW ? '3M' : '1Y' });
    near(hedges[0].trade.fixedRate, quote.rate, 1e-7);
  });

  test('gives way to the fixed leg that a curve file states', async () => {
    const file = 'Tenor,Rate,Fixed frequency,Fixed day count\n2Y,4.05%,,\n5Y,4.25%,Semi-annual,Act/365\n';
    expect((await read(file, { as: 'curve', index: BBSW })).quotes).toEqual([
      { type: 'swap', tenor: '2Y', rate: 0.0405 },
      { type: 'swap', tenor: '5Y', rate: 0.0425, fixedFrequency: '6M', fixedDayCount: 'ACT/365F' },
    ]);
    const reordered = await read('Fixed frequency,Rate,Tenor\n6M,4.25%,5Y\n', { as: 'curve', index: BBSW });
    expect(reordered.quotes).toEqual([{ type: 'swap', tenor: '5Y', rate: 0.0425, fixedFrequency: '6M' }]);
  });
});

describe('futures', () => {
  const curveOf = (labels, index, more = {}) =>
    read(`Contract,Price\n${labels.map((label) => `${label},96.1`).join('\n')}\n`, { as: 'curve', index, ...more });
  const startsOf = async (...given) => (await curveOf(...given)).quotes.map(({ start }) => start);

  test('on bank bills start on the ASX’s dates, by month or by code', async () => {
    const inYears = (names) => ['27', '28'].flatMap((year) => names.map((name) => name + year));
    expect(await startsOf(inYears(['Mar ', 'Jun ', 'Sep ', 'Dec ']), BBSW)).toEqual(reference.asx);
    expect(await startsOf(inYears(['IRH', 'IRM', 'IRU', 'IRZ']), BBSW)).toEqual(reference.asx);
    expect(await startsOf(['CRAH27', 'Jun 27'], 'CAD-CORRA')).toEqual(['2027-03-17', '2027-06-16']);
  });

  test('of another currency, or by month in New Zealand, are refused', async () => {
    await expect(curveOf(['SR3H27', 'SR3M27'], BBSW)).rejects.toThrow('a future on USD-SOFR');
    const own = { name: 'NZD-BKBM-3M', currency: 'NZD', kind: 'term', frequency: '3M', calendars: ['Sydney'] };
    const indices = indicesWith({ indices: [{ ...own, dayCount: 'ACT/365F', spotLag: 0 }] });
    await expect(curveOf(['Mar 27', 'Jun 27'], own.name, { indices })).rejects.toThrow('start date');
  });

  const future = (index, start, notional, fixedRate) => ({
    product: 'future',
    index,
    start,
    end: '3M',
    notional,
    fixedRate,
  });
  const quoting = (index, start, price) => marketOn(index, [{ type: 'future', start, tenor: '3M', price }]);

  test('a bank-bill future fixes on the day before it settles, and gains as the exchange’s bill does', () => {
    const [start] = reference.asx;
    const trade = future(BBSW, start, 1e6, 0.04);
    const [period] = ready(trade, quoting(BBSW, start, 96)).deal.periods();
    expect([period.rate.fixingDate, period.pay].map(toIso)).toEqual(['2027-03-11', start]);
    const bill = (price) => (1e6 * 365) / (365 + (100 - price) * 0.9);
    near(pv(trade, quoting(BBSW, start, 96.01)), bill(96.01) - bill(96), 0.005);
    near(pv(trade, quoting(BBSW, start, 95)) / (bill(95) - bill(96)), 1, 0.0025);
    expect(() => ready({ ...trade, start: '2027-03-17' })).toThrow(`second Friday of the contract’s month, ${start}`);
  });

  test('a ticket names a bank-bill future by its month, and has one basis-point value at par or at that price', () => {
    const atPar = ticket('buy 1m future bbsw3m h27 3mo');
    expect(atPar.trade.start).toBe(reference.asx[0]);
    const typed = ticket(`buy 1m future bbsw3m h27 3mo ${(100 * atPar.trade.fixedRate).toFixed(8)}`);
    near(atPar.detail.deltaPerBp, typed.detail.deltaPerBp, 1e-6);
  });

  test('a lattice’s hedge counts the index’s own contracts, of 2,500 yen a basis point for TONA', () => {
    const cap = { product: 'cap', index: 'JPY-TONA', notional: 1e10, start: '2027-03-17', end: '3M', capStrike: 0.01 };
    const [{ hedge, deltaPerBp }] = detail({ ...cap, pricing: { model: 'binomial', vol: 0.4, steps: 200 } }).caplets;
    near(-hedge.futures * 2500, deltaPerBp, 1e-6);
  });

  // The values are from the exchanges' contract specifications.
  test.each([
    ['USD-SOFR', 25],
    ['EUR-ESTR', 25],
    ['EUR-EURIBOR-3M', 25],
    ['GBP-SONIA', 25],
    ['CHF-SARON', 25],
    ['JPY-TONA', 2500],
    ['CAD-CORRA', 25],
    ['SEK-STIBOR-3M', 250],
  ])('a basis point of one contract on %s is %d', (index, value) => {
    const trade = future(index, '2027-03-17', BUILT_IN_INDICES.get(index).future.size, 0.04);
    near(pv(trade, quoting(index, trade.start, 96.01)), value, 1e-4);
  });

  test.each([BBSW, 'EUR-ESTR', 'JPY-TONA', 'SEK-STIBOR-3M'])('a strip on %s cancels a cap’s delta', (index) => {
    const position = capOn(index);
    const trades = futuresStrip(position, 0).hedges.map(({ trade }) => trade);
    expect(new Set(trades.map((trade) => trade.index))).toEqual(new Set([index]));
    near(sum(deltasOf(riskOf(trades, sample))) / sum(deltasOf(position.risk)), -1, 0.02);
  });
});
