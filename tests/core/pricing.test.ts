import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/basics/errors';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { presentValues, resolveTrades } from '../../core/instruments/book';
import { millsRatio } from '../../core/math/gaussian';
import { solveStrike } from '../../core/pricing/solve-strike';
import { twoWay } from '../../core/pricing/two-way';
import { parseTrade } from '../../core/trades/schema';
import {
  anyCap,
  asFloor,
  atm,
  CAP,
  detail,
  flatData,
  marketOf,
  near,
  notes,
  pv,
  ready,
  sample,
  sampleData,
  steps,
} from '../support/pricing';

const NORMAL = { model: 'normal', vol: 0.008 };

test('Mills’ ratio matches its continued fraction far into the tail', () => {
  near(millsRatio(0), Math.sqrt(Math.PI / 2), 5e-16);
  for (let x = 1.01; x < 39; x += 0.37) {
    let fraction = x;
    for (let k = 2000; k > 0; k--) fraction = x + k / fraction;
    near(millsRatio(x) * fraction, 1, 2e-14);
  }
});

describe('identities, on any index and model', () => {
  test('cap less floor is the swap, and they are equal at the money', () => {
    fc.assert(
      fc.property(anyCap, (cap) => {
        const { capStrike, ...terms } = cap;
        near(pv(cap) - pv(asFloor(cap)), pv({ ...terms, product: 'swap', fixedRate: capStrike }), 1e-5);
        const struck = { ...cap, capStrike: atm(cap) };
        near(pv(struck), pv(asFloor(struck)), 1e-5);
      }),
    );
  });

  test('a book gives each trade the value that it has alone, and a sale is minus a purchase', () => {
    fc.assert(
      fc.property(fc.array(anyCap, { maxLength: 12 }), (caps) => {
        const resolved = resolveTrades(
          caps.map((cap) => parseTrade({ ...cap, side: 'sell' }, BUILT_IN_INDICES)),
          sample,
        );
        expect(presentValues(resolved, sample)).toEqual(caps.map((cap) => 0 - pv(cap)));
      }),
      { numRuns: 30 },
    );
  });

  test('a solved strike meets its budget, from either side of a collar', () => {
    fc.assert(
      fc.property(anyCap, steps(0.002, 0.01, 1e-4), (cap, width) => {
        const capStrike = atm(cap) + width;
        const collar = { ...cap, product: 'collar', capStrike, floorStrike: atm(cap) - width };
        const solve = (trade, field) => solveStrike(ready(trade).deal, sample, field);
        const floorStrike = solve(collar, 'floorStrike');
        near(pv({ ...collar, floorStrike }), 0, 1e-4);
        near(solve({ ...collar, floorStrike }, 'capStrike'), capStrike, 1e-9);
        near(solve({ ...cap, premium: pv({ ...cap, capStrike }) }, 'capStrike'), capStrike, 1e-9);
      }),
      { numRuns: 40 },
    );
  });

  test('bid, mid and offer are in order', () => {
    fc.assert(
      fc.property(anyCap, (cap) => {
        const { deal, market } = ready({ ...cap, product: 'collar', floorStrike: 0.02 });
        const { bid, mid, offer } = twoWay(deal, market, {
          normalSpread: 4e-4,
          blackSpread: 0.02,
          markup: { unit: 'cash', value: 100 },
        });
        expect([mid - bid > 99.99, offer - mid > 99.99]).toEqual([true, true]);
      }),
    );
  });
});

describe('Greeks against differences', () => {
  // Moving the strike down is moving every forward up, under the normal model.
  const at = (move) => pv({ ...CAP, pricing: NORMAL, capStrike: 0.03 - move });

  test('delta and gamma', () => {
    const { deltaPerBp, gammaPerBp, pv: value, intrinsic, timeValue } = detail({ ...CAP, pricing: NORMAL });
    near(deltaPerBp, ((at(1e-6) - at(-1e-6)) / 2e-6) * 1e-4, 1e-3);
    near(gammaPerBp, ((at(1e-5) - 2 * at(0) + at(-1e-5)) / 1e-10) * 1e-8, 1e-3);
    near(intrinsic, pv({ ...CAP, pricing: { ...NORMAL, vol: 0 } }), 1e-6);
    near(intrinsic + timeValue, value, 1e-6);
  });

  test('theta is tomorrow’s value on a flat curve', () => {
    const cap = { ...CAP, start: '2026-09-21', pricing: NORMAL };
    const tomorrow = {
      asOf: '2026-03-18',
      curves: [{ index: CAP.index, discountFactors: { '2027-03-18': Math.exp(-0.03) } }],
    };
    near(
      detail(cap, marketOf(flatData(0.03))).thetaPerDay,
      pv(cap, marketOf(tomorrow)) - pv(cap, marketOf(flatData(0.03))),
      1e-4,
    );
  });

  test.each(['normal', 'black'])('at zero %s vol, delta is the annuity in the money and nothing out of it', (model) => {
    const [inside, outside] = [0.001, 0.09].map((capStrike) =>
      detail({ ...CAP, capStrike, pricing: { model, vol: 0 } }),
    );
    near(
      inside.deltaPerBp,
      inside.caplets.reduce((total, c) => total + c.notional * c.accrual * c.discount * 1e-4, 0),
      1e-6,
    );
    expect([outside.deltaPerBp, outside.gammaPerBp, outside.pv]).toEqual([0, 0, 0]);
  });
});

