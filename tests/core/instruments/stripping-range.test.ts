import { describe, expect, it } from 'vitest';
import { marketOf, near, pv, ready } from '../../support/pricing';
import { skewedData, SOFR_CAP } from '../../support/skewed-market';

const market = marketOf(skewedData());
function rangeOf(terms, within = market) {
  const { deal, market } = ready({ ...SOFR_CAP, ...terms }, within);
  return deal.strippingRange(market);
}

describe('the range over stripping methods', () => {
  const BETWEEN_TENORS = { end: '18M', capStrike: 0.04 };

  it.each(['step', 'linear', 'smooth'])('gives each method’s own value, from a %s surface', (held) => {
    const { values, low, high, warning } = rangeOf(BETWEEN_TENORS, marketOf(skewedData({ stripping: held })));
    const own = ['step', 'linear', 'smooth'].map((stripping) =>
      pv({ ...SOFR_CAP, ...BETWEEN_TENORS }, marketOf(skewedData({ stripping }))),
    );
    expect(values.map(({ value }) => value)).toEqual(own);
    expect([low, high]).toEqual([Math.min(...own), Math.max(...own)]);
    expect(warning.code).toBe('vol-stripping-range');
    for (const value of own) expect(warning.text).toContain(Math.round(value).toLocaleString('en-US'));
  });

  it('warns of a sold deal as of a bought one', () => {
    const sold = rangeOf({ ...BETWEEN_TENORS, side: 'sell' });
    near(sold.low, -rangeOf(BETWEEN_TENORS).high, 1e-6);
    expect(sold.warning).toBeDefined();
  });

  it('is silent for a quoted cap, and for one that is worth almost nothing', () => {
    expect(rangeOf({}).warning).toBeUndefined();
    const remote = rangeOf({ end: '6M', capStrike: 0.05 });
    expect(remote.high).toBeGreaterThan(1.2 * remote.low);
    expect(remote.warning).toBeUndefined();
  });

  it('judges a collar that costs nothing by its legs', () => {
    const collar = { product: 'collar', end: '54M', capStrike: 0.045 };
    let [under, over] = [0.01, 0.045];
    while (over - under > 1e-7) {
      const floorStrike = (under + over) / 2;
      if (pv({ ...SOFR_CAP, ...collar, floorStrike }, market) > 0) under = floorStrike;
      else over = floorStrike;
    }
    const { low, high, warning } = rangeOf({ ...collar, floorStrike: under });
    expect(high - low).toBeGreaterThan(0.5 * Math.max(high, -low));
    expect(warning).toBeUndefined();
  });

  it('has none for a deal that no stripping moves', () => {
    expect(rangeOf({ pricing: { model: 'normal', vol: 0.01 } })).toBeUndefined();
    expect(rangeOf({ product: 'digital-cap', payout: 0.01 })).toBeUndefined();
  });
});
