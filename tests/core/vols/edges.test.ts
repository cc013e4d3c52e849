/** Grids with gaps and odd tenors, rates below zero, and strikes far from the money. */
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../core/basics/errors';
import { fromIso } from '../../../core/dates/day';
import { QUANTILES } from '../../../core/formulas/quantile-smile';
import { sabrVol } from '../../../core/formulas/sabr';
import { range, sum } from '../../../core/math/arrays';
import { bookRisk } from '../../../core/risk/quote-risk';
import { arbitrageIn } from '../../../core/vols/arbitrage';
import { flatVol } from '../../../core/vols/flat-vol';
import { surfaceFromPremiums } from '../../../core/vols/from-premiums';
import { firstDayAdded } from '../../../core/vols/optionlet-strip';
import { quotedCap } from '../../../core/vols/quoted-cap';
import { residualOf } from '../../../core/vols/residuals';
import { lossOf, residualWeight } from '../../../core/vols/smooth-objective';
import { SMILE_SIZE, smilesOf, splineCount, splineYears } from '../../../core/vols/smooth-smiles';
import { forDigitals, volAt } from '../../../core/vols/surface';
import { expectRiskAsBumped, inFileOrder } from '../../support/bumping';
import { batchOf, slopeOf } from '../../support/numerics';
import { AS_OF, asFloor, atm, detail, flatData, marketOf, near, pv, ready } from '../../support/pricing';
import { atFlatVol, BLACK, capAt, INDEX, marketWith, NORMAL, surfaceOf, withVol } from '../../support/small-surface';

const THREE = 'EUR-EURIBOR-3M';
const volsOf = (trade, market) => detail(trade, market).caplets.map(({ vols }) => vols[0]);
const riskOf = (trade, market) => inFileOrder(bookRisk(ready(trade, market).resolved, market));
const oneTenor = (surface, rest = {}) => ({ ...surface, tenors: ['2Y'], vols: [surface.vols[1]], ...rest });
const belowZero = (surface) => marketOf(flatData(-0.02, { surfaces: [surface] }));
const seasoned = (surface) => marketOf({ ...marketWith(surface).data, fixings: { [INDEX]: { '2026-01-13': 0.04 } } });

