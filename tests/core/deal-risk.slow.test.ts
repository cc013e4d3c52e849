import { expect, test } from 'vitest';
import { buildMarket } from '../../core/market/market';
import { parseMarket } from '../../core/market/schema';
import { dealRisk } from '../../core/portfolio/deal-risk';
import { positionRisk } from '../../core/portfolio/position-risk';
import { filterPositions, resolvePositions } from '../../core/portfolio/positions';
import { totalsWithVega } from '../../core/risk/normal-vega';
import { parseTrade } from '../../core/trades/schema';
import { mixedBook, mixedMarket, SURFACE_KINDS } from '../support/mixed-book';

const ignore = () => undefined;
const positionsOf = (trades, market) =>
  resolvePositions(
    trades.map((trade) => ({
      id: trade.id,
      version: 1,
      terms: parseTrade(trade, market.indices),
      cancelled: trade.id === 'gone',
    })),
    market.indices,
  );

/** The Hedge screen's totals come from a backward pass, which shares no step with the differences. */
function expectHedgeTotals(trades, data) {
  const market = buildMarket(parseMarket(data));
  const positions = positionsOf(trades, market);
  const { dv01, vega } = dealRisk(positions, market, ignore);
  trades.forEach(({ id }, n) => {
    const alone = filterPositions(positions, (deal) => deal.id === id);
    const { delta, normalVega } = totalsWithVega(positionRisk(alone, market, null, ignore).net, market);
    expect.soft(Math.abs(dv01[n] - delta), `${id} DV01 ${delta}`).toBeLessThan(0.01 + 1e-4 * Math.abs(delta));
    expect
      .soft(Math.abs(vega[n] - normalVega), `${id} vega ${normalVega}`)
      .toBeLessThan(0.01 + 1e-4 * Math.abs(normalVega));
  });
}

test.each(Object.keys(SURFACE_KINDS))('each kind of deal has the Hedge screen’s delta and vega: %s', (kind) => {
  const byKind = new Map(mixedBook(2000).map((trade) => [trade.id.split('-')[0], trade]));
  expectHedgeTotals([...byKind.values()], mixedMarket(kind));
});

const CAP = { product: 'cap', index: 'USD-SOFR', notional: 1e8, start: '2026-06-17', end: '5Y', capStrike: 0.04 };

test('Black vols, quoted or typed, count per basis point of normal vol', () => {
  const black = {
    index: 'USD-SOFR',
    kind: 'cap',
    model: 'black',
    shift: 0.01,
    tenors: ['2Y', '7Y'],
    strikes: [0.03, 0.05],
  };
  const surfaces = [
    {
      ...black,
      vols: [
        [0.24, 0.21],
        [0.22, 0.2],
      ],
    },
  ];
  const trades = [
    { ...CAP, id: 'quoted' },
    { ...CAP, id: 'black', side: 'sell', pricing: { model: 'black', vol: 0.3 } },
    { ...CAP, id: 'normal', pricing: { model: 'normal', vol: 0.01 } },
  ];
  expectHedgeTotals(trades, { ...mixedMarket(), surfaces });
});

test('a deal with no price has no risk figure, and a cancelled one has none to count', () => {
  const market = buildMarket(parseMarket({ ...mixedMarket(), surfaces: [] }));
  const positions = positionsOf(
    [
      { ...CAP, id: 'bare' },
      { ...CAP, id: 'gone' },
    ],
    market,
  );
  expect(dealRisk(positions, market, ignore)).toEqual({ dv01: [null, 0], vega: [null, 0] });
});
