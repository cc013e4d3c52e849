// The command, the library and the desk, on the same trades and markets.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { flows, pnl, price, stress } from '../../core/index';
import { RESULT_SCHEMAS } from '../../core/library/results';
import { sum } from '../../core/math/arrays';
import { testDesk } from '../support/desk';
import { EN } from '../support/pricing';
import { caplet, scratch } from '../support/scratch';

const INDEX = 'EUR-EURIBOR-6M';
const EXAMPLE = JSON.parse(readFileSync('examples/market.json', 'utf8'));
const FIXINGS = { '2025-03-18': 0.034, '2025-09-18': 0.035, '2026-03-18': 0.036 };
const marketOn = (asOf, shift = 0) => ({
  ...EXAMPLE,
  asOf,
  curves: EXAMPLE.curves.map((curve) => ({
    ...curve,
    quotes: curve.quotes.map((quote) => ({ ...quote, rate: quote.rate + shift })),
  })),
  fixings: { [INDEX]: Object.fromEntries(Object.entries(FIXINGS).filter(([date]) => date < asOf)) },
});
const FROM = marketOn('2026-03-17');
const TO = marketOn('2026-03-24', 0.001);

const CAP = { product: 'cap', index: INDEX, notional: 1e7, end: '3Y', capStrike: 0.03 };
/** It pays on 20 March 2026, between the two markets. */
const SEASONED = {
  ...CAP,
  id: 'old',
  tradeDate: '2025-03-10',
  start: '2025-03-20',
  premium: 9e4,
  premiumDate: '2025-03-12',
};
const FORWARD = { ...CAP, id: 'forward', side: 'sell', tradeDate: '2026-03-02', start: '2026-09-21' };
const NEW = { ...FORWARD, id: 'new', side: 'buy', tradeDate: '2026-03-19', premium: 5e4, premiumDate: '2026-03-23' };
const HELD = [SEASONED, FORWARD];
const scope = { deal: null, book: null, currency: 'EUR' };

/** 10m × (3.5% − 3%) × 179/360, for 22 September 2025 to 20 March 2026. */
const MARCH_PAYOFF = 24861.11;

const pv = (trades, market) => sum(price(trades, market).trades.map((row) => row.pv));
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const plain = (warnings) => warnings.map(({ code, text }) => ({ code, text }));

function run(command, ...args) {
  const { file } = scratch();
  return caplet(command, ...args.map((arg, n) => (typeof arg === 'string' ? arg : file(`${n}.json`, arg))));
}

async function deskWith(market, trades) {
  const opened = await testDesk();
  const load = (as, contents) =>
    opened.confirm('commitImport', { text: JSON.stringify(contents), options: { as }, name: 'File', book: 'A' });
  await load('market', market);
  await load('trades', trades);
  return { ...opened, load };
}

describe('flows', () => {
  test('premiums, payoffs and fees are paid, fixed or projected, and signed for the holder', () => {
    const unwinds = [{ date: '2026-10-01', share: 0.5, fee: 1000 }];
    const [bought, sold] = flows(
      [
        { ...SEASONED, unwinds },
        { ...SEASONED, side: 'sell' },
      ],
      FROM,
    ).trades;
    expect(bought.flows.slice(0, 5)).toMatchObject([
      { date: '2025-03-12', kind: 'premium', status: 'paid', amount: -9e4 },
      // 10m × (3.4% − 3%) × 186/360
      { date: '2025-09-22', kind: 'payoff', status: 'paid', amount: 20666.67, rate: 0.034, fixingDate: '2025-03-18' },
      { date: '2026-03-20', kind: 'payoff', status: 'fixed', amount: MARCH_PAYOFF },
      { date: '2026-09-21', kind: 'payoff', status: 'projected' },
      { date: '2026-10-01', kind: 'fee', status: 'fixed', amount: 1000 },
    ]);
    expect(sold.flows.map(({ amount }) => amount).slice(0, 3)).toEqual([9e4, -20666.67, -MARCH_PAYOFF]);
    expect(sold.flows).toHaveLength(7);
  });

  test('the command, the library and a deal’s page agree', async () => {
    const result = flows(HELD, FROM);
    expect(run('flows', HELD, '--market', FROM, '--json').json()).toEqual(result);
    expect(RESULT_SCHEMAS.flows.parse(result)).toEqual(result);
    const { call } = await deskWith(FROM, HELD);
    for (const row of result.trades) {
      const detail = await call('dealDetail', { id: row.id, asOf: null, locale: EN });
      expect(row.flows.map(({ date, amount }) => [date, amount])).toEqual(
        detail.flows.map(({ date, amount }) => [date, amount + 0]),
      );
      expect(row.warnings).toEqual(plain(detail.warnings));
    }
    const { totals } = await call('settlements', { book: null, asOf: null });
    expect(totals).toMatchObject([{ paid: -9e4 + 20666.67, due: MARCH_PAYOFF }]);
  });

  test('a missing past fixing is an error that names it, though the trade has a price', () => {
    const market = { ...FROM, fixings: { [INDEX]: { '2025-09-18': 0.035 } } };
    const done = run('flows', HELD, '--market', market, '--json');
    const [old, forward] = done.json().trades;
    expect([done.status, old.code, old.flows, old.knownFlows.length, forward.flows.length]).toEqual([
      1,
      'missing-fixing',
      undefined,
      6,
      6,
    ]);
    expect(done.err).toMatch(/old.*EUR-EURIBOR-6M fixing for 2025-03-18/);
    expect(price(SEASONED, market).trades[0].error).toBeUndefined();
    expect(RESULT_SCHEMAS.flows.parse(done.json())).toEqual(done.json());
  });

  test('it needs a curve, but no vols', () => {
    const rows = flows([FORWARD, { ...FORWARD, index: 'GBP-SONIA' }, { id: 'bad' }], { ...FROM, surfaces: [] }).trades;
    expect(rows.map(({ code }) => code)).toEqual([undefined, 'missing-curve', 'invalid-input']);
  });
});

