// `--in`, and the library's `in`.
import { expect, test } from 'vitest';
import { simulatedHistory } from '../../core/history/simulated';
import { flows, price, risk, stress, valueAtRisk } from '../../core/index';
import { RESULT_SCHEMAS } from '../../core/library/results';
import { illustrativeMarket } from '../../core/market/illustrative';
import { sum } from '../../core/math/arrays';
import { person } from '../support/command';

const MARKET = { ...illustrativeMarket('2026-03-17'), fx: { 'EUR/USD': 1.25, 'EUR/GBP': 0.8 }, fxIllustrative: false };
const IN_USD = { USD: 1, EUR: 1.25, GBP: 1.5625 };
const CAP = { product: 'cap', notional: 1e7, end: '3Y', capStrike: 0.02 };
const TRADES = [
  { ...CAP, id: 'a', index: 'USD-SOFR' },
  { ...CAP, id: 'b', index: 'EUR-EURIBOR-6M' },
  { ...CAP, id: 'c', index: 'GBP-SONIA', side: 'sell' },
];
const converted = (rows, figure) => sum(rows.map((row) => IN_USD[row.currency] * figure(row)));
const history = simulatedHistory();
const VAR = { history, days: 40, confidence: 0.95 };

test('each total is the sum of its currencies at the market’s rates', () => {
  const priced = price(TRADES, MARKET, { in: 'USD' });
  expect(priced.total.pv).toBeCloseTo(
    converted(priced.trades, ({ pv }) => pv),
    6,
  );
  const risks = risk(TRADES, MARKET, { in: 'USD' });
  expect(risks.total.deltaPerBp).toBeCloseTo(
    converted(risks.totals, ({ deltaPerBp }) => deltaPerBp),
    6,
  );
  const stressed = stress(TRADES, MARKET, { parallel: 50, in: 'USD' });
  expect(stressed.total.change).toBeCloseTo(
    converted(stressed.trades, ({ change }) => change),
    6,
  );
  const { trades, total } = flows(TRADES, MARKET, { in: 'USD' });
  const all = converted(trades, (row) => sum(row.flows.map(({ amount }) => amount)));
  expect(total.paid + total.fixed + total.projected).toBeCloseTo(all, 6);
  expect(sum(total.flows.map(({ amount }) => amount))).toBeCloseTo(all, 6);
});

test('value at risk is the tail of the days’ sums, and says that FX is held', () => {
  const { totals, total } = valueAtRisk(TRADES, MARKET, { ...VAR, in: 'USD' });
  const days = total.pnl.map((_, n) => converted(totals, ({ pnl }) => pnl[n])).sort((a, b) => a - b);
  expect(total.var).toBeCloseTo(-days[1], 6);
  expect(total.var).toBeLessThan(converted(totals, (row) => row.var));
  expect(total.warnings.map(({ code }) => code)).toEqual(['fx-held']);
});

test('a total says what it lacks, and a missing rate is never taken as 1', () => {
  const { total } = price([...TRADES, { ...CAP, index: 'none' }], MARKET, { in: 'USD' });
  expect(total.warnings.map(({ code }) => code)).toEqual(['trades-omitted']);
  expect(() => price(TRADES, MARKET, { in: 'JPY' })).toThrow(expect.objectContaining({ code: 'missing-fx' }));
});

test.each([
  ['price', [], () => price(TRADES, MARKET, { in: 'USD' })],
  ['flows', [], () => flows(TRADES, MARKET, { in: 'USD' })],
  ['risk', [], () => risk(TRADES, MARKET, { in: 'USD' })],
  ['stress', ['--parallel', '50'], () => stress(TRADES, MARKET, { parallel: 50, in: 'USD' })],
  ['var', ['--days', '40', '--confidence', '0.95'], () => valueAtRisk(TRADES, MARKET, { ...VAR, in: 'USD' })],
])('caplet %s --in adds the library’s total, and changes nothing else', async (name, flags, expected) => {
  const { file, run } = person();
  const json = (label, value) => file(`${label}.json`, JSON.stringify(value));
  const args = [name, json('trades', TRADES), '--market', json('market', MARKET), ...flags];
  if (name === 'var') args.push('--history', json('history', history));
  const [result, missing, text, csv] = await Promise.all([
    run(...args, '--json', '--in', 'usd'),
    run(...args, '--json', '--in', 'JPY'),
    run(...args, '--in', 'USD'),
    run(...args, '--csv', '--in', 'USD'),
  ]);
  const { total, ...rest } = result.json();
  expect(RESULT_SCHEMAS[name].parse(result.json()).total).toEqual(total);
  expect(total).toEqual(expected().total);
  expect([missing.status, missing.json()]).toEqual([1, rest]);
  expect(missing.err).toContain('USD/JPY exchange rate');
  expect(text.out).toMatch(/Total in USD[^]*Converted at EUR\/USD 1.2500 \(2026-03-17\); GBP\/USD 1.5625/);
  expect(csv.out).toMatch(/fxRate,fxDate\n[^]*,1.5625,2026-03-17\n/);
});
