import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deltasOf } from '../../core/risk/quote-sensitivities';
import { cash } from '../../core/basics/text';
import { fromIso, toIso } from '../../core/dates/day';
import { QUANTILES, quantileSmile, smileOption, valueOnSmile } from '../../core/formulas/quantile-smile';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { resolveTrades } from '../../core/instruments/book';
import { surfaceAnalytics } from '../../core/market-edits/surface-analytics';
import { interpolate, linspace, range, sum } from '../../core/math/arrays';
import { bookRisk } from '../../core/risk/quote-risk';
import { parseTrade } from '../../core/trades/schema';
import { atm, detail, marketOf, near, notes, pv } from '../support/pricing';
import { skewedData, SOFR_CAP } from '../support/skewed-market';

const stepped = marketOf(skewedData());
const smooth = marketOf(skewedData({ stripping: 'smooth' }));
const digital = (terms) => ({ ...SOFR_CAP, product: 'digital-cap', payout: 0.01, ...terms });
const viewOf = (market) => surfaceAnalytics(market.data.surfaces[0], undefined, market);
const deltaOf = (trade, market) =>
  sum(deltasOf(bookRisk(resolveTrades([parseTrade(trade, BUILT_IN_INDICES)], market), market)));

describe('reading vols in time', () => {
  test.each(['step', 'linear'])(
    '%s: any caplet reads between the quoted ones, on the day its period ends',
    (stripping) => {
      const market = marketOf(skewedData({ stripping }));
      const quoted = detail({ ...SOFR_CAP, end: '15Y' }, market).caplets;
      const days = quoted.map(({ end }) => fromIso(end));
      const vols = quoted.map((caplet) => caplet.vols[0]);
      for (const terms of [
        { start: '2026-03-20' },
        { start: '2026-05-06', lookback: 5 },
        { start: '2026-06-01', frequency: '1M' },
      ])
        for (const caplet of detail({ ...SOFR_CAP, ...terms }, market).caplets)
          near(caplet.vols[0], interpolate(days, vols, fromIso(caplet.end)), 1e-14);
    },
  );

  test.each([{}, { kind: 'caplet' }])('Term SOFR has the vol of SOFR’s caplet for the same period', (surface) => {
    const market = marketOf(skewedData(surface));
    const volsOn = (index) =>
      detail({ ...SOFR_CAP, index, start: '2026-06-17' }, market).caplets.map(({ vols }) => vols[0]);
    const overnight = volsOn('USD-SOFR');
    volsOn('USD-TERM-SOFR-3M').forEach((vol, n) => near(vol, overnight[n], 1.5e-4));
  });
});

test('a zero among positive vols is a gap, and a grid of zeros is no vol', () => {
  const { vols } = skewedData().surfaces[0];
  const withCell = (vol) => marketOf(skewedData({ vols: vols.with(4, vols[4].with(4, vol)) }));
  expect(pv(SOFR_CAP, withCell(0))).toBe(pv(SOFR_CAP, withCell(null)));
  expect(viewOf(withCell(0)).rows[4].cells[4].state).toBe('filled');
  const still = marketOf(skewedData({ vols: vols.map((row) => row.map(() => 0)) }));
  near(pv(SOFR_CAP, still), pv({ ...SOFR_CAP, pricing: { model: 'normal', vol: 0 } }, still), 1e-6);
});

