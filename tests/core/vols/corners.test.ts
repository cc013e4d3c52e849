/** Cases that ordinary grids never meet. */
import { expect, test } from 'vitest';
import { toIso } from '../../../core/dates/day';
import { findSuspectQuotes } from '../../../core/vols/arbitrage';
import { quoteMapOf } from '../../../core/vols/quote-map';
import { straddlesOnly } from '../../../core/vols/schema';
import { fillVols, requireStripped, volAt } from '../../../core/vols/surface';
import { batchOf } from '../../support/numerics';
import { detail, near } from '../../support/pricing';
import { BLACK, capAt, INDEX, marketWith, NORMAL, surfaceOf, withVol } from '../../support/small-surface';

const RUN = [
  { start: '0M', end: '2Y', premiumBp: 110 },
  { start: '0M', end: '1Y', premiumBp: 21 },
];

test('a caplet vol midway between two expiries and two strikes is the mean of the four', () => {
  const surface = surfaceOf({ ...NORMAL, kind: 'caplet' });
  const day = (surface.days[1] + surface.days[2]) / 2;
  near(volAt(surface, day, 0.0425), (0.0084 + 0.01 + 0.0088 + 0.0102) / 4, 1e-15);
});

test('a vol is floored at zero only after its basis and its level are both added', () => {
  function volWith(basis, level) {
    const batch = batchOf([{ strike: 0.02 }]);
    fillVols({ ...surfaceOf(NORMAL), level: { days: [0], values: [level] } }, batch, basis);
    return batch.vol[0];
  }
  near(volWith(-0.01, 0.004), 0.001, 1e-13);
  expect(volWith(-0.01, 0.001)).toBe(0);
});

test('a caplet that has fixed does not need the quote that failed', () => {
  const surface = surfaceOf(withVol(NORMAL, 1, 1, 0.001));
  const reading = (rootTime) => () =>
    requireStripped(surface, batchOf([{ volDay: surface.caps[1].lastDay, strike: 0.035, rootTime }]));
  expect(reading(1)).toThrow(/cannot be stripped/);
  expect(reading(0)).not.toThrow();
});

test('straddles alone have nothing to smooth, and are mapped shortest first', () => {
  const surface = surfaceOf({ index: INDEX, model: 'normal', stripping: 'smooth', ...straddlesOnly(RUN) });
  expect(surface.smooth).toBeUndefined();
  const beside = quoteMapOf(surfaceOf({ ...NORMAL, tenors: ['4Y'], vols: [NORMAL.vols[2]], straddles: RUN }));
  expect([beside.firstTenor, toIso(beside.lastDay)]).toEqual(['1Y', '2030-03-19']);
});

test('a vol typed too high at the lowest strike is singled out by the spread above it', () => {
  const vols = [0.012, 0.008].map((first) => [first, 0.008]);
  const suspects = findSuspectQuotes(surfaceOf({ ...NORMAL, tenors: ['1Y', '4Y'], strikes: [0.026, 0.0265], vols }));
  const [first] = suspects.filter(({ why }) => why.includes('the 1Y cap has a spread'));
  expect(first).toMatchObject({ quote: { row: 0, column: 0 }, likelyVol: expect.closeTo(0.008, 15) });
});

test('a smooth Black surface gives a vol to a negative strike that is above its shift', () => {
  const market = marketWith({ ...BLACK, tenors: ['2Y'], vols: [BLACK.vols[1]], stripping: 'smooth' });
  const volOf = (strike) => detail(capAt('1Y', strike), market).caplets[0].vols[0];
  expect(volOf(-0.001)).toBeGreaterThan(0.2);
});
