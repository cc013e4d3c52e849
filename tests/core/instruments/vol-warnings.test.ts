import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { marketOf, pv, ready, steadyFixings } from '../../support/pricing';
import { skewedData, SOFR_CAP } from '../../support/skewed-market';
import { withVol } from '../../support/small-surface';

const DATA = { ...skewedData(), fixings: { 'USD-SOFR': steadyFixings('2023-01-01', '2026-03-17', 0.037) } };
const [GRID] = DATA.surfaces;
const marketFor = (surface) => marketOf({ ...DATA, surfaces: [surface] });
const FULL = marketFor(GRID);
const HJM = { pricing: { model: 'hjm', meanReversion: 0.05 } };
const DIGITAL = { product: 'digital-cap', payout: 0.01 };
const AVERAGE = { product: 'average-cap' };
const startingIn = (years) => ({ start: `${2026 + years}-03-19` });

function textsOf(code, terms, market) {
  const { deal } = ready({ ...SOFR_CAP, ...terms }, market);
  return deal
    .warnings(market)
    .filter((warning) => warning.code === code)
    .map(({ text }) => text)
    .join(' ');
}

describe('vol-filled', () => {
  const blank = marketFor(withVol(GRID, 1, 5, null));

  it.each([
    { end: '2Y', capStrike: 0.04 },
    { end: '18M', capStrike: 0.042 },
    { end: '3Y', capStrike: 0.04, ...startingIn(2) },
    { end: '2Y', product: 'collar', capStrike: 0.06, floorStrike: 0.038 },
    { end: '3Y', capStrike: 0.04, notional: [...Array(8).fill(1e8), ...Array(4).fill(5e7)] },
    { end: '2Y', capStrike: 0.04, ...DIGITAL },
    { end: '2Y', capStrike: 0.04, ...AVERAGE },
    { end: '4Y', capStrike: 0.04, start: '2024-03-19' },
  ])('names the blank under %o', (terms) => {
    expect(textsOf('vol-filled', terms, blank)).toContain('the 2Y vol at 4%');
    expect(textsOf('vol-filled', terms, FULL)).toBe('');
  });

  it('is given exactly where a quoted cap’s value depends on the cell', () => {
    const bumped = marketFor(withVol(GRID, 1, 5, GRID.vols[1][5] + 1e-4));
    for (const end of GRID.tenors)
      for (const capStrike of GRID.strikes) {
        const cap = { ...SOFR_CAP, end, capStrike };
        const depends = Math.abs(pv(cap, bumped) - pv(cap, FULL)) > 0.01;
        expect(textsOf('vol-filled', cap, blank) !== '', `${end} ${capStrike}`).toBe(depends);
      }
  });

  it('follows a calibrated model to the money, whatever the deal’s strike', () => {
    expect(textsOf('vol-filled', { ...HJM, capStrike: 0.06 }, marketFor(withVol(GRID, 1, 4, null)))).toContain('2Y');
    expect(textsOf('vol-filled', { ...HJM, capStrike: 0.06 }, marketFor(withVol(GRID, 4, 8, null)))).toBe('');
  });

  it('covers a blank row, a blank column, a zero, caplet vols and at-the-money quotes alone', () => {
    const cap = { end: '2Y', capStrike: 0.04 };
    const atm = GRID.vols.map((row) => row[4]).with(1, null);
    for (const surface of [
      { ...GRID, vols: GRID.vols.with(1, Array(10).fill(null)) },
      { ...GRID, vols: GRID.vols.map((row) => row.with(5, null)) },
      withVol(GRID, 1, 5, 0),
      { ...withVol(GRID, 1, 5, null), kind: 'caplet' },
      { ...GRID, strikes: [], vols: [], atm },
    ])
      expect(textsOf('vol-filled', cap, marketFor(surface))).toContain('the 2Y vol at');
    expect(textsOf('vol-filled', { end: '2Y', capStrike: 0.035 }, marketFor({ ...GRID, atm }))).toBe('');
  });

  it('finds a relative grid’s blank at its own strike', () => {
    const vols = GRID.vols.map((row) => [row[2], row[6]]);
    const grid = { ...GRID, relative: true, strikes: [-0.01, 0.01], vols, atm: GRID.vols.map((row) => row[4]) };
    const market = marketFor(withVol(grid, 1, 1, null));
    expect(textsOf('vol-filled', { end: '2Y', capStrike: 0.045 }, market)).toContain('the 2Y vol at ATM+100');
    expect(textsOf('vol-filled', { end: '2Y', capStrike: 0.028 }, market)).toBe('');
  });
});