describe('stripping', () => {
  test('a cap adds the caplets that both stand and end after the shorter cap’s last', () => {
    const capOf = (...rows) => ({
      batch: batchOf(
        rows.map(([volDay]) => ({ volDay })),
        { periods: rows.map(([, end]) => ({ end })) },
      ),
      lastDay: rows.at(-1)[0],
    });
    const longer = capOf([100, 100], [202, 200], [300, 302], [400, 400], [500, 500]);
    expect(firstDayAdded(longer, undefined)).toBe(100);
    expect(firstDayAdded(longer, capOf([200, 200]))).toBe(300);
    expect(firstDayAdded(longer, capOf([300, 300]))).toBe(400);
  });

  test('normal vols are met below zero', () => {
    const surface = { ...NORMAL, strikes: [-0.03, -0.02, 0] };
    const cap = capAt('4Y', -0.02);
    near(pv(cap, belowZero(surface)), pv(atFlatVol(cap, surface, 0.0088), belowZero(surface)), 1e-4);
  });

  test('a strike with no quote, and a cap with no caplet, leave no mark on the grid', () => {
    const vols = NORMAL.vols.map((row) => row.with(1, null));
    expect([...surfaceOf({ ...NORMAL, vols }).strikes]).toEqual([0.02, 0.05]);
    const surface = surfaceOf({ ...NORMAL, tenors: ['6M', '2Y', '4Y'] });
    expect(surface.days[0]).toBe(fromIso('2027-03-22'));
    expect(surface.caps[0].atmStrike).toBe(0);
  });

  test('of two expiries on one day, the first stands and has the only smile', () => {
    const surface = surfaceOf({ ...NORMAL, kind: 'caplet', tenors: ['1M', '31D', '2Y'], smile: 'sabr' });
    expect(surface.failures.map(({ row }) => row)).toEqual([1, 1, 1]);
    expect(surface.sabr).toHaveLength(2);
  });

  test('the last at-the-money vol extends outwards', () => {
    const market = marketWith({ ...NORMAL, kind: 'caplet', strikes: [], vols: [], atm: [0.007, 0.008, 0.009] });
    expect(volsOf(capAt('1Y', 0.03, { start: '2033-06-15' }), market)).toEqual([0.009, 0.009]);
  });

  test('the short end’s index reads caplet vols at its own expiry', () => {
    const market = marketWith({ ...NORMAL, kind: 'caplet', shortEnd: { index: THREE, upTo: '2Y' } }, [INDEX, THREE]);
    near(volsOf(capAt('3M', 0.02, { index: THREE, start: '2027-09-20' }), market)[0], 0.0075, 1e-15);
  });

  test('a caplet that has fixed, and a deal that has ended, need no quote', () => {
    const market = seasoned({
      ...BLACK,
      tenors: ['6M', '2Y'],
      vols: [BLACK.vols[0], [0.2, 0.2, 9.9]],
      strikes: [-0.02, 0.035, 0.05],
    });
    const fixed = capAt('6M', 0.03, { start: '2026-01-15' });
    near(pv(fixed, market), pv(atFlatVol(fixed, NORMAL, 0), market), 1e-9);
    expect(pv(capAt('1Y', 0.03, { start: '2024-01-15' }), marketWith({ ...NORMAL, kind: 'caplet' }))).toBe(0);
  });

  test('an at-the-money quote on a quoted strike has no vega', () => {
    const money = atm(capAt('2Y', 0), marketWith(NORMAL));
    const surface = { ...NORMAL, strikes: [0.02, money + 1e-9, 0.05] };
    const trade = capAt('2Y', 0.024);
    const { delta, vega } = riskOf(trade, marketWith({ ...surface, atm: [null, 0.009, null] }));
    const plain = riskOf(trade, marketWith(surface));
    expect({ delta, vega }).toEqual({ delta: plain.delta, vega: plain.vega });
  });

  test('risk follows a strike that steps', () =>
    expectRiskAsBumped(capAt('2Y', [0.024, 0.024, 0.042, 0.042], { start: '2026-06-15' }), marketWith(NORMAL)));

  test('a digital has a smile to read if any vol is positive', () => {
    const surface = surfaceOf(NORMAL);
    const quotes = [...surface.quotes, { vol: 0 }];
    expect(forDigitals({ ...surface, quotes, smoothFit: () => 'fit' }).smooth).toBe('fit');
  });
});

