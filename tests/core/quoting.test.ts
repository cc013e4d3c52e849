import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { resolveTrades } from '../../core/instruments/book';
import { twoWay } from '../../core/pricing/two-way';
import { bookRisk } from '../../core/risk/quote-risk';
import { scenarioValues } from '../../core/risk/scenarios';
import { editSchedule } from '../../core/ticket/edit-schedule';
import { premiumGrid } from '../../core/ticket/premium-grid';
import { viewTicket } from '../../core/ticket/price-ticket';
import { parseTrade } from '../../core/trades/schema';
import { inFileOrder } from '../support/bumping';
import { FORM } from '../support/desk';
import { CAP, detail, EN, marketOf, near, pv, ready, sample, sampleData } from '../support/pricing';

const COLLAR = { ...CAP, product: 'collar', floorStrike: 0.015 };
const priced = (form) => viewTicket(form, EN, sample).price;
const total = (cells) => cells.flat(Infinity).reduce((a, b) => a + b, 0);

describe('a caplet’s own vol', () => {
  const form = { ...FORM, product: 'collar', floorStrike: '1.5' };
  const edit = (from, row, column, text) => editSchedule(from, { row, columns: [column], text }, EN, sample);
  const vols = (of) => priced(of).detail.caplets.map((caplet) => caplet.vols);
  const own = { ...COLLAR, capletVols: [{ period: 6, strike: 'floorStrike', model: 'normal', vol: 0.012 }] };

  test.each([{}, { model: 'normal', vol: '80' }])('changes one leg of one period, and can be given up: %j', (model) => {
    const before = { ...form, ...model };
    const after = edit(edit(before, 3, 'vol', '120'), 5, 'secondVol', '60');
    const wanted = vols(before);
    wanted[2][0] = 0.012;
    wanted[4][1] = 0.006;
    expect(vols(after)).toEqual(wanted);
    expect(priced(edit(edit(after, 3, 'vol', ''), 5, 'secondVol', '')).trade).toEqual(priced(before).trade);
  });

  test('is worth what that floorlet is at that vol', () => {
    const floor = { ...COLLAR, product: 'floor', capStrike: undefined };
    const atVol = detail({ ...floor, pricing: { model: 'normal', vol: 0.012 } }).caplets[4].pv;
    near(pv(own) - pv(COLLAR), detail(floor).caplets[4].pv - atVol, 1e-6);
  });

  test.each(['step', 'smooth'])('leaves the surface’s vega and delta to the rest, under %s stripping', (stripping) => {
    const moved = (vol, rate) => {
      const data = sampleData();
      const surface = data.surfaces.find(({ index }) => index === CAP.index);
      Object.assign(surface, { stripping, vols: surface.vols.map((row) => row.map((quote) => quote + vol)) });
      surface.atm &&= surface.atm.map((quote) => quote + vol);
      for (const quote of data.curves.find(({ index }) => index === CAP.index).quotes) quote.rate += rate;
      return marketOf(data);
    };
    const market = moved(0, 0);
    const risk = inFileOrder(bookRisk(resolveTrades([parseTrade(own, BUILT_IN_INDICES)], market), market));
    const curve = market.data.curves.findIndex(({ index }) => index === CAP.index);
    near(total(risk.vega), 50 * (pv(own, moved(1e-6, 0)) - pv(own, moved(-1e-6, 0))), 1);
    near(total(risk.delta[curve]), 50 * (pv(own, moved(0, 1e-6)) - pv(own, moved(0, -1e-6))), 1);
    const at = (vol) => pv({ ...own, capletVols: [{ ...own.capletVols[0], vol }] }, market);
    near(risk.ownVega.normal, 50 * (at(0.012001) - at(0.011999)), 0.01);
  });

  test('moves with the others in a vol scenario', () => {
    const data = sampleData();
    for (const surface of data.surfaces) surface.vols = surface.vols.map((row) => row.map((vol) => vol * 1.1));
    const scaled = { ...own, capletVols: [{ ...own.capletVols[0], vol: 0.0132 }] };
    near(scenarioValues(ready(own).resolved, sample, { volChange: 0.1 })[0], pv(scaled, marketOf(data)), 1e-3);
  });

  test.each([
    [{ period: 11 }, 'no period 11'],
    [{ strike: 'upperStrike' }, 'has no upperStrike'],
    [{ model: 'black' }, 'priced on normal vols'],
    [{ vol: 0.95 }, 'above the limit'],
  ])('is refused where it would be misread: %j', (change, words) => {
    expect(() => pv({ ...own, capletVols: [{ ...own.capletVols[0], ...change }] })).toThrow(words);
  });
});

describe('the two-way price', () => {
  const prices = (trade) => {
    const { deal, market } = ready(trade);
    return twoWay(deal, market, { normalSpread: 2e-4 });
  };
  const vega = (trade) => detail(trade).vegaPerBp;

  test('of a corridor is charged on net vega', () => {
    const corridor = { ...CAP, product: 'corridor', upperStrike: 0.04 };
    const { bid, offer } = prices(corridor);
    near((offer - bid) / (2 * (vega(CAP) - vega({ ...CAP, capStrike: 0.04 }))), 1, 1e-3);
  });

  test('of a collar is charged on net vega, and on no less than a tenth of its dearer leg’s', () => {
    fc.assert(
      fc.property(fc.integer({ min: 50, max: 290 }), (floor) => {
        const collar = { ...COLLAR, floorStrike: floor / 1e4 };
        const { bid, mid, offer } = prices(collar);
        const charged = Math.max(Math.abs(vega(collar)), Math.max(vega(CAP), vega(CAP) - vega(collar)) / 10);
        near((offer - mid) / charged, 1, 0.03);
        near((mid - bid) / charged, 1, 0.03);
      }),
    );
  });
});

test('the premium grid keeps an amortising notional and stepped strikes', () => {
  const form = { ...FORM, end: '2y', notional: '40m; 30m; 20m; 10m', capStrike: '3; 3; 3.25; 3.5' };
  const { cells } = premiumGrid(form, EN, sample);
  near(cells[1][4].mid.cash, priced(form).prices.mid.cash, 1e-6);
  near(cells[0][4].mid.cash, pv({ ...CAP, end: '1Y', notional: [40e6, 30e6] }), 1e-6);
  const longer = { end: '3Y', notional: [40e6, 30e6, 20e6, 10e6, 10e6, 10e6] };
  const capStrike = [0.0275, 0.0275, 0.03, 0.0325, 0.0325, 0.0325];
  near(cells[2][3].mid.cash, pv({ ...CAP, ...longer, capStrike }), 1e-6);
});
