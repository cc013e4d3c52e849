import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { attempt, InputError } from '../../core/basics/errors';
import { findAllRoots } from '../../core/math/all-roots';
import { findRoot, solveVol } from '../../core/math/roots';
import { otherStrikeWarnings, solveStrike } from '../../core/pricing/solve-strike';
import { fullRisk, totalsOf } from '../../core/risk/summary';
import { viewTicket } from '../../core/ticket/price-ticket';
import { asFloor, CAP, detail, EN, marketOf, near, pv, ready, sample, sampleData, steps } from '../support/pricing';

describe('a solver', () => {
  test('finds a root to the last digit, however flat or steep', () => {
    near(findRoot(Math.cos, 0, 3), Math.PI / 2, 1e-15);
    for (const f of [(x) => x ** 9, (x) => Math.expm1(200 * x)]) near(findRoot(f, -1, 2), 0, 1e-17);
  });

  test.each([
    ['no change of sign', (x) => x * x + 1],
    ['a jump', (x) => (x < 0.3 ? -1 : 1)],
    ['a pole', (x) => 1 / (x - 0.3)],
    ['a gap', (x) => (Math.abs(x) < 0.5 ? NaN : x)],
  ])('gives no root for %s', (_, f) => expect(findRoot(f, -1, 1)).toBeUndefined());

  test.each([
    ['is always above the target', (vol) => 2 + vol],
    ['jumps over it', (vol) => (vol < 0.3 ? 0.5 : 2)],
    ['has none', () => NaN],
  ])('gives no vol where the value %s', (_, f) => {
    expect(solveVol((vol, out) => Object.assign(out, { value: f(vol), slope: 1 }), 1, 0.2, 10)).toBeNaN();
  });

  test('sees two roots between neighbouring samples', () => {
    const roots = findAllRoots((x) => (x - 0.31) * (x - 0.32), [-1, 0, 1, 2], 0);
    expect(roots).toEqual([expect.closeTo(0.31, 12), expect.closeTo(0.32, 12)]);
  });
});

describe('an implied vol', () => {
  const implied = (trade, premium, model) => {
    const { deal, market } = ready(trade);
    return attempt(() => deal.impliedVol(market, premium, { model }));
  };

  test('reprices the premium, or is an error', () => {
    const cases = fc.record({
      shape: fc.constantFrom(
        (cap) => cap,
        asFloor,
        (cap) => ({ ...cap, product: 'straddle' }),
        (cap) => ({ ...cap, product: 'collar', floorStrike: 0.02 }),
        (cap) => ({ ...cap, product: 'digital-cap', payout: 0.01 }),
      ),
      capStrike: steps(0, 0.09, 0.005),
      payment: fc.constantFrom('deferred', 'atReset'),
      model: fc.constantFrom('normal', 'black'),
      extra: fc.constantFrom(-1e4, -1, 0, 1e-9, 1, 1e4, 1e6, 1e8),
    });
    fc.assert(
      fc.property(cases, ({ shape, model, extra, ...terms }) => {
        const trade = shape({ ...CAP, ...terms });
        const premium = pv({ ...trade, pricing: { model: 'normal', vol: 0 } }) + extra;
        const vol = implied(trade, premium, model);
        if (!(vol instanceof InputError)) near(pv({ ...trade, pricing: { model, vol } }), premium, 0.01);
      }),
      { numRuns: 400 },
    );
  });

  test('is found for a floor paid at reset, which vol can take below its intrinsic value', () => {
    const floor = asFloor({ ...CAP, capStrike: 0.09, payment: 'atReset' });
    const premium = pv({ ...floor, pricing: { model: 'normal', vol: 0.005 } });
    expect(implied(floor, premium, 'normal').vols[0]).toBeCloseTo(0.005, 9);
  });
});

describe('a solved strike', () => {
  const STRADDLE = { ...CAP, product: 'straddle' };
  const solved = (trade, market = sample) => {
    const { deal } = ready(trade, market);
    const strike = solveStrike(deal, market, 'capStrike');
    const others = otherStrikeWarnings(deal, market, 'capStrike', strike).map(({ text }) => text);
    return [strike, ...others.map((note) => Number(/(-?[\d.]+)%/.exec(note)[1]) / 100)];
  };

  test('of a straddle comes with the other one, even just above its least value', () => {
    const least = Math.min(...Array.from({ length: 600 }, (_, n) => pv({ ...STRADDLE, capStrike: 0.02 + n / 1e5 })));
    for (const premium of [least + 5, least + 1e4, 2 * least]) {
      const strikes = solved({ ...STRADDLE, premium });
      expect(strikes).toHaveLength(2);
      for (const capStrike of strikes) near(pv({ ...STRADDLE, capStrike }), premium, 5);
    }
  });

  test('of a cap is the only one', () => expect(solved({ ...CAP, premium: 1e6 })).toHaveLength(1));

  test('names the other on the ticket', () => {
    const form = { product: 'straddle', index: CAP.index, notional: '100m', end: '5y', capStrike: '?', premium: '8m' };
    expect(viewTicket(form, EN, sample).price.warnings).toContainEqual(
      expect.objectContaining({
        code: 'several-solutions',
        text: expect.stringMatching(/A strike of [\d.]+% also gives this premium/),
      }),
    );
  });

  test('is refused where the value jumps past the premium', () => {
    const market = marketOf({ ...sampleData(), fixings: { [CAP.index]: { '2026-01-13': 0.021 } } });
    const digital = { ...CAP, product: 'digital-cap', payout: 0.01, start: '2026-01-15', end: '6M', premium: 2e5 };
    expect(() => solved(digital, market)).toThrow(/jump/);
  });
});

describe('a lattice’s Greeks', () => {
  const lattice = (capStrike, count) => ({ ...CAP, capStrike, pricing: { model: 'binomial', vol: 0.3, steps: count } });
  const riskOf = (trade) => totalsOf(fullRisk(ready(trade).resolved, sample), sample);

  test('are the slopes of its value over a wide move, wherever the strike lies among the nodes', () => {
    const worth = (trade, shift) => {
      const data = sampleData();
      for (const quote of data.curves.flatMap(({ quotes }) => quotes)) quote.rate += shift * 1e-4;
      return pv(trade, marketOf(data));
    };
    for (const trade of [lattice(0.025, 4000), lattice(0.0251, 4001), lattice(0.03, 8000)]) {
      const [down, level, up] = [-15, 0, 15].map((shift) => worth(trade, shift));
      const { delta, gamma } = riskOf(trade);
      near(delta / ((up - down) / 30), 1, 0.01);
      near(gamma / ((up + down - 2 * level) / 225), 1, 0.05);
    }
  });

  test('hardly move with a basis point of strike or one step more', () => {
    const greeks = (trade) => {
      const { deltaPerBp, gammaPerBp } = detail(trade);
      const { delta, gamma } = riskOf(trade);
      return [deltaPerBp, gammaPerBp, delta, gamma];
    };
    fc.assert(
      fc.property(steps(0.02, 0.035, 1e-4), fc.integer({ min: 3, max: 300 }), (strike, count) => {
        const moved = greeks(lattice(strike + 1e-4, count + 1));
        greeks(lattice(strike, count)).forEach((greek, n) => near(moved[n] / greek, 1, 0.03));
      }),
      { numRuns: 8 },
    );
  });
});