describe('what is said beside a price', () => {
  test('a borrowed curve and surface', () =>
    expect(notes({ ...CAP, index: 'USD-TERM-SOFR-1M' })).toMatch(
      /projected from the USD-SOFR curve.*borrowed from the USD-SOFR surface/,
    ));

  test('Black on a negative forward names the caplet and the way out', () => {
    expect(() => pv({ ...CAP, pricing: { model: 'black', vol: 0.3 } }, marketOf(flatData(-0.004)))).toThrow(
      /fixing on 2026-09-17 has a negative forward.*normal model.*shift/,
    );
  });

  test('a trade that fails does not stop the others', () => {
    const values = presentValues(
      resolveTrades(
        [{ ...CAP, start: '2025-11-20' }, CAP].map((trade) => parseTrade(trade, BUILT_IN_INDICES)),
        sample,
      ),
      sample,
    );
    expect(values).toEqual([expect.any(InputError), pv(CAP)]);
  });

  test('a deal that is all paid is worth nothing, and needs no fixings', () => {
    const old = { ...CAP, start: '2010-01-15' };
    expect([pv(old), atm(old), detail(old).caplets]).toEqual([0, null, []]);
  });
});

test.each([
  [{ floorstrike: 0.01 }, 'unknown field "floorstrike"'],
  [{ floorStrike: 0.01 }, 'floorStrike: is not a term of this cap'],
  [{ start: '2027-02-30' }, 'start: "2027-02-30" is not a date that exists'],
  [{ end: '101Y' }, /end: .*100 years/],
  [{ end: '2140-01-01' }, /end: .*100 years/],
  [{ capStrike: 4.5 }, /capStrike: 4.5 is beyond ±1: rates are decimals/],
  [{ capStrike: [0.03, 3] }, /capStrike\[1\]: 3 is beyond/],
  [{ notional: [1, 2] }, 'notional: has 2 values, but 10 are needed'],
  [{ notional: '25m' }, 'notional: must be a number, not "25m"'],
  [{ pricing: { model: 'normal', vol: 95 } }, /pricing.vol: 95 is above the limit/],
  [{ pricing: { model: 'sabr', vol: 0.1 } }, /pricing.model: must be one of normal, black/],
  [{ index: 'EURIBOR' }, /index: must be one of USD-SOFR/],
  [{ lookback: 5 }, 'lookback: applies to an overnight index only'],
  [{ end: '6M' }, /end: leaves only the first period/],
  [{ frequency: '1D' }, /frequency: gives \d+ periods, over the limit/],
])('%j is refused', (change, message) =>
  expect(() => pv({ ...CAP, end: '5Y', ...change, ...(change.frequency && { end: '10Y' }) })).toThrow(message),
);

test.each([
  [(m) => (m.curves[0].quotes[1].rate = 3.7), /curves\[0\].quotes\[1\].rate: 3.7 is beyond/],
  [(m) => m.surfaces[0].vols[2].pop(), /vols for 3Y has 12 values, but 13 are needed/],
  [(m) => (m.fixings = { 'USD-SOFR': { '2026-02-30': 0.03 } }), /2026-02-30.* is not a date/],
  [(m) => m.curves.push(m.curves[0]), /USD-SOFR is there twice/],
  [
    (m) => m.curves[0].quotes.push({ type: 'ois', tenor: '12M', rate: 0.03 }),
    /12M OIS: it ends on .* as its 1Y OIS does/,
  ],
])('a bad market is refused: %#', (spoil, message) => {
  const data = sampleData();
  spoil(data);
  expect(() => pv({ ...CAP, index: 'USD-SOFR' }, marketOf(data))).toThrow(message);
});
