import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { read, reading } from '../support/reading';

const ON = { as: 'curve', index: 'USD-SOFR', asOf: '2026-12-18' };
const curve = (text, options = {}) => read(text, { ...ON, ...options });
const factors = async (text, options = {}) => (await curve(text, options)).discountFactors;
const quotes = async (text, options = {}) => (await curve(text, options)).quotes;
const ois = (tenor, rate) => ({ type: 'ois', tenor, rate });
const day = (date) => Date.parse(date) / 864e5;

/** The simple ACT/360 rate between two dates, on a log-linear curve. */
function forward(given, from, to) {
  const nodes = [[ON.asOf, 1], ...Object.entries(given)].map(([date, factor]) => [day(date), Math.log(factor)]);
  const log = (at) => {
    const n = Math.max(
      1,
      nodes.findIndex(([node]) => node >= at),
    );
    return nodes[n][1] + ((nodes[n - 1][1] - nodes[n][1]) * (nodes[n][0] - at)) / (nodes[n][0] - nodes[n - 1][0]);
  };
  return (Math.expm1(log(day(from)) - log(day(to))) * 360) / (day(to) - day(from));
}

describe('discount factors', () => {
  test.each([
    'Tenor,DF\n1Y,0.9645\n2Y,0.9321',
    'SOFR discount curve\nTenor,Value\n1Y,0.9645\n2Y,0.9321',
    'Years,Discount factor (%)\n1,96.45\n2,93.21',
    'Term,Zero rate,Discount_Factor\n12M,3.6,0.9645\n24M,3.5,0.9321',
    'Tenor,Type,Value\n1Y,DF,0.9645\n2Y,DF,0.9321',
    'Curve date,Date,DF\n2026-12-18,2027-12-18,0.9645\n2026-12-18,2028-12-18,0.9321',
    'Start,End,DF\n2026-12-18,2027-12-18,0.9645\n2027-12-18,2028-12-18,0.9321',
    'Discount factors\n1Y,2Y,3Y\n0.9645,0.9321,n/a',
    '20261218 DISCOUNT/RATE/USD/USD1D/1Y 0.9645\n20261218 DISCOUNT/RATE/USD/USD1D/2Y 0.9321',
  ])('%j', async (text) => expect(await factors(text)).toEqual({ '2027-12-18': 0.9645, '2028-12-18': 0.9321 }));

  test('are counted from the file’s own date', async () =>
    expect(await factors('Discount factors at 17 Dec 2026\nTenor,Mid\n1Y,0.96')).toEqual({ '2027-12-17': 0.96 }));
});

test.each([
  ['Tenor,Zero rate (% cont.)\n1Y,4', {}, Math.exp(-0.04)],
  ['Zero curve (annually compounded)\nTenor,Rate (bp)\n1Y,400', {}, 1 / 1.04],
  ['Spot rates with semi-annual compounding\nTenor,Rate\n1Y,4%', {}, 1 / 1.02 ** 2],
  ['Date,Zero (simple Act/360)\n2027-12-18,0.04', {}, 1 / (1 + (0.04 * 365) / 360)],
  ['Tenor,Rate\n1Y,4', { figures: 'zero', compounding: 'quarterly' }, 1 / 1.01 ** 4],
  ['20261218 ZERO/RATE/USD/USD1D/A360/1Y 0.04', { compounding: 'continuous' }, Math.exp((-0.04 * 365) / 360)],
  ['# Zero rates, continuously compounded\nTenor,Rate\n1Y,4', {}, Math.exp(-0.04)],
  ['Tenor,Rate\n1Y,4\nNote: zero rates with annual compounding', {}, 1 / 1.04],
  ['Tenor,Zero,Compounding,Basis\n1Y,4,Annual,ACT/360', {}, 1.04 ** (-365 / 360)],
  ['Tenor,Instantaneous forward (%)\n1Y,4', {}, Math.exp(-0.04)],
])('the year’s factor from %j', async (text, options, factor) =>
  expect((await factors(text, options))['2027-12-18']).toBeCloseTo(factor, 13),
);

