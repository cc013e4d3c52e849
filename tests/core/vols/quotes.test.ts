import { describe, expect, test } from 'vitest';
import { arbitrageIn } from '../../../core/vols/arbitrage';
import { surfaceFromPremiums } from '../../../core/vols/from-premiums';
import { residualOf } from '../../../core/vols/residuals';
import { asFloor, atm, near, pv } from '../../support/pricing';
import { atFlatVol, BLACK, capAt, INDEX, marketWith, NORMAL, surfaceOf, withVol } from '../../support/small-surface';

describe('a grid of premiums', () => {
  const { tenors, strikes } = NORMAL;
  const grid = { index: INDEX, of: 'caps', tenors, strikes };

  test.each([
    ['caps', NORMAL],
    ['floors', BLACK],
    ['otm', NORMAL],
  ])('of %s gives back the vols that priced it', (of, surface) => {
    const market = marketWith(surface);
    const premium = (tenor, strike, vol) => {
      const cap = atFlatVol(capAt(tenor, strike), surface, vol);
      return pv(of === 'floors' || (of === 'otm' && strike < 0.025) ? asFloor(cap) : cap, market) / 1e8;
    };
    const values = tenors.map((tenor, row) => strikes.map((strike, k) => premium(tenor, strike, surface.vols[row][k])));
    const money = [null, premium('2Y', atm(capAt('2Y', 0), market), surface.vols[0][0]), null];
    const notes = [];
    const close = (vol) => expect.closeTo(vol, 10);
    expect(
      surfaceFromPremiums({ ...grid, of, values, atm: money }, market, surface.model, surface.shift, notes),
    ).toEqual({
      ...surface,
      vols: surface.vols.map((row) => row.map(close)),
      atm: [null, close(surface.vols[0][0]), null],
    });
    expect(notes).toEqual([]);
  });

  test('leaves a gap, and a note, for a premium that no vol gives', () => {
    const market = marketWith(NORMAL);
    const notes = [];
    const shortEnd = { index: INDEX, upTo: '1Y' };
    const values = [
      [1e-4, 0.9, 0],
      [null, 0.002, null],
      [null, null, null],
    ];
    const found = surfaceFromPremiums({ ...grid, values, shortEnd }, market, 'normal', undefined, notes);
    expect(found).toMatchObject({ shortEnd, vols: [[null, null, null], [null, expect.any(Number), null], values[2]] });
    expect(found.atm).toBeUndefined();
    const intrinsic = pv(atFlatVol(capAt('1Y', 0.02), NORMAL, 0), market) / 1e4;
    expect(notes).toEqual([
      expect.stringContaining(`1Y premium at 2% is not above its intrinsic value, ${intrinsic.toFixed(1)} bp`),
      expect.stringContaining('1Y premium at 3.5% has no normal vol'),
      expect.stringContaining('1Y premium at 5% is not above'),
    ]);
  });

  test('is refused if no premium gives a vol', () => {
    const negative = { ...grid, of: 'floors', tenors: ['2Y'], strikes: [-0.01], values: [[1e-5]] };
    const reading =
      (given, ...model) =>
      () =>
        surfaceFromPremiums(given, marketWith(NORMAL), ...model, []);
    expect(reading(negative, 'black', 0.01)).toThrow(/no premium in it gives a vol/);
    expect(reading(negative, 'black', 0.02)).not.toThrow();
    expect(reading(negative, 'normal', undefined)).not.toThrow();
    expect(reading({ ...negative, atm: [0.005] }, 'black', 0)).not.toThrow();
  });
});