describe('stress', () => {
  test('a parallel move is the price on moved quotes, less today’s', () => {
    fc.assert(
      fc.property(fc.integer({ min: -40, max: 40 }), (bp) => {
        const [{ change }] = stress(HELD, FROM, { parallel: bp }).totals;
        expect(change).toBeCloseTo(pv(HELD, marketOn(FROM.asOf, bp / 1e4)) - pv(HELD, FROM), 2);
      }),
      { numRuns: 4 },
    );
  });

  test('a move in vols reaches a trade’s own vol, as a share or in basis points', () => {
    const at = (vol) => [{ ...FORWARD, pricing: { model: 'normal', vol } }];
    for (const vols of ['+25%', '20bp'])
      expect(stress(at(0.008), FROM, { vols }).totals[0].change).toBeCloseTo(
        pv(at(0.01), FROM) - pv(at(0.008), FROM),
        4,
      );
  });

  test('the command, the library and the Hedge screen agree, on a typed move and on a replay', async () => {
    const move = { parallel: '-50', byTenor: '2y +100; 10y -50', vols: '+20bp' };
    const result = stress(HELD, FROM, move);
    const flags = ['--parallel', move.parallel, '--by-tenor', move.byTenor, '--vols', move.vols];
    expect(run('stress', HELD, '--market', FROM, ...flags, '--json').json()).toEqual(result);
    expect(RESULT_SCHEMAS.stress.parse(result)).toEqual(result);
    const { call, load, desk } = await deskWith(FROM, HELD);
    const shown = await call('stressTest', { scope, form: { kind: 'move', ...move }, locale: EN });
    expect(result.totals).toEqual([{ currency: 'EUR', pv: shown.value, change: shown.change }]);
    expect(result.warnings).toEqual(plain(shown.warnings));

    const history = {
      yields: 'zero',
      series: ['1Y', '5Y'],
      dates: ['2025-01-02', '2025-01-03', '2025-01-06'],
      rates: [
        [0.02, 0.025],
        [0.021, 0.025],
        [0.024, 0.027],
      ],
    };
    const replayed = stress(HELD, FROM, { history, from: '2025-01-03' });
    expect(
      run('stress', HELD, '--market', FROM, '--history', history, '--from', '2025-01-03', '--json').json(),
    ).toEqual(replayed);
    await load('history', history);
    const form = {
      kind: 'replay',
      history: desk.store.histories.list()[0].id,
      volHistory: null,
      from: '2025-01-03',
      to: '',
    };
    const replay = await call('stressTest', { scope, form, locale: EN });
    expect([replayed.totals[0].change, codes(replayed)]).toEqual([replay.change, codes(replay)]);
  });

  test('a trade with no price is named, and a currency with none has no total', () => {
    const done = run(
      'stress',
      [{ id: 'bad' }, FORWARD, { ...FORWARD, index: 'GBP-SONIA' }],
      '--market',
      FROM,
      '--parallel=10',
      '--json',
    );
    const result = done.json();
    expect([done.status, result.totals.length, codes(result)[0]]).toEqual([1, 1, 'trades-omitted']);
    expect(result.lacking).toMatchObject([
      { id: 'bad', code: 'invalid-input' },
      { id: 'forward', code: 'missing-curve' },
    ]);
    expect(done.err).toMatch(/bad[^]*forward/);
  });

  test.each([
    [{ vols: '20' }, 'options: vols: give a number with its unit'],
    [{ parallel: 20000 }, 'options: parallel: a move can be at most'],
    [{ byTenor: '2y 1; 24m 2' }, /byTenor: .* is given twice/],
    [{ from: '2025-01-02' }, 'options: from: is for a replay'],
  ])('%j is refused', (options, message) => expect(() => stress(HELD, FROM, options)).toThrow(message));
});