describe('forwards', () => {
  // The second and third periods overlap by two days, and there is a gap before the last.
  const PERIODS = [
    ['2027-04-22', '2027-05-24'],
    ['2027-05-24', '2027-06-24'],
    ['2027-06-22', '2027-07-22'],
    ['2027-10-22', '2027-11-22'],
  ];
  test('are each met over the index’s own period', () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.integer({ min: 100, max: 900 }), { minLength: 4, maxLength: 4 }), async (rates) => {
        const rows = PERIODS.map(([start], n) => `${start},${rates[n]}bp`).join('\n');
        const given = await factors(`Forward curve\nReset date,1-month Term SOFR\n${rows}`, { index: undefined });
        PERIODS.forEach(([from, to], n) => expect(forward(given, from, to)).toBeCloseTo(rates[n] / 1e4, 12));
      }),
      { seed: 1, numRuns: 25 },
    ));

  test('on an overnight rate run from one date to the next', async () => {
    const given = await factors('Date,Forward (%)\n2027-01-04,3.6\n2027-04-05,3.4\n2027-07-06,3.3');
    expect(forward(given, '2027-01-04', '2027-04-05')).toBeCloseTo(0.036, 12);
    expect(forward(given, '2027-04-05', '2027-07-06')).toBeCloseTo(0.034, 12);
  });

  test('say what their column was taken as', async () => {
    const { rowLog } = await reading('Date,Fwd (%)\n2027-01-04,3.6', ON);
    expect(rowLog.columns.get('Fwd (%)')).toBe('forward USD-SOFR rates, simple ACT/360, in percent');
  });
});

test.each([
  ['Tenor,Value\n1Y,0.9645\n2Y,0.9321', '--figures'],
  ['Tenor,Value\n1Y,96.45\n2Y,93.21', '--figures'],
  ['Date,Rate\n2027-01-04,3.6\n2027-02-04,3.5', '--figures'],
  ['Forward curve\nTenor,Rate\n1Y,3.6\n2Y,3.5', '--figures'],
  ['Tenor,Zero rate\n1Y,3.6', '--compounding'],
  ['Term,Rate\n1,3.6\n2,3.5', '--tenor-unit'],
  ['Month,Settle\nJan 27,96.3\nFeb 27,96.4', '--contract'],
  ['Tenor,Discount factor\n1Y,3.6', 'not a discount factor'],
])('%j is not guessed at', (text, words) => expect(curve(text)).rejects.toThrow(words));

describe('par quotes', () => {
  test.each([
    'Months,Rate\n6,3.7\n18,3.5',
    'Tenor (yrs),Rate\n0.5,3.7\n1.5,3.5',
    'Length,Period,Rate\n6,Months,3.7\n18,Months,3.5',
    'SOFR discount curve\nTenor,Rate,Zero rate,DF\n6M,3.7,3.71,0.98\n18M,3.5,3.52,0.95',
    'Curve,Tenor,Rate\nSONIA,6M,4\nSOFR,6M,3.7\nSOFR,18M,3.5',
    'Date,Tenor,Rate\n2026-12-17,6M,3.8\n2026-12-18,6M,3.7\n2026-12-18,18M,3.5',
    '# Quotes\n2026-12-18 IR_SWAP/RATE/USD/SOFR/0D/1D/6M 0.037\n2026-12-18 IR_SWAP/RATE/USD/2D/1D/18M 0.035\n2026-12-18 IR_SWAP/RATE/USD/2D/3M/2Y 0.04\n2026-12-18 FX/RATE/EUR/USD 1.1',
    'Valuation Date,Symbology,Ticker,Field Name,Value\n2026-12-18,OG-Ticker,USD-OIS-6M,MarketValue,0.037\n2026-12-18,OG-Ticker,USD-OIS-18M,MarketValue,0.035\n2026-12-18,OG-Ticker,EUR-OIS-1Y,MarketValue,0.02',
  ])('%j', async (text) => expect(await quotes(text)).toEqual([ois('6M', 0.037), ois('18M', 0.035)]));

  test('low rates that rise are not taken for factors', async () =>
    expect(await quotes('Tenor,Rate\n1Y,0.95\n2Y,1.01')).toEqual([ois('1Y', 0.0095), ois('2Y', 0.0101)]));

  test.each([
    'Contract,Last,Settle\nSR1F27,96.3,96.35',
    'One-month SOFR futures\nMonth,Last,Prior settle,Settlement\nJAN 27,96.3,96.2,96.35',
  ])('%j is a one-month future at its settlement', async (text) =>
    expect(await quotes(text)).toEqual([{ type: 'future', start: '2027-01-01', tenor: '1M', price: 96.35 }]),
  );

  test('a Term SOFR swap counts ACT/360, and a EURIBOR one does not', async () => {
    const swap = { type: 'swap', tenor: '2Y', rate: 0.034 };
    expect(await quotes('2Y,3.4', { index: 'USD-TERM-SOFR-3M' })).toEqual([{ ...swap, fixedDayCount: 'ACT/360' }]);
    expect(await quotes('2Y,3.4', { index: 'EUR-EURIBOR-6M' })).toEqual([swap]);
  });
});

test.each([
  'Forward curve\nReset date,1-month Term SOFR\n2027-01-22,3.6%',
  'Date,SOFR zero rate (cont.)\n2027-01-22,3.6%',
])('%j is taken for a curve, not fixings, when dropped', async (text) =>
  expect((await reading(text, { asOf: ON.asOf })).as).toBe('curve'),
);
