/** Which quotes arbitrage casts doubt on, and the map of a surface's cells. */
import { describe, expect, test } from 'vitest';
import { toIso } from '../../../core/dates/day';
import { findSuspectQuotes } from '../../../core/vols/arbitrage';
import { quoteMapOf } from '../../../core/vols/quote-map';
import { near, pv } from '../../support/pricing';
import { atFlatVol, capAt, marketWith, NORMAL, surfaceOf, withVol } from '../../support/small-surface';

const STRIKES = [0.02, 0.025, 0.03, 0.035, 0.04];
const FLAT = { ...NORMAL, strikes: STRIKES, vols: NORMAL.tenors.map(() => STRIKES.map(() => 0.008)) };
const RELATIVE = { ...FLAT, relative: true, strikes: [-0.01, -0.005, 0.002, 0.005, 0.01] };
const suspectsIn = (surface) => findSuspectQuotes(surfaceOf(surface));
const cellsOf = (suspects) => [...new Set(suspects.map(({ quote }) => `${quote.row},${quote.column}`))].sort();
const premium = (tenor, strike, vol) => pv(atFlatVol(capAt(tenor, strike), NORMAL, vol), marketWith(NORMAL)) / 1e8;

describe('suspected of arbitrage', () => {
  test('is no quote of a sound grid', () => {
    for (const surface of [FLAT, RELATIVE, { ...FLAT, atm: [0.008, 0.008, 0.008] }])
      expect(suspectsIn(surface)).toEqual([]);
  });

  test.each([
    [1, 0.0105],
    [0, 0.0008],
    [2, 0.0065],
  ])('is only the mistyped quote in row %i, for the premium that its neighbours’ vol would change', (row, vol) => {
    const suspects = suspectsIn(withVol(FLAT, row, 2, vol));
    expect(cellsOf(suspects)).toEqual([`${row},2`]);
    const error = Math.abs(premium(FLAT.tenors[row], 0.03, vol) - premium(FLAT.tenors[row], 0.03, 0.008));
    for (const { likelyVol, size } of suspects) {
      near(likelyVol, 0.008, 1e-15);
      near(size, error, 1e-14);
    }
  });

  test('is every leg, for the butterfly’s price, where none stands out from the other tenors', () => {
    const vols = [1, 2].map((years) => [0.008, 0.008 + 0.003 / Math.sqrt(years), 0.008]);
    const suspects = suspectsIn({ ...NORMAL, tenors: ['1Y', '2Y'], strikes: [0.025, 0.027, 0.033], vols });
    const legsOf = (name) => suspects.filter(({ why }) => why.startsWith(name));
    const butterfly =
      0.75 * premium('1Y', 0.025, 0.008) + 0.25 * premium('1Y', 0.033, 0.008) - premium('1Y', 0.027, 0.011);
    expect(cellsOf(legsOf('the 1Y cap has a butterfly'))).toEqual(['0,0', '0,1', '0,2']);
    for (const { size } of legsOf('the 1Y cap has a butterfly')) near(size, -butterfly, 1e-14);
    expect(cellsOf(legsOf('the cap from 1Y to 2Y has a butterfly'))).toHaveLength(6);
    expect(suspects.filter(({ likelyVol }) => likelyVol)).toEqual([]);
  });

  test.each([
    [0.008, 0.011],
    [0.011, 0.008],
  ])('are both legs of a spread at %f and %f that every tenor quotes alike', (low, high) => {
    const vols = [1, 4].map((years) => [low, low + (high - low) / Math.sqrt(years)]);
    const suspects = suspectsIn({ ...NORMAL, tenors: ['1Y', '4Y'], strikes: [0.026, 0.0265], vols });
    const spread = premium('1Y', 0.026, low) - premium('1Y', 0.0265, high);
    const most = premium('1Y', 0, 0) - premium('1Y', 0.0005, 0);
    const size = expect.closeTo(Math.max(-spread, spread - most), 14);
    expect(suspects.filter(({ why }) => why.startsWith('the 1Y'))).toMatchObject([
      { quote: { column: 0 }, size },
      { quote: { column: 1 }, size },
    ]);
  });

  test('are both of two quotes that stand out equally', () => {
    const suspects = suspectsIn({ ...NORMAL, tenors: ['2Y'], strikes: [0.03, 0.0301], vols: [[0.008, 0.011]] });
    expect(suspects.map(({ likelyVol }) => likelyVol)).toEqual([expect.closeTo(0.011, 15), expect.closeTo(0.008, 15)]);
  });

  test('is a quote that spoils only the cap between two tenors, on either kind of grid', () => {
    for (const grid of [FLAT, RELATIVE]) {
      const suspects = suspectsIn(withVol({ ...grid, tenors: ['1Y', '3Y', '42M'] }, 2, 2, 0.0082));
      expect(cellsOf(suspects)).toEqual(['2,2']);
      for (const { why } of suspects) expect(why).toContain('the cap from 3Y to 42M');
    }
  });

  test('is an at-the-money quote, but not one that was left unstripped', () => {
    expect(
      cellsOf(suspectsIn({ ...FLAT, strikes: [0.02, 0.023, 0.03, 0.035, 0.04], atm: [0.011, null, null] })),
    ).toContain('0,null');
    expect(suspectsIn(withVol(FLAT, 1, 2, 0.0008))).toEqual([]);
  });
});