describe('an at-the-money quote 1 bp above the grid', () => {
  const money = atm(SOFR_CAP, stepped);
  /** The grid slid along until its fifth strike is `distance` below the 5Y money, without the quote and with it. */
  function markets(distance) {
    const { strikes, vols, tenors } = skewedData().surfaces[0];
    const slid = strikes.map((strike) => strike - strikes[4] + money - distance);
    const vol = interpolate(slid, vols[4], money) + 1e-4;
    const quoted = marketOf(skewedData({ strikes: slid, atm: tenors.map((_, row) => (row === 4 ? vol : null)) }));
    return { plain: marketOf(skewedData({ strikes: slid })), quoted, vol };
  }

  test.each([0, 0.2, -0.2, 1, -2, 3])('%d bp from a quoted strike makes no spike, and is named as missed', (bp) => {
    const { plain, quoted } = markets(bp * 1e-4);
    for (const capStrike of [-20, -1, -0.1, 0, 0.1, 1, 20].map((away) => money + away * 1e-4)) {
      near(pv(digital({ capStrike }), quoted) / pv(digital({ capStrike }), plain), 1, 0.01);
      near(deltaOf({ ...SOFR_CAP, capStrike }, quoted) / deltaOf({ ...SOFR_CAP, capStrike }, plain), 1, 0.05);
    }
    expect(notes(SOFR_CAP, quoted)).toMatch(/5Y vol at the money is missed by (1|1\.1|0\.9\d?) bp/);
    near(viewOf(quoted).rows[4].cells.at(-1).miss, -1e-4, 0.2e-4);
  });

  test('midway between two is met', () => {
    const { quoted, vol } = markets(0.0025);
    const cap = { ...SOFR_CAP, capStrike: money };
    near(pv(cap, quoted), pv({ ...cap, pricing: { model: 'normal', vol } }, quoted), 1e-4);
    expect(notes(cap, quoted)).not.toContain('missed');
  });
});

describe('a digital', () => {
  test.each([
    ['USD-SOFR', '6M'],
    ['USD-SOFR', '3Y'],
    ['USD-TERM-SOFR-1M', '10Y'],
  ])('on %s for %s falls with its strike, from its discounted payout to nothing', (index, end) => {
    const payout =
      0.01 * sum(detail({ ...SOFR_CAP, index, end }, stepped).caplets.map((c) => c.notional * c.accrual * c.discount));
    const values = linspace(-0.01, 0.1, 221).map((capStrike) => pv(digital({ index, end, capStrike }), stepped));
    [payout, ...values, 0].forEach((value, n, all) => expect(value).toBeLessThanOrEqual((all[n - 1] ?? payout) + 1e-3));
  });

  test('is continuous across a quoted strike, and near the cap spread that hedges it', () => {
    const [low, at, high] = [0.0349, 0.035, 0.0351].map((capStrike) => pv(digital({ end: '3Y', capStrike }), stepped));
    near(at, (low + high) / 2, 5e-4 * at);
    near(low / high, 1, 0.05);
    const corridor = { ...SOFR_CAP, product: 'corridor', end: '3Y', capStrike: 0.04, upperStrike: 0.045 };
    near((0.5 * pv(digital({ end: '3Y', capStrike: 0.0425 }), stepped)) / pv(corridor, stepped), 1, 0.05);
    const spread = 10 * pv({ ...corridor, capStrike: 0.042, upperStrike: 0.043 }, stepped);
    expect(notes(digital({ end: '3Y', capStrike: 0.0425 }), stepped)).toContain(
      `the ${cash(spread)} that the quotes give`,
    );
  });
});