describe('pnl', () => {
  const total = (trades, from = FROM, to = TO) => pnl(trades, from, to).totals[0];

  test('it is the change in value with what was paid, and its parts add up', () => {
    const { currency, pnl: whole, ...parts } = total(HELD);
    expect(whole).toBeCloseTo(pv(HELD, TO) - pv(HELD, FROM) + MARCH_PAYOFF, 4);
    expect(sum(Object.values(parts))).toBeCloseTo(whole, 6);
    expect([currency, parts.deals]).toEqual(['EUR', 0]);
  });

  test('a trade with no dates keeps those of the earlier market', () => {
    const pinned = { ...CAP, start: '2026-03-19', includeFirst: false };
    expect(total(CAP).pnl).toBeCloseTo(pv(pinned, TO) - pv(pinned, FROM), 4);
  });

  test('a trade dealt between the dates makes its value less its premium, and a later one is left out aloud', () => {
    const result = pnl([NEW, { ...NEW, id: 'later', tradeDate: '2026-03-25', premiumDate: '2026-03-27' }], FROM, TO);
    expect(result.totals[0].pnl).toBeCloseTo(pv(NEW, TO) - NEW.premium, 4);
    expect(result.totals[0].deals).toBe(result.totals[0].pnl);
    expect(result.warnings[0]).toMatchObject({
      code: 'trades-omitted',
      text: expect.stringContaining('such as later'),
    });
  });

  test('an unwind between the dates makes its fee less the earlier value, however the days are cut', () => {
    const bought = { ...FORWARD, side: 'buy' };
    const trades = [{ ...bought, unwinds: [{ date: '2026-03-23', share: 1, fee: 7e4 }] }];
    expect(total(trades).pnl).toBeCloseTo(7e4 - pv(bought, FROM), 4);
    const all = [...trades, SEASONED, NEW];
    for (const between of [marketOn('2026-03-19', -0.001), marketOn('2026-03-23', 0.002)])
      expect(total(all, FROM, between).pnl + total(all, between, TO).pnl).toBeCloseTo(total(all).pnl, 4);
  });

  test('a novation between the dates adds only its fee', () => {
    const date = '2026-03-19';
    const original = { ...FORWARD, unwinds: [{ date, share: 1, fee: -500, novatedTo: 'passed' }] };
    const created = { ...FORWARD, id: 'passed', novatedFrom: { deal: 'forward', date } };
    expect(total([original, created]).pnl).toBeCloseTo(total(FORWARD).pnl + 500, 4);
  });

  test('trades that share an id, or have none, each count', () => {
    const unnamed = { ...NEW, id: undefined };
    expect(total([NEW, NEW, unnamed, unnamed]).pnl).toBeCloseTo(4 * total(NEW).pnl, 4);
  });

  test('the command, the library and P&L explained agree', async () => {
    const result = pnl([...HELD, NEW], FROM, TO);
    expect(run('pnl', [...HELD, NEW], '--from', FROM, '--to', TO, '--json').json()).toEqual(result);
    expect(RESULT_SCHEMAS.pnl.parse(result)).toEqual(result);
    const { call, load, goTo, desk } = await deskWith(FROM, HELD);
    await call('mark');
    goTo(TO.asOf);
    await load('market', TO);
    await load('trades', [NEW]);
    const shown = await call('explainPnl', { scope, from: desk.store.marks.latest()[0].marketId, to: null });
    const { total: whole, fx, ...parts } = shown.total;
    expect(fx).toBe(0);
    expect(result.totals).toEqual([{ currency: 'EUR', pnl: whole, ...parts }]);
    expect(result.warnings).toEqual(plain(shown.warnings.filter(({ code }) => code !== 'history-gap')));
  });

  test('a missing fixing, a restructure and markets in the wrong order give no figure', () => {
    const restructures = [{ date: '2026-03-20', effective: '2026-09-21', premium: 100, premiumDate: '2026-03-24' }];
    const done = run(
      'pnl',
      [SEASONED, { ...FORWARD, restructures }],
      '--from',
      FROM,
      '--to',
      { ...TO, fixings: FROM.fixings },
      '--json',
    );
    expect([done.status, done.json().totals]).toEqual([1, []]);
    expect(done.err).toMatch(/old.*2026-03-18[^]*forward.*restructured on 2026-03-20/);
    expect(() => pnl([], TO, FROM)).toThrow('is later than the second');
  });
});

test.each([
  [
    'flows',
    ['--market', FROM],
    /2026-03-20 +payoff +fixed +2025-09-18 +3\.50000% +24,861\.11/,
    'old,EUR,2026-03-20,payoff,fixed,24861.11',
  ],
  ['stress', ['--market', FROM, '--parallel', '0'], /EUR +[-\d,.]+ +0\.00/, 'currency,pv,change\nEUR,'],
  ['pnl', ['--from', FROM, '--to', TO], /New or changed +0\.00/, 'EUR,2026-03-17,2026-03-24,'],
])('`caplet %s` prints a table, or CSV', (command, args, table, csv) => {
  expect(run(command, HELD, ...args).out).toMatch(table);
  expect(run(command, HELD, ...args, '--csv').out).toContain(csv);
});