describe('vol-extrapolated', () => {
  const FROM_3Y = { ...GRID, tenors: GRID.tenors.slice(2), vols: GRID.vols.slice(2) };
  const late = marketFor(FROM_3Y);

  it.each([
    { end: '1Y' },
    { end: '30M' },
    { end: '1Y', ...startingIn(2) },
    { end: '3Y', ...startingIn(2) },
    { end: '4Y', start: '2023-03-20' },
    { end: '1Y', ...HJM },
    { end: '1Y', ...DIGITAL },
    { end: '1Y', ...AVERAGE },
  ])('is given before the first tenor for %o', (terms) => {
    expect(textsOf('vol-extrapolated', terms, late)).toContain('before the first quoted tenor, 3Y');
  });

  it.each([
    { end: '3Y' },
    { end: '5Y' },
    { end: '5Y', start: '2026-06-19' },
    { end: '2Y', ...startingIn(3) },
    { end: '7Y', start: '2023-09-20' },
  ])('is not given for %o, which holds the first quoted cap or none of it', (terms) => {
    expect(textsOf('vol-extrapolated', terms, late)).toBe('');
  });

  it('takes no account of blank rows at either end', () => {
    const market = marketFor({
      ...GRID,
      vols: GRID.vols.map((row, n) => (n < 2 || n > 5 ? row.map(() => null) : row)),
    });
    expect(textsOf('vol-extrapolated', { end: '2Y' }, market)).toContain('before the first quoted tenor, 3Y');
    expect(textsOf('vol-extrapolated', { end: '10Y' }, market)).toContain('beyond the last');
  });

  it('is given for caplets that no caplet vol or straddle reaches', () => {
    const straddles = [{ start: '2Y', end: '5Y', premiumBp: 380 }];
    for (const [surface, covered] of [
      [
        { ...FROM_3Y, kind: 'caplet' },
        { end: '2Y', ...startingIn(3) },
      ],
      [
        { ...GRID, tenors: ['5Y'], strikes: [], vols: [], straddles },
        { end: '3Y', ...startingIn(2) },
      ],
    ]) {
      expect(textsOf('vol-extrapolated', { end: '5Y' }, marketFor(surface))).toContain('before the first');
      expect(textsOf('vol-extrapolated', covered, marketFor(surface))).toBe('');
    }
  });

  it('is given beyond the last tenor and outside the strikes', () => {
    expect(textsOf('vol-extrapolated', { end: '20Y', ...HJM }, FULL)).toContain('beyond the last');
    for (const capStrike of [0.005, 0.09])
      expect(textsOf('vol-extrapolated', { capStrike }, FULL)).toContain('outside the quoted strikes');
  });
});

describe('vol-arbitrage', () => {
  const mistyped = withVol(GRID, 2, 7, GRID.vols[2][7] + 0.003);
  const market = marketFor(mistyped);
  const CORRIDOR = { product: 'corridor', end: '1Y', ...startingIn(2), capStrike: 0.045, upperStrike: 0.05 };

  it.each(['buy', 'sell'])('is given for a corridor that its buyer would be paid to take: %s', (side) => {
    expect(pv({ ...SOFR_CAP, ...CORRIDOR }, market)).toBeLessThan(0);
    expect(textsOf('vol-arbitrage', { ...CORRIDOR, side }, market)).toMatch(/never negative.*3Y vol at 5%/);
  });

  it.each([{}, DIGITAL, AVERAGE])('names the mistyped quote for %o', (terms) => {
    for (const stripping of ['step', 'smooth'])
      expect(
        textsOf('vol-arbitrage', { end: '3Y', capStrike: 0.05, ...terms }, marketFor({ ...mistyped, stripping })),
      ).toContain('3Y vol at 5%');
  });

  it('spares the quoted caps beside it, whose values it leaves alone', () => {
    for (const end of GRID.tenors)
      for (const capStrike of GRID.strikes)
        expect(textsOf('vol-arbitrage', { end, capStrike }, market) !== '').toBe(end === '3Y' && capStrike === 0.05);
  });

  it('reaches a calibrated model only through the money', () => {
    const terms = { ...HJM, end: '3Y', capStrike: 0.05 };
    expect(textsOf('vol-arbitrage', terms, market)).toBe('');
    expect(textsOf('vol-arbitrage', terms, marketFor(withVol(GRID, 1, 4, 0.0115)))).toContain('2Y vol at 3.5%');
  });

  it('is given on a relative grid', () => {
    const vols = GRID.vols.map(() => [0.01, 0.01, 0.01]);
    const grid = { ...GRID, relative: true, strikes: [-0.005, 0.005, 0.01], vols, atm: vols.map(() => 0.01) };
    const terms = { end: '5Y', capStrike: 0.04 };
    expect(textsOf('vol-arbitrage', terms, marketFor(grid))).toBe('');
    expect(textsOf('vol-arbitrage', terms, marketFor(withVol(grid, 4, 1, 0.012)))).toContain('5Y vol at ATM+50');
  });

  it('is given where typed caplet vols make a corridor negative', () => {
    const capletVols = [1, 2, 3, 4].map((period) => ({ period, strike: 'upperStrike', model: 'normal', vol: 0.02 }));
    const typed = { ...CORRIDOR, pricing: { model: 'normal', vol: 0.01 } };
    expect(textsOf('vol-arbitrage', typed, FULL)).toBe('');
    expect(textsOf('vol-arbitrage', { ...typed, capletVols }, FULL)).toContain('never negative');
  });

  it('is not given for ordinary caps on a noisy grid', () => {
    const cap = fc.record({
      end: fc.integer({ min: 12, max: 120 }).map((months) => `${months}M`),
      capStrike: fc.integer({ min: 250, max: 550 }).map((bp) => bp / 1e4),
    });
    fc.assert(fc.property(cap, (terms) => textsOf('vol-arbitrage', terms, FULL) === ''));
  });
});

describe('a vol with a slipped decimal', () => {
  const column = GRID.strikes.indexOf(0.04);
  const slipped = marketFor(withVol(GRID, 0, column, GRID.vols[0][column] / 10));
  const between = (GRID.strikes[column - 1] + 0.04) / 2;

  it.each([
    { end: GRID.tenors[0], capStrike: 0.04 },
    { end: GRID.tenors[0], capStrike: between },
    { end: GRID.tenors[0], product: 'floor', capStrike: undefined, floorStrike: between },
  ])('is named, with about the loss that it causes, under %o', (terms) => {
    const [, amount] = /vol at 4% implies arbitrage.* by about ([\d,]+)\./.exec(
      textsOf('vol-arbitrage', terms, slipped),
    );
    const loss = pv({ ...SOFR_CAP, ...terms }, FULL) - pv({ ...SOFR_CAP, ...terms }, slipped);
    expect(Math.abs(Number(amount.replaceAll(',', '')) / loss - 1)).toBeLessThan(0.15);
  });
});