describe('quotes', () => {
  test('have no flat vol without time value, nor a Black one on a rate that is not above the shift', () => {
    const batchOn = (market) => quotedCap(INDEX, '2Y', market).batch;
    const batch = batchOn(marketWith(NORMAL));
    expect([0, -1e-4].map((value) => flatVol(batch, 0.03, value, 'normal'))).toEqual([null, null]);
    batch.forward[0] = -0.01;
    expect(flatVol(batch, 0.03, 0.001, 'black', 0.01)).toBeNull();
    expect(flatVol(batch, 0.03, 0.001, 'black', 0.02)).toBeGreaterThan(0);
  });

  test('from premiums carry a shift only if it is a Black one', () => {
    const grid = { index: INDEX, of: 'caps', tenors: ['2Y'], strikes: [0.035], values: [[0.002]] };
    for (const [model, shift] of [
      ['normal', 0.01],
      ['black', 0],
    ])
      expect(surfaceFromPremiums(grid, marketWith(NORMAL), model, shift, [])).not.toHaveProperty('shift');
  });

  test('are checked for arbitrage in order of tenor and strike, whatever gaps there are', () => {
    const flagged = (surface) => [...arbitrageIn(surfaceOf(surface)).values()];
    expect(flagged({ ...NORMAL, atm: [0.0072, 0.0081, 0.0086] })).toEqual([]);
    const rising = (by) => ({
      ...NORMAL,
      tenors: ['3Y', '4Y'],
      strikes: [0.01, 0.03, 0.030001],
      vols: [
        [null, 0.008, 0.008 - by],
        [0.008, 0.008, 0.008 + by],
      ],
    });
    expect(flagged(rising(0.09e-4))).toEqual([]);
    const apart = { ...rising(3e-4), strikes: [0.01, 0.03, 0.031] };
    expect(flagged(apart)).toEqual([expect.stringContaining('the cap from 3Y to 4Y costs more')]);
  });

  test('are missed by the vol that a deal on their terms is given', () => {
    const caps = marketWith(oneTenor(NORMAL, { smile: 'sabr', atm: [0.009] }));
    const { surface } = caps.surfaceFor(INDEX);
    for (const quote of surface.quotes) {
      const cap = capAt('2Y', quote.strike);
      near(pv(atFlatVol(cap, NORMAL, quote.vol + residualOf(surface, quote)), caps), pv(cap, caps), 1e-4);
    }
    const caplets = marketWith({
      ...NORMAL,
      kind: 'caplet',
      tenors: ['1Y'],
      vols: [[0.007, 0.009, 0.008]],
      stripping: 'smooth',
    });
    const smooth = caplets.surfaceFor(INDEX).surface;
    for (const quote of smooth.quotes)
      near(
        quote.vol + residualOf(smooth, quote),
        volsOf(capAt('6M', quote.strike, { start: '2027-03-19' }), caplets)[0],
        1e-12,
      );
  });
});

describe('a SABR smile', () => {
  const caplets = (surface, rest) => oneTenor(surface, { kind: 'caplet', smile: 'sabr', ...rest });

  test('is shifted to 1% below the lowest strike, and is flat beyond half of that', () => {
    const strikes = [-0.04, 0, 0.03, 0.05];
    const { forward } = detail(capAt('6M', 0, { start: '2028-03-21' }), marketWith(NORMAL)).caplets[0];
    const smile = (strike) =>
      sabrVol('normal', { alpha: 0.03, rho: 0.2, nu: 0.4 }, forward + 0.05, strike + 0.05, 731 / 365);
    const surface = surfaceOf(caplets(NORMAL, { strikes, vols: [strikes.map(smile)] }));
    near(volAt(surface, surface.days[0], -0.02), smile(-0.02), 1e-6);
    near(volAt(surface, surface.days[0], -0.049), smile(-0.045), 1e-6);
  });

  test('leaves out a strike, or a forward, that Black cannot take', () => {
    const { sabr } = surfaceOf(
      caplets(BLACK, { strikes: [-0.01, 0.02, 0.035, 0.05], vols: [[0.3, 0.24, 0.2, 0.205]] }),
    );
    expect(sabr[0].fit.points).toEqual([0.02, 0.035, 0.05]);
    expect(belowZero(caplets(BLACK)).surfaceFor(INDEX).surface.sabr[0].fit).toBeNull();
  });

  test('is fitted in order of tenor', () => {
    const { sabr } = surfaceOf({ ...NORMAL, kind: 'caplet', tenors: ['2Y', '4Y', '1Y'], smile: 'sabr' });
    expect(sabr.map(({ lastDay }) => lastDay - fromIso(AS_OF))).toEqual([365, 731, 1461]);
  });

  test('has true risk with ρ held at its lower bound', () => {
    const surface = caplets(NORMAL, { vols: [[0.012, 0.008, 0.002]] });
    expect(surfaceOf(surface).sabr[0].fit.free).toEqual([0, 2]);
    expectRiskAsBumped(capAt('2Y', 0.027), marketWith(surface), 1);
  });
});

