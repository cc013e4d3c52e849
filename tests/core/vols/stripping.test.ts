import { describe, expect, test } from 'vitest';
import { fromIso } from '../../../core/dates/day';
import { addTenor } from '../../../core/dates/tenor';
import { between, interpolate, locate, linspace } from '../../../core/math/arrays';
import {
  correctionShape,
  correctionShapeSlope,
  gapAround,
  gapHolding,
  atmCorrectionWeight,
} from '../../../core/vols/atm-correction';
import { lastCapletOf, quotedCap } from '../../../core/vols/quoted-cap';
import { residualOf } from '../../../core/vols/residuals';
import { advance, forDigitals, volAt } from '../../../core/vols/surface';
import { expectRiskAsBumped } from '../../support/bumping';
import { slopeOf } from '../../support/numerics';
import { AS_OF, atm, detail, marketOf, near, pv } from '../../support/pricing';
import { atFlatVol, BLACK, capAt, INDEX, marketWith, NORMAL, surfaceOf, withVol } from '../../support/small-surface';

const THREE = 'EUR-EURIBOR-3M';
const ATM = { ...NORMAL, atm: [0.0072, 0.0081, 0.0086] };
const SURFACES = [
  { name: 'normal', surface: ATM },
  { name: 'Black', surface: { ...BLACK, atm: [0.2, 0.21, 0.215] } },
  { name: 'linear', surface: { ...ATM, stripping: 'linear' } },
  { name: 'gapped', surface: { ...withVol(ATM, 1, 1, null), atm: [null, 0.0081, 0.0086] } },
  { name: 'at-the-money', surface: { ...ATM, strikes: [], vols: [] } },
  { name: 'off-grid', surface: { ...ATM, strikes: [0.035, 0.04, 0.05] } },
  { name: 'overnight', surface: { ...ATM, index: 'EUR-ESTR' } },
  { name: 'reversed', surface: { ...NORMAL, tenors: ['4Y', '2Y', '1Y'], strikes: [0.05, 0.035, 0.02] } },
];
const volsOf = (trade, market) => detail(trade, market).caplets.map(({ vols }) => vols[0]);

describe.each(SURFACES)('a $name surface', ({ surface }) => {
  const { index, tenors, strikes, vols } = surface;

  test('prices each quoted cap as its flat vol does', () => {
    const market = marketWith(surface);
    tenors.forEach((tenor, row) => {
      const money = atm(capAt(tenor, 0, { index }), market);
      for (const [strike, vol] of [
        ...strikes.map((strike, k) => [strike, vols[row][k]]),
        [money, surface.atm?.[row]],
      ]) {
        const cap = capAt(tenor, strike, { index });
        if (vol) near(pv(cap, market), pv(atFlatVol(cap, surface, vol), market), 1e-4);
      }
    });
    const built = market.surfaceFor(index).surface;
    for (const quote of built.quotes) near(residualOf(built, quote) ?? NaN, 0, 1e-11);
    expect(built.quotes).toHaveLength([...vols.flat(), ...(surface.atm ?? [])].filter(Boolean).length);
  });

  test('has the risk that moving each quote gives', () =>
    expectRiskAsBumped(
      capAt('3Y', [0.024, 0.031, 0.042], { index, start: '2026-12-10', frequency: '1Y' }),
      marketWith(surface),
    ));
});

test.each([
  { name: 'caplet vols', surface: { ...ATM, kind: 'caplet' } },
  { name: 'a money near a strike', surface: { ...ATM, strikes: [0.02, 0.03, 0.05] } },
])('risk on $name is what moving each quote gives', ({ surface }) =>
  expectRiskAsBumped(capAt('3Y', 0.029, { start: '2026-12-10' }), marketWith(surface), 0.01),
);

