import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromIso, toIso } from '../../core/dates/day';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { bookRisk } from '../../core/risk/quote-risk';
import { amendTrade } from '../../core/ticket/amend';
import { borrowerChoices } from '../../core/ticket/borrower-choices';
import { writeForm } from '../../core/ticket/form';
import { viewTicket } from '../../core/ticket/price-ticket';
import { readShorthand } from '../../core/ticket/shorthand/read-shorthand';
import { parseTrade } from '../../core/trades/schema';
import { bumpedData, curveKey, inFileOrder } from '../support/bumping';
import { AS_OF, atm, detail, EN, marketOf, near, pv, ready, sample, sampleData } from '../support/pricing';
import { runs } from '../support/runs';

const SWAP = { product: 'swap', index: 'EUR-EURIBOR-3M', notional: 1e8, end: '5Y', fixedRate: 0.025 };
const ticket = (line, market = sample) =>
  viewTicket(readShorthand(line, {}, EN, BUILT_IN_INDICES).form, EN, market).price;

function expectParAtQuotes(data) {
  const market = marketOf(data);
  for (const { index, quotes } of data.curves)
    for (const { tenor, rate } of quotes.filter(({ type }) => type !== 'deposit'))
      near(ticket(`pay 100m ${tenor} ${index} ${(rate * 100).toFixed(6)}`, market).detail.pv, 0, 0.01);
}

describe('the ticket’s swap', () => {
  test('is worth nothing at the curve’s quote, on any index, tenor and date', () => {
    const anyDate = fc.integer({ min: 0, max: 1500 }).map((n) => toIso(fromIso(AS_OF) + n));
    fc.assert(
      fc.property(anyDate, (asOf) => expectParAtQuotes(sampleData(asOf))),
      { numRuns: runs(6), examples: [['2026-08-27'], ['2028-02-25'], ['2026-05-30']] },
    );
  });

  test.each(['2026-05-27', '2026-05-29', '2026-02-25', '2026-04-28', AS_OF])(
    'follows the end-of-month rule on %s',
    (asOf) => {
      const data = sampleData(asOf);
      expectParAtQuotes({ ...data, curves: data.curves.map((curve) => ({ ...curve, endOfMonth: true })) });
    },
  );

  test('takes the fixed leg that the curve’s quotes have', () => {
    const data = sampleData();
    for (const quote of data.curves.flatMap(({ quotes }) => quotes))
      if (quote.type === 'swap') Object.assign(quote, { fixedFrequency: '6M', fixedDayCount: 'ACT/365F' });
    // A fixed leg is never paid more often than the floating one, so against 12M EURIBOR it is annual.
    expect(ticket('pay 100m 5y EUR-EURIBOR-12M', marketOf(data)).trade.fixedFrequency).toBe('12M');
    expectParAtQuotes({ ...data, curves: data.curves.filter(({ index }) => index !== 'EUR-EURIBOR-12M') });
  });

  test('has its terms written into the trade', () => {
    const annual = { fixedFrequency: '1Y', includeFirst: true };
    expect(ticket('pay 100m 10y sofr').trade).toMatchObject({ ...annual, frequency: '1Y', fixedDayCount: 'ACT/360' });
    expect(ticket('pay 100m 10y e6').trade).toMatchObject({ ...annual, frequency: '6M', fixedDayCount: '30/360' });
    expect(ticket('pay 100m 10y sofr quarterly').trade).toMatchObject({ frequency: '3M', fixedFrequency: '3M' });
  });

  test.each(['USD-SOFR', 'EUR-EURIBOR-3M'])('leaves a stored %s swap on its own terms', (index) => {
    const held = parseTrade({ ...SWAP, index, start: '2026-08-31', end: '18M' }, BUILT_IN_INDICES);
    const form = writeForm(held, {}, EN, BUILT_IN_INDICES);
    near(viewTicket(form, EN, sample).price.detail.pv, pv(held), 1e-6);
    expect(amendTrade(held, { ...form, fixedRate: '3' }, EN, sample)).toEqual({ ...held, fixedRate: 0.03 });
    expect(amendTrade(held, { ...form, frequency: '1M' }, EN, sample).fixedFrequency).toBe('3M');
  });

  test.each(['sofr', 'e6'])('among a borrower’s choices on %s follows the loan, and fixes its cost', (index) => {
    const { choices } = borrowerChoices(
      readShorthand(`buy 10m 5y ${index} cap 4`, {}, EN, BUILT_IN_INDICES).form,
      EN,
      sample,
    );
    const { allIn, name } = choices[1];
    expect(name).toMatch(/^Swap/);
    for (const rate of allIn) near(rate, allIn[0], 1e-12);
  });
});

test('a spot swap covers its first period, unless it says otherwise', () => {
  expect(detail(SWAP).caplets).toHaveLength(20);
  expect(detail({ ...SWAP, includeFirst: false }).caplets).toHaveLength(19);
});

test.each([
  [undefined, ['2027-04-15', '2028-04-15', '2029-04-15']],
  ['short-first', ['2027-04-15', '2028-04-15', '2029-04-15']],
  ['long-first', ['2028-04-15', '2029-04-15']],
  ['short-last', ['2028-01-15', '2029-01-15', '2029-04-15']],
  ['long-last', ['2028-01-15', '2029-04-15']],
])('with a stub of %s the fixed leg’s periods end on %s', (stub, ends) => {
  const terms = { ...SWAP, start: '2027-01-15', end: '2029-04-15', adjust: 'none', stub };
  const [low, high] = [0, 0.01].map((fixedRate) => {
    const { deal } = ready({ ...terms, fixedRate, fixedFrequency: '1Y', fixedDayCount: '30/360' });
    return deal.cashFlows(sample).map(({ amount }) => amount);
  });
  const { caplets } = detail(terms);
  expect(caplets.filter((_, n) => low[n] !== high[n]).map(({ end }) => end)).toEqual(ends);
  const fixedPaid = low.reduce((total, amount, n) => total + amount - high[n], 0);
  near(fixedPaid, 2.25e6, 0.05);
});

describe('a swap paid at reset', () => {
  const AT_RESET = { ...SWAP, index: 'EUR-EURIBOR-6M', end: '10Y', payment: 'atReset' };
  const convexity = (fixedRate) => {
    const { pv: value, caplets } = detail({ ...AT_RESET, fixedRate });
    return caplets.reduce((left, c) => left - c.notional * c.accrual * c.discount * (c.forward - fixedRate), value);
  };

  test('has one convexity at every fixed rate, and is worth nothing at par', () => {
    expect(convexity(0.025)).toBeGreaterThan(10_000);
    for (const rate of [-0.01, 0, 0.04, 0.09]) near(convexity(rate), convexity(0.025), 1e-5);
    near(pv({ ...AT_RESET, fixedRate: atm(AT_RESET) }), 0, 1e-5);
  });

  test('has the risk that moving each quote gives', () => {
    const trade = { ...AT_RESET, fixedRate: 0.05 };
    const { delta, vega } = inFileOrder(bookRisk(ready(trade).resolved, sample));
    const { index, tenors, strikes } = sample.data.surfaces[1];
    const bumped = (key) => {
      const [up, down] = [1e-7, -1e-7].map((shift) => pv(trade, marketOf(bumpedData(sample, key, shift))));
      return (up - down) * 500;
    };
    for (const row of [3, 6, 9, 10]) near(delta[4][row], bumped(curveKey(sample, 4, row)), 0.05);
    for (const column of [5, 6, 10])
      near(vega[1][6][column], bumped({ kind: 'vol', index, tenor: tenors[6], strike: strikes[column] }), 0.05);
  });
});