describe('the smooth surface', () => {
  const smooth = (surface, rest = {}) => oneTenor(surface, { stripping: 'smooth', ...rest });

  test('is the minimum of its losses plus its charges for roughness', () => {
    const surface = surfaceOf({ ...NORMAL, tenors: ['1Y', '2Y'], vols: NORMAL.vols.slice(0, 2), stripping: 'smooth' });
    const fit = surface.smooth;
    function objective(parameters) {
      const moved = { ...surface, smooth: { ...fit, smileOn: smilesOf(fit, parameters) } };
      const losses = surface.quotes.map(
        (quote) => lossOf(residualWeight(NORMAL, quote.strike, quote.cap.atmStrike) * residualOf(moved, quote)).loss,
      );
      const rows = range(splineCount(fit)).map((row) => [
        ...parameters.subarray(row * SMILE_SIZE, (row + 1) * SMILE_SIZE),
      ]);
      const steps = (values) => values.slice(1).map((value, n) => value - values[n]);
      const widths = steps(QUANTILES);
      const acrossSmile = rows.flatMap((row) => {
        const tilts = steps(row).map((step, n) => step / widths[n]);
        return [
          ...tilts.map((tilt, n) => 0.02 * tilt ** 2 * widths[n]),
          ...steps(tilts).map((bend, n) => (0.4 * bend ** 2) / (widths[n] + widths[n + 1])),
        ];
      });
      const inTime = QUANTILES.flatMap((_, j) => {
        const tilts = steps(rows.map((row) => row[j]));
        return [
          ...tilts.map((tilt, n) => (splineYears(n + 1) <= 1 ? 100 : 0.5) * tilt ** 2),
          ...steps(tilts).map((bend) => 5 * bend ** 2),
        ];
      });
      return sum(losses) + sum([...acrossSmile, ...inTime]) / 2;
    }
    for (const wave of [1, 2, 3])
      near(
        slopeOf((move) => objective(fit.parameters.map((x, n) => x + move * Math.sin(wave * n * n))), 1e-5),
        0,
        1e-5,
      );
  });

  test('has each spline peak where it says', () => {
    const { firstRow, weights } = smilesOf({ asOf: 0, lastYears: 9 }, new Float64Array(999))(365 * splineYears(3));
    near(weights[3 - firstRow], 0.75, 1e-12);
  });

  test('gives no vol to a caplet that has fixed, nor to a strike that Black cannot reach', () => {
    const market = seasoned(smooth(BLACK));
    const fixed = capAt('6M', 0.03, { start: '2026-01-15' });
    near(pv(fixed, market), pv(atFlatVol(fixed, NORMAL, 0), market), 1e-9);
    expect(volsOf(capAt('1Y', -0.01), market)).toEqual([0]);
  });

  test('has no jump in vol where a price runs out of digits, and no risk beyond', () => {
    const market = marketWith(smooth(BLACK, { vols: [[0.03, 0.03, 0.03]], strikes: [0.026, 0.028, 0.03] }));
    const vols = range(40).map((n) => volsOf(capAt('1Y', 0.035 * 1.03 ** n), market)[0]);
    vols.slice(1).forEach((vol, n) => near(vol / vols[n], 1, 0.03));
    const { delta, vega } = riskOf(capAt('1Y', 0.035 * 1.03 ** 39), market);
    for (const figure of [...delta.flat(), ...vega.flat(2)]) near(figure, 0, 1e-100);
  });

  test('has true risk below the money, and with an at-the-money quote that it misses [slow]', () => {
    const surface = smooth(BLACK, { tenors: ['1Y'], strikes: [0.025], vols: [[0.2]], atm: [0.26] });
    expectRiskAsBumped(asFloor(capAt('1Y', 0.022)), marketWith(surface), 0.005);
  });

  test('passes over a cap with no caplet, and is refused as bad input if it has no other', () => {
    const both = smooth(NORMAL, { tenors: ['6M', '2Y'], vols: NORMAL.vols.slice(0, 2) });
    expect(surfaceOf(both).smooth.quotes.map(({ row }) => row)).toEqual([1, 1, 1]);
    expect(() => surfaceOf(smooth(NORMAL, { vols: [[0, 0, 0]] }))).toThrow(InputError);
    expect(() => surfaceOf(smooth(withVol(NORMAL, 1, 2, 0.001)))).not.toThrow();
  });
});