describe('reading a surface', () => {
  test('step: one vol for the caplets that a cap adds; linear: a straight line between the last ones', () => {
    const cap = capAt('5Y', 0.02);
    const step = volsOf(cap, marketWith(NORMAL));
    expect(step.map((vol) => step.indexOf(vol))).toEqual([0, 1, 1, 3, 3, 3, 3, 3, 3]);
    const line = volsOf(cap, marketWith({ ...NORMAL, stripping: 'linear' }));
    near(line[1], (line[0] + line[2]) / 2, 2e-5);
    near(line[4], (line[2] + line[6]) / 2, 2e-5);
  });

  test('caplet vols are linear in expiry and strike, and flat outside', () => {
    const market = marketWith({ ...NORMAL, kind: 'caplet' });
    const expiries = NORMAL.tenors.map((tenor) => addTenor(fromIso(AS_OF), tenor));
    const strikes = [0.06, 0.01, 0.025, 0.025, 0.04, 0.03, 0.045, 0.02, 0.03];
    detail(capAt('54M', strikes, { start: '2026-06-10' }), market).caplets.forEach(({ fixingDate, vols }, n) => {
      const atStrike = NORMAL.vols.map((row) => interpolate(NORMAL.strikes, row, strikes[n]));
      near(vols[0], interpolate(expiries, atStrike, fromIso(fixingDate)), 1e-15);
    });
  });

  test('another index reads the caplet whose period ends with its own, plus its basis', () => {
    for (const kind of ['cap', 'caplet']) {
      const { data } = marketWith({ ...NORMAL, kind, stripping: 'linear' }, [INDEX, THREE]);
      const market = marketOf({ ...data, volBasis: { [THREE]: 0.001 } });
      const own = volsOf(capAt('6M', 0.02, { start: '2027-09-15' }), market)[0];
      near(volsOf(capAt('3M', 0.02, { start: '2027-12-15', index: THREE }), market)[0], own + 0.001, 2e-5);
      expect(volsOf(capAt('6M', 0.02, { index: THREE }), marketOf({ ...data, volBasis: { [THREE]: -0.1 } }))).toEqual([
        0,
      ]);
    }
  });

  test('walking to a day finds what searching does, from wherever it stands', () => {
    const days = Int32Array.of(10, 20, 40, 80);
    const walk = between();
    const at = ({ low, high, share }) => days[low] + share * (days[high] - days[low]);
    for (const day of [5, 10, 15, 70, 90, 80, 30, 20, 12, 0])
      near(at(advance(days, day, walk)), at(locate(days, day)), 1e-12);
  });

  test('short caps are quoted on the short end’s index', () => {
    const surface = { ...NORMAL, shortEnd: { index: THREE, upTo: '2Y' } };
    const market = marketWith(surface, [INDEX, THREE]);
    for (const [cap, vol] of [
      [capAt('2Y', 0.02, { index: THREE }), 0.008],
      [capAt('4Y', 0.02), 0.0085],
    ])
      near(pv(cap, market), pv(atFlatVol(cap, surface, vol), market), 1e-4);
    const caplets = marketWith({ ...surface, kind: 'caplet' }, [INDEX, THREE]);
    near(volsOf(capAt('3M', 0.02, { index: THREE, start: '2027-03-19' }), caplets)[0], 0.007, 1e-15);
  });

  test('a cap’s last caplet is at the money at its own forward', () => {
    const market = marketWith(NORMAL);
    const { forward } = detail(capAt('2Y', 0.02), market).caplets.at(-1);
    near(lastCapletOf(quotedCap(INDEX, '2Y', market), market).atmStrike, forward, 1e-15);
  });

  test('a digital needs the smooth surface only where there is a smile', () => {
    const oneStrike = { ...NORMAL, strikes: [0.02], vols: [[0.007], [0.008], [0.0085]] };
    const still = { ...NORMAL, vols: NORMAL.vols.map(() => [0, 0, 0]) };
    const smoothed = (surface) => forDigitals({ ...surfaceOf(surface), smoothFit: () => 'fit' }).smooth === 'fit';
    expect([NORMAL, { ...oneStrike, atm: ATM.atm }].map(smoothed)).toEqual([true, true]);
    expect([oneStrike, still, { ...ATM, strikes: [], vols: [] }].map(smoothed)).toEqual([false, false, false]);
    const surface = surfaceOf(NORMAL);
    expect(forDigitals(surface).stripped).toBe(surface);
  });

  test('a strike so far out that it has no time value keeps its own vol, and has no vega', () => {
    const market = marketWith({ ...NORMAL, strikes: [0.02, 0.035, 0.9] });
    expect(volsOf(capAt('2Y', 0.9), market)).toEqual([0.0095, 0.01, 0.01]);
    expectRiskAsBumped(capAt('3Y', 0.04), market);
  });
});