describe('the map of quotes', () => {
  const mapOf = (surface) => quoteMapOf(surfaceOf(surface));
  const picture = (surface) =>
    mapOf(surface).rows.map(({ cells }) =>
      cells.map(({ name, isBlank }) => (isBlank ? '_' : name.split(' at ')[1])).join(' '),
    );
  function spanOf(surface) {
    const { firstTenor, firstDay, lastDay, spotStart, coveredFrom } = mapOf(surface);
    return [firstTenor, ...[firstDay, lastDay, spotStart, coveredFrom].map((day) => (day > 0 ? toIso(day) : day))];
  }

  test('lists tenors and strikes in order, with the money where it is quoted', () => {
    const reversed = {
      ...NORMAL,
      tenors: ['4Y', '1Y', '2Y'],
      strikes: [0.05, 0.02, 0.035],
      vols: FLAT.vols.map((row) => row.slice(2)),
    };
    const grid = { ...withVol(reversed, 2, 0, null), atm: [null, 0.008, null] };
    expect(picture(grid)).toEqual(['2% the money 3.5% 5%', '2% 3.5% _', '2% 3.5% 5%']);
    const { rows, days, hasBlankOrSuspect } = mapOf(grid);
    expect(rows[0].strikes).toEqual([0.02, rows[0].atmStrike, 0.035, 0.05]);
    expect(days.map(toIso)).toEqual(['2027-03-22', '2028-03-20', '2030-03-19']);
    expect([hasBlankOrSuspect, mapOf(NORMAL).hasBlankOrSuspect]).toEqual([true, false]);
  });

  test('has a blank at the money only where no fixed strike serves', () => {
    const atm = [0.008, null, 0.008];
    expect(picture({ ...NORMAL, vols: NORMAL.vols.map(() => [null, null, null]), atm })).toEqual([
      'the money',
      '_',
      'the money',
    ]);
    const relative = {
      ...NORMAL,
      relative: true,
      strikes: [-0.01, 0.01],
      vols: NORMAL.vols.map((row) => row.slice(0, 2)),
    };
    expect(picture(relative)[1]).toBe('ATM-100 ATM+100');
    expect(picture({ ...relative, atm })[1]).toBe('ATM-100 _ ATM+100');
    const [{ strikes, atmStrike }] = mapOf(relative).rows;
    expect(strikes).toEqual([atmStrike - 0.01, atmStrike + 0.01]);
  });

  test('marks a suspect with its largest suspicion', () => {
    const grid = {
      ...NORMAL,
      tenors: ['1Y', '4Y'],
      strikes: [0.026, 0.0265],
      vols: [
        [0.008, 0.011],
        [0.008, 0.0095],
      ],
    };
    const sizes = suspectsIn(grid)
      .filter(({ quote }) => quote.row === 0 && quote.column === 1)
      .map(({ size }) => size);
    expect(new Set(sizes).size).toBeGreaterThan(1);
    expect(mapOf(grid).rows[0].cells[1].suspicion.size).toBe(Math.max(...sizes));
    const { rows, hasBlankOrSuspect } = mapOf(withVol(FLAT, 1, 2, 0.0105));
    const marked = rows.flatMap(({ cells }) => cells).filter(({ suspicion }) => suspicion);
    expect([hasBlankOrSuspect, ...marked.map(({ name }) => name)]).toEqual([true, '2Y vol at 3%']);
  });

  test('has no row for a tenor with no caplet, or for a second one on the same day', () => {
    expect(picture({ ...NORMAL, tenors: ['6M', '2Y', '4Y'] })).toHaveLength(2);
    expect(picture({ ...NORMAL, kind: 'caplet', tenors: ['1M', '31D', '2Y'] })).toHaveLength(2);
  });

  test('spans its caps, caplets and straddles', () => {
    const forward = { start: '1Y', end: '2Y', premiumBp: 70 };
    const run = { ...NORMAL, strikes: [], vols: [], straddles: [forward] };
    expect(spanOf({ ...NORMAL, tenors: ['4Y', '6M', '2Y'], vols: FLAT.vols.map((row) => row.slice(2)) })).toEqual([
      '2Y',
      '2028-03-20',
      '2030-03-19',
      '2026-09-21',
      -Infinity,
    ]);
    expect(spanOf({ ...NORMAL, kind: 'caplet' })).toEqual([
      '1Y',
      '2027-03-17',
      '2030-03-17',
      '2027-03-19',
      '2027-03-17',
    ]);
    expect(spanOf(run)).toEqual(['2Y', '2028-03-20', '2028-03-20', '2027-03-19', '2027-03-19']);
    expect(picture(run)).toEqual([]);
    const straddles = [forward, { start: '0M', end: '1Y', premiumBp: 21 }];
    expect(spanOf({ ...run, straddles })).toEqual(['1Y', '2027-03-22', '2028-03-20', '2026-09-21', -Infinity]);
  });
});
