// The loops share one fixed memory, so whatever outgrows a part of it, or takes turns in it, must price as if alone.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_PERIODS } from '../../../core/checks/terms';
import { fromIso, toIso } from '../../../core/dates/day';
import { normalFormula } from '../../../core/formulas/normal';
import { presentValues } from '../../../core/instruments/book';
import { StripBook } from '../../../core/instruments/strip/strip-book';
import { StripInstrument } from '../../../core/instruments/strip/strip-instrument';
import { readPortfolio } from '../../../core/library/portfolio';
import { MAX_RECORDS, ROWS } from '../../../core/loops/layout';
import { range, sum } from '../../../core/math/arrays';
import { bookRisk } from '../../../core/risk/quote-risk';
import { marketUnder } from '../../../core/risk/stressed-market';
import { fillVols, volAt } from '../../../core/vols/surface';
import { benchMarket } from '../../bench/market';
import { seededBook } from '../../support/books';
import { batchOf, bell } from '../../support/numerics';
import { AS_OF, CAP, detail, flatData, marketOf, near, pv } from '../../support/pricing';
import { NORMAL, surfaceOf } from '../../support/small-surface';

const collars = (count, seed) =>
  seededBook(count, AS_OF, seed).map(({ capStrike, floorStrike, ...terms }) => ({
    ...terms,
    product: 'collar',
    capStrike: (capStrike ?? floorStrike) + 0.01,
    floorStrike: capStrike ?? floorStrike,
  }));
const portfolioOf = (trades) =>
  readPortfolio(
    (parse) => parse(trades),
    (parse) => parse(benchMarket()),
  );

test('deals of several books and markets, valued in any order, are worth what each is alone', () => {
  const cases = [1, 2].flatMap((seed) => {
    const trades = collars(300, seed);
    const { resolved, market } = portfolioOf(trades);
    return [market, marketUnder(market, { parallel: 0.01, volShift: 0.001 })].map((on) => ({
      resolved,
      on,
      alone: trades.map((trade) => pv(trade, on)),
    }));
  });
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.constantFrom(...cases), fc.nat(299)), { minLength: 20 }), (turns) => {
      for (const [{ resolved, on, alone }, n] of turns) expect(resolved.deals[n].value(on)).toBe(alone[n]);
    }),
  );
  for (const { resolved, on, alone } of cases) expect(presentValues(resolved, on)).toEqual(alone);
});

test('a book with more periods than there is room for has the value and risk of one without', () => {
  const { resolved, market } = portfolioOf(collars(50, 3));
  const { columns, day } = resolved.deals[0].book;
  const book = new StripBook(
    {
      ...columns,
      periods: [...Array(MAX_RECORDS).fill(columns.periods[0]), ...columns.periods],
      period: columns.period.map((id) => id + MAX_RECORDS),
    },
    day,
  );
  const crowded = { ...resolved, deals: resolved.deals.map(({ strip }) => new StripInstrument(book, strip)) };
  expect(bookRisk(crowded, market)).toEqual(bookRisk(resolved, market));
});

test('a deal of the most periods allowed, at the money, is worth Σ weight × σ√(T / 2π)', () => {
  const market = marketOf(flatData(0));
  const start = fromIso(AS_OF) + 14;
  const dates = range(MAX_PERIODS + 1).map((n) => toIso(start + 7 * n));
  const cap = { ...CAP, end: undefined, dates, adjust: 'none', capStrike: 0, pricing: { model: 'normal', vol: 0.01 } };
  const { caplets } = detail(cap, market);
  const years = caplets.map(({ fixingDate }) => (fromIso(fixingDate) - fromIso(AS_OF)) / 365);
  expect(caplets).toHaveLength(MAX_PERIODS);
  near(pv(cap, market), sum(years.map((time) => 1e8 * (7 / 360) * 0.01 * Math.sqrt(time) * bell(0))), 1e-6);
});

test('a batch longer than the spare one is valued, and reads its vols, in every row', () => {
  const surface = surfaceOf(NORMAL);
  const rows = range(2 * ROWS + 5).map((n) => ({
    forward: 0.02 + n * 1e-5,
    strike: 0.02 + n * 1e-5,
    rootTime: 2,
    volDay: fromIso(AS_OF) + n,
  }));
  const batch = batchOf(rows, { from: 3 });
  fillVols(surface, batch, 0);
  normalFormula(batch);
  rows.forEach(({ volDay, strike }, row) => {
    near(batch.vol[row], volAt(surface, volDay, strike), 1e-16);
    near(batch.value[row], row < 3 ? 0 : 2 * batch.vol[row] * bell(0), 1e-17);
  });
});

test('more grids than the memory holds, read in turn, each give their own vols', () => {
  const days = Int32Array.of(fromIso(AS_OF), fromIso(AS_OF) + 36_500);
  const small = surfaceOf(NORMAL);
  const surfaces = range(40).map((n) => ({ ...small, days, vols: Float64Array.from(range(6), (k) => n + k * k) }));
  for (const strike of [0.01, 0.04, 0.03, 0.06])
    for (const surface of surfaces) {
      const batch = batchOf([{ strike, volDay: days[0] + 20_000 }]);
      fillVols(surface, batch, 0);
      near(batch.vol[0], volAt(surface, days[0] + 20_000, strike), 1e-12);
    }
});