describe('a quote that cannot be stripped', () => {
  const pricing =
    (surface, ...cap) =>
    () =>
      pv(capAt(...cap), marketWith(surface));

  test('stops only the caplets that it would serve', () => {
    const surface = withVol(NORMAL, 1, 1, 0.001);
    for (const strike of [0.021, 0.049])
      expect(pricing(surface, '2Y', strike)).toThrow(/2Y vol at 3.5% cannot.*below the value/);
    expect(pricing(surface, '6M', 0.035, { start: '2027-09-20' })).toThrow(/2Y vol/);
    for (const cap of [
      ['1Y', 0.035],
      ['4Y', 0.02],
      ['4Y', 0.05],
      ['1Y', 0.035, { start: '2028-03-20' }],
    ])
      expect(pricing(surface, ...cap)).not.toThrow();
    expect(pricing(withVol(NORMAL, 2, 1, 0.001), '1Y', 0.035, { start: '2032-03-19' })).toThrow(/4Y vol/);
  });

  test('says why', () => {
    expect(pricing(withVol(NORMAL, 2, 1, 0.25), '4Y', 0.035)).toThrow(/above what any caplet vol gives/);
    expect(pricing({ ...BLACK, strikes: [-0.01, 0.035, 0.05] }, '4Y', 0.02)).toThrow(/1Y vol at -1%.*larger shift/);
    expect(pricing({ ...BLACK, strikes: [-0.009, 0.035, 0.05] }, '4Y', 0.02)).not.toThrow();
    expect(pricing({ ...ATM, atm: [0.0072, 0.001, 0.0086] }, '2Y', 0.03)).toThrow(/2Y vol at the money/);
    expect(pricing({ ...NORMAL, tenors: ['6M'], vols: [NORMAL.vols[0]] }, '2Y', 0.03)).toThrow(/adds no caplet/);
    expect(surfaceOf({ ...NORMAL, tenors: ['6M', '2Y', '4Y'] }).failures.map(({ row }) => row)).toEqual([0, 0, 0]);
  });

  test('at the money is missed instead, beside a quoted strike', () => {
    const money = atm(capAt('2Y', 0), marketWith(NORMAL));
    for (const away of [0, 0.0005]) {
      const surface = { ...NORMAL, strikes: [0.02, money + away, 0.05] };
      const bent = marketWith({ ...surface, atm: [null, 0.0002, null] });
      near(pv(capAt('2Y', 0.028), bent), pv(capAt('2Y', 0.028), marketWith(surface)), 1e-6);
    }
  });
});