describe('the smooth surface', () => {
  test('values an option as integrating its payoff does', () => {
    const slopeAt = fc.double({ min: 0.002, max: 0.04, noNaN: true });
    const anySlopes = fc.array(slopeAt, { minLength: QUANTILES.length, maxLength: QUANTILES.length });
    fc.assert(
      fc.property(anySlopes, fc.double({ min: -0.05, max: 0.05, noNaN: true }), (slopes, strike) => {
        const zs = linspace(-9, 9, 9001);
        let level = 0;
        const levels = zs.map((z) => (level += 0.002 * interpolate(QUANTILES, slopes, z - 0.001)));
        const meanOf = (values) =>
          sum(values.map((x, n) => (x * 0.002 * Math.exp(-(zs[n] ** 2) / 2)) / Math.sqrt(2 * Math.PI)));
        const mean = meanOf(levels);
        const option = smileOption();
        valueOnSmile(quantileSmile(Float64Array.from(slopes)), strike, option);
        near(option.value, meanOf(levels.map((x) => Math.max((strike >= 0 ? 1 : -1) * (x - mean - strike), 0))), 2e-8);
      }),
      { numRuns: 30 },
    );
  });

  const capletsWithNegativeDensity = (market, terms) => {
    const values = linspace(0, 0.09, 181).map(
      (capStrike) => detail({ ...SOFR_CAP, end: '10Y', ...terms, capStrike }, market).caplets,
    );
    return range(values[0].length).filter((row) =>
      values.slice(2).some((high, n) => values[n][row].pv - 2 * values[n + 1][row].pv + high[row].pv < -1e-6),
    ).length;
  };

  test('has no negative density on any index, where the stepped one has', () => {
    expect(capletsWithNegativeDensity(stepped, {})).toBeGreaterThan(20);
    for (const terms of [{}, { index: 'USD-TERM-SOFR-3M', start: '2026-05-01' }, { start: '2036-01-02' }])
      expect(capletsWithNegativeDensity(smooth, terms)).toBe(0);
  });

  test('is within 3 bp of the quotes near the money, and shows each miss truly', () => {
    const { misses, rows, strikes } = viewOf(smooth);
    expect(misses.nearTheMoney).toBeLessThan(3e-4);
    for (const { tenor: end, cells } of rows) {
      const cap = { ...SOFR_CAP, end, capStrike: strikes[5] };
      near(
        pv({ ...cap, pricing: { model: 'normal', vol: cells[5].vol + cells[5].miss } }, smooth),
        pv(cap, smooth),
        1e-3,
      );
    }
    expect(viewOf(stepped).misses).toBeNull();
  });

  test('gives one flat vol back', () => {
    const vols = skewedData().surfaces[0].vols.map((row) => row.map(() => 0.009));
    const flat = marketOf(skewedData({ stripping: 'smooth', vols }));
    for (const trade of [SOFR_CAP, digital({ capStrike: 0.047 })])
      near(pv(trade, flat), pv({ ...trade, pricing: { model: 'normal', vol: 0.009 } }, flat), 0.01);
  });

  test('prices through a quote that cannot be stripped, which it flags and does not follow', () => {
    const { vols } = skewedData().surfaces[0];
    const market = marketOf(skewedData({ stripping: 'smooth', vols: vols.with(4, vols[4].with(4, 0.003)) }));
    near(pv(SOFR_CAP, market) / pv(SOFR_CAP, smooth), 1, 0.01);
    expect(notes(SOFR_CAP, market)).toMatch(/cannot be stripped.*misses the 5Y vol at 3.5% by 7\d bp/);
    expect(viewOf(market).rows[4].cells[4].why).toContain('implies arbitrage');
  });
});

test('a quote that makes a butterfly negative is flagged, and a flat grid has none', () => {
  const level = skewedData().surfaces[0].vols.map((row) => row.map(() => 0.009));
  const flagged = (vols) =>
    viewOf(marketOf(skewedData({ vols }))).rows.map(({ cells }) => cells.map(({ arbitrage }) => arbitrage === true));
  expect(flagged(level).flat()).not.toContain(true);
  const vols = level.with(7, level[7].with(4, 0.0094));
  const capAt = (n) =>
    pv(
      { ...SOFR_CAP, end: '15Y', capStrike: 0.015 + n * 0.005, pricing: { model: 'normal', vol: vols[7][n] } },
      stepped,
    );
  expect(capAt(3) - 2 * capAt(4) + capAt(5)).toBeLessThan(0);
  expect(flagged(vols)[7][4]).toBe(true);
});

test('a SABR price says how far it is from the quotes’', () => {
  const market = marketOf(skewedData({ smile: 'sabr' }));
  const cap = { ...SOFR_CAP, end: '1Y', capStrike: 0.04, start: toIso(stepped.asOf + 2) };
  const [, share, side] = notes(cap, market).match(/SABR smile, which values this deal ([\d.]+)% (above|below)/);
  const gap = 100 * (pv(cap, market) / pv(cap, stepped) - 1);
  near(side === 'above' ? +share : -share, gap, 0.05 * Math.abs(gap));
});

test('on a grid of zero vols, a digital pays all or nothing', () => {
  const vols = skewedData().surfaces[0].vols.map((row) => row.map(() => 0));
  const market = marketOf(skewedData({ vols }));
  const swap = (fixedRate) => pv({ product: 'swap', index: 'USD-SOFR', notional: 1e8, end: '5Y', fixedRate }, market);
  near(pv(digital({ capStrike: 0.01 }), market), swap(0.01) - swap(0.02), 1e-2);
  near(pv(digital({ capStrike: 0.08 }), market), 0, 1e-2);
});