describe('arbitrage among quotes', () => {
  const flagged = (surface, indices) =>
    [...arbitrageIn(surfaceOf(surface, indices))].map(([{ row, column }, why]) => `${row},${column} ${why}`);
  const oneCap = (strikes, vols) => ({ ...NORMAL, tenors: ['2Y'], strikes, vols: [vols] });

  /** The vol at which a 2Y cap has this premium, by bisection. */
  function volFor(strike, premium, market) {
    let vol = 0.05;
    for (let step = 0.025; step > 1e-10; step /= 2)
      vol += pv(atFlatVol(capAt('2Y', strike), NORMAL, vol), market) < premium ? step : -step;
    return vol;
  }
  const premiumAt = (strike, market, vol = 0.008) => pv(atFlatVol(capAt('2Y', strike), NORMAL, vol), market);

  test('is not found in a sound grid, whatever its order, nor in quotes that cannot be priced', () => {
    expect(flagged(NORMAL)).toEqual([]);
    expect(flagged({ ...BLACK, strikes: [-0.02, 0.035, 0.05] })).toEqual([]);
    expect(flagged({ ...NORMAL, tenors: ['6M', '2Y', '4Y'] })).toEqual([]);
    const vols = NORMAL.vols.map((row) => row.toReversed()).toReversed();
    expect(flagged({ ...NORMAL, tenors: ['4Y', '2Y', '1Y'], strikes: [0.05, 0.035, 0.02], vols })).toEqual([]);
  });

  // Each of the quotes may be rounded by 0.05 bp, so the limit is about 0.1 bp beyond the vol that costs nothing.
  test('is a cap that costs more at a higher strike', () => {
    const market = marketWith(NORMAL);
    const level = volFor(0.031, premiumAt(0.03, market), market);
    expect(flagged(oneCap([0.03, 0.031], [0.008, level + 0.08e-4]))).toEqual([]);
    expect(flagged(oneCap([0.03, 0.031], [0.008, level + 0.12e-4]))).toEqual([
      '0,1 the 2Y cap costs more at 3.1% than at 3%',
    ]);
  });

  test('is a spread that costs more than it can pay', () => {
    const market = marketWith(NORMAL);
    const most = premiumAt(-0.001, market, 0) - premiumAt(0, market, 0);
    const level = volFor(0.03, premiumAt(0.031, market) + most, market);
    expect(flagged(oneCap([0.03, 0.031], [level + 0.08e-4, 0.008]))).toEqual([]);
    expect(flagged(oneCap([0.03, 0.031], [level + 0.12e-4, 0.008]))).toEqual([
      expect.stringMatching(/^0,0 .*more than it can pay/),
    ]);
  });

  test('is a butterfly of negative price', () => {
    const market = marketWith(NORMAL);
    const strikes = [0.028, 0.029, 0.032];
    const level = volFor(0.029, 0.75 * premiumAt(0.028, market) + 0.25 * premiumAt(0.032, market), market);
    expect(flagged(oneCap(strikes, [0.008, level + 0.09e-4, 0.008]))).toEqual([]);
    expect(flagged(oneCap(strikes, [0.008, level + 0.11e-4, 0.008]))).toEqual([
      expect.stringMatching(/^0,1 .*butterfly.*2.8% to 3.2%/),
    ]);
  });

  test('is found in the cap between two tenors of one index', () => {
    const pair = (vols) => ({ ...NORMAL, tenors: ['4Y', '3Y'], strikes: [0.03, 0.031], vols });
    const rising = pair([
      [0.008, 0.0083],
      [0.008, 0.0077],
    ]);
    expect(flagged(rising)).toEqual(['0,1 the cap from 3Y to 4Y costs more at 3.1% than at 3%']);
    expect(
      flagged(
        pair([
          [0.0083, 0.008],
          [0.0077, 0.008],
        ]),
      ),
    ).toEqual([expect.stringMatching(/^0,0 the cap from 3Y to 4Y has a spread/)]);
    expect(flagged({ ...rising, kind: 'caplet' })).toEqual([]);
    expect(
      flagged({ ...rising, shortEnd: { index: 'EUR-EURIBOR-3M', upTo: '3Y' } }, [INDEX, 'EUR-EURIBOR-3M']),
    ).toEqual([]);
    expect(flagged(withVol(rising, 1, 1, null))).toEqual([]);
  });

  test('is a quote that cannot be stripped, even where a fit takes its place', () => {
    for (const smile of ['linear', 'sabr'])
      expect(flagged({ ...withVol(NORMAL, 1, 2, 0.002), smile })).toEqual([
        expect.stringMatching(/^1,2 no caplet vol/),
      ]);
  });
});

test('a miss is the surface’s vol less the quote, and is null where there is none', () => {
  const caplets = surfaceOf({ ...NORMAL, kind: 'caplet' });
  near(residualOf(caplets, { ...caplets.quotes[1], vol: 0.0075 }), 0.0005, 1e-15);
  const black = surfaceOf({ ...BLACK, strikes: [-0.02, 0.035, 0.05] });
  expect(residualOf(black, black.quotes[0])).toBeNull();
});