describe('an at-the-money correction', () => {
  const GAP = { below: 0.02, above: 0.03 };
  const GAPS = [
    GAP,
    { below: 0.02, above: 0.022 },
    { below: 0.02, above: Infinity },
    { below: -Infinity, above: 0.02 },
  ];

  test('acts between the strikes either side', () => {
    const strikes = [1, 2, 3];
    const bounds = (find) => [0, 1.5, 2, 3, 4].map((rate) => Object.values(find(strikes, rate)));
    expect(bounds(gapAround)).toEqual([
      [-Infinity, 1],
      [1, 2],
      [1, 3],
      [2, Infinity],
      [3, Infinity],
    ]);
    expect(bounds(gapHolding)).toEqual([
      [-Infinity, 1],
      [1, 2],
      [1, 2],
      [2, 3],
      [3, Infinity],
    ]);
  });

  test('is a parabola there, and levels off beyond the grid', () => {
    [0, 0, 0.75, 1, 0].forEach((want, n) =>
      near(correctionShape(GAP, [0.01, 0.02, 0.0225, 0.025, 0.04][n]), want, 1e-12),
    );
    near(correctionShape(GAPS[2], 0.09), 1, 1e-12);
    for (const gap of GAPS)
      for (const strike of [0.019, 0.0205, 0.0215, 0.028])
        near(
          correctionShapeSlope(gap, strike),
          slopeOf((move) => correctionShape(gap, strike + move), 1e-8),
          1e-5,
        );
  });

  test('fades with no corner within 22.5 bp of a strike, or 45% of a narrower gap', () => {
    for (const [gap, clear] of GAPS.map((gap, n) => [gap, [0.02225, 0.0209, 0.02225, 0.01775][n]])) {
      const shares = linspace(0.02, clear, 201).map((strike) => atmCorrectionWeight(gap, strike));
      expect(shares[0]).toBe(0);
      near(shares[200], 1, 1e-12);
      expect(shares.every((share, n) => n === 0 || share > shares[n - 1])).toBe(true);
      const padded = [0, ...shares, 1];
      shares.forEach((share, n) => near(padded[n] + padded[n + 2], 2 * share, 3e-3));
    }
  });

  test('takes no vol below zero', () => {
    const surface = surfaceOf(ATM);
    const sunk = { ...surface, atm: { ...surface.atm, values: [-1, -1, -1] } };
    expect(volAt(sunk, surface.days[0], 0.03)).toBe(0);
  });
});

describe('a surface’s file', () => {
  test.each([
    [{ vols: NORMAL.vols.slice(1) }, /vols has 2 rows, but 3/],
    [{ vols: [] }, /vols has 0 rows, but 3/],
    [{ strikes: [], vols: [[]], atm: ATM.atm }, /vols has 1 row, but 3/],
    [{ vols: NORMAL.vols.with(0, [0.01]) }, /vols for 1Y has 1 value, but 3/],
    [{ atm: [0.01] }, /atm has 1 value, but 3/],
    [{ tenors: ['1Y', '2Y', '24M'] }, /tenors holds (2Y|24M) twice/],
    [{ strikes: [0, 0, 0.01] }, /strikes holds 0 twice/],
    [{ strikes: undefined, vols: undefined, atm: [null, null, null] }, /holds no quote/],
    [withVol(NORMAL, 0, 1, 95), /1Y vol 95 is above the limit/],
    [{ atm: [null, 0.26, null] }, /2Y vol 0.26 is above the limit/],
    [{ shift: 0.01 }, /Black vols only/],
    [{ shortEnd: { index: 'USD-SOFR', upTo: '2Y' } }, /another currency/],
  ])('with %j is refused', (change, why) => expect(() => marketWith({ ...NORMAL, ...change })).toThrow(why));

  test('has a gap for a zero among positive vols, but a grid of zeros has no vol', () => {
    const { surfaces } = marketWith({ ...withVol(NORMAL, 1, 1, 0), atm: [0, 0.008, 0] }).data;
    expect(surfaces[0]).toMatchObject({ vols: withVol(NORMAL, 1, 1, null).vols, atm: [null, 0.008, null] });
    expect(marketWith({ ...NORMAL, atm: [0, 0.008, 0] }).data.surfaces[0].atm).toEqual([null, 0.008, null]);
    const still = marketWith({
      ...NORMAL,
      vols: [
        [null, null, null],
        [0, 0, 0],
        [0, 0, 0],
      ],
    });
    expect(volsOf(capAt('2Y', 0.03), still)).toEqual([0, 0, 0]);
  });
});
