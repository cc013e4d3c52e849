import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromIso, toIso } from '../../core/dates/day';
import { daysOf } from '../../core/indices/period';
import { sum } from '../../core/math/arrays';
import { missingFixings } from '../../core/pricing/missing-fixings';
import { solveStrike } from '../../core/pricing/solve-strike';
import { explainPnlByDeal } from '../../core/risk/explain';
import { expectRiskAsBumped } from '../support/bumping';
import {
  AS_OF,
  asFloor,
  atm,
  CAP,
  detail,
  marketOf,
  near,
  notes,
  pv,
  ready,
  sample,
  sampleData,
  steadyFixings,
  steps,
} from '../support/pricing';

const NORMAL = { model: 'normal', vol: 0.01 };
const MODELS = [
  undefined,
  NORMAL,
  { model: 'black', vol: 0.3, shift: 0.01 },
  { model: 'binomial', vol: 0.3, steps: 200 },
  { model: 'hjm', vol: 0.01, meanReversion: 0.05 },
  { model: 'vasicek', alpha: 0.004, beta: 0.1, sigma: 0.01 },
];
const FORWARD = { ...CAP, start: '2026-06-15', end: '2Y', capStrike: 0.0233 };
const LATER = { ...FORWARD, index: 'EUR-EURIBOR-3M', paymentFrequency: '1Y' };
const ARREARS = { ...FORWARD, fixingAt: 'end' };
const STUB = { ...FORWARD, start: '2026-07-31', end: '2028-06-15', stubRate: 'interpolated' };
const DAILY = { ...FORWARD, index: 'GBP-SONIA', end: '1Y', capStrike: 0.0371, optionOn: 'each-day' };
const asSwap = ({ capStrike, ...terms }) => ({ ...terms, product: 'swap', fixedRate: capStrike });

const withFixings = (fixings, asOf = AS_OF) => marketOf({ ...sampleData(asOf), fixings });
/** One currency's curves, with a small surface, so that each quote can be moved in turn. */
function smallMarket({ index }, fixings = {}) {
  const curves = sampleData().curves.filter((curve) => curve.index.startsWith(index.slice(0, 3)));
  const short = curves.map((curve) => ({
    ...curve,
    quotes: curve.quotes.filter(({ tenor }) => /^(3M|6M|[123]Y)$/.test(tenor)),
  }));
  const vols = [
    [0.007, 0.008],
    [0.008, 0.009],
  ];
  const surface = { index, kind: 'cap', model: 'normal', tenors: ['1Y', '3Y'], strikes: [0.02, 0.04], vols };
  return marketOf({ asOf: AS_OF, curves: short, surfaces: [surface], fixings });
}
function flows(trade, market) {
  const { deal } = ready(trade, market);
  return deal.cashFlows(market);
}

describe('paid less often', () => {
  test('at a typed vol each caplet is the plain one, discounted from the last of its group', () => {
    const typed = { ...LATER, pricing: { model: 'normal', vol: 0.009 } };
    const plain = detail({ ...typed, paymentFrequency: undefined }).caplets;
    const paidWith = (n) => plain[n < 4 ? 3 : 7];
    near(pv(typed), sum(plain.map((caplet, n) => (caplet.pv * paidWith(n).discount) / caplet.discount)), 1e-6);
    expect(flows(LATER, sample).map(({ date }) => toIso(date))).toEqual(plain.map((_, n) => paidWith(n).payDate));
  });

  test('an odd group goes where the stub does', () => {
    const paid = (stub) => new Set(detail({ ...LATER, end: '15M', stub }).caplets.map(({ payDate }) => payDate));
    expect([...paid(undefined)]).toEqual(['2026-09-15', '2027-09-15']);
    expect([...paid('short-last')]).toEqual(['2027-06-15', '2027-09-15']);
  });
});

describe('in arrears', () => {
  test.each(MODELS)('a caplet is the next period’s, paid at reset: %j', (pricing) => {
    const unit = (trade) => detail({ ...trade, pricing }).caplets.map((caplet) => caplet.pv / caplet.accrual);
    const next = unit({ ...FORWARD, start: '2026-12-15', payment: 'atReset' });
    unit(ARREARS).forEach((value, n) => near(value, next[n], 1e-6));
  });

  test('a swap with an annual fixed leg is worth nothing at its par rate', () => {
    const swap = { ...asSwap(ARREARS), fixedFrequency: '1Y', fixedDayCount: '30/360' };
    near(pv({ ...swap, fixedRate: atm(swap) }), 0, 1e-3);
  });
});

describe('an interpolated stub', () => {
  const first = (trade) => detail(trade).caplets[0].forward;

  test('lies between the two tenors by days, and regular periods are left alone', () => {
    const [three, six] = ['3M', '6M'].map((tenor) =>
      first({ ...STUB, stubRate: 'index', index: `EUR-EURIBOR-${tenor}`, frequency: '6M' }),
    );
    // From 31 July, three months is 91 days, the period 137 and six months 182.
    near(first(STUB), three + ((six - three) * (137 - 91)) / (182 - 91), 1e-15);
    expect(detail(STUB).caplets.slice(1)).toEqual(detail({ ...STUB, stubRate: 'index' }).caplets.slice(1));
    expect(notes(STUB)).toMatch(/interpolated between EUR-EURIBOR-3M and EUR-EURIBOR-6M/);
  });

  test('changes nothing in a whole number of periods, wherever holidays move them', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 10, max: 800 }),
        fc.constantFrom('none', 'following', undefined),
        (wait, adjust) => {
          const trade = { ...FORWARD, start: toIso(fromIso(AS_OF) + wait), end: '18M', adjust };
          expect(pv({ ...trade, stubRate: 'interpolated' })).toBe(pv(trade));
        },
      ),
      { seed: 1, numRuns: 60 },
    );
  });

  test('periods between third Wednesdays are not odd', () => {
    const trade = { ...FORWARD, index: 'EUR-EURIBOR-3M', start: '2026-06-17', end: '2027-09-15', rollDay: 'imm' };
    expect(pv({ ...trade, stubRate: 'interpolated' })).toBe(pv(trade));
  });

  test('needs both fixings, and settles on them', () => {
    const seasoned = { ...STUB, start: '2026-01-30', capStrike: 0.01 };
    const six = { 'EUR-EURIBOR-6M': { '2026-01-28': 0.03 } };
    expect(missingFixings(ready(seasoned).resolved, withFixings(six))).toEqual([
      { index: 'EUR-EURIBOR-3M', date: '2026-01-28', unpaid: true },
    ]);
    const [flow] = flows(seasoned, withFixings({ ...six, 'EUR-EURIBOR-3M': { '2026-01-28': 0.02 } }));
    near(flow.amount, (1e8 * (0.01 + (0.01 * (136 - 90)) / (182 - 90)) * 136) / 360, 0.005);
  });
});

describe('an option on each day', () => {
  const anyRate = fc.constantFrom(
    {},
    { averaging: 'simple' },
    { lookback: 5 },
    { lookback: 2, observationShift: true },
    { lockout: 3 },
  );

  test('a floor on each day is worth more than one on the period, under every model', () => {
    fc.assert(
      fc.property(anyRate, steps(0.02, 0.05, 1e-3), fc.constantFrom(...MODELS), (rate, capStrike, pricing) => {
        const floor = asFloor({ ...DAILY, ...rate, capStrike, pricing });
        expect(pv(floor)).toBeGreaterThan(pv({ ...floor, optionOn: 'period' }));
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  test.each(MODELS)('averaged, the cap less the floor is the period’s: %j', (pricing) => {
    const parity = (cap) => pv(cap) - pv(asFloor(cap));
    const cap = { ...DAILY, averaging: 'simple', lookback: 5, pricing };
    near(parity(cap), parity({ ...cap, optionOn: 'period' }), 1e-3);
  });

  test.each([1, -1])('compounded, it agrees with a simulation of the bank account: ω = %i', (omega) => {
    const cap = { ...DAILY, end: '3M', pricing: NORMAL };
    const trade = omega > 0 ? cap : asFloor(cap);
    const [first] = ready(trade).deal.unpaidPeriods(sample);
    const days = daysOf(first);
    const forwards = first.days().map(({ rate }) => rate);
    const time = (day) => (day - fromIso(AS_OF)) / 365;
    const end = time(days[0].pay);
    let seed = 7;
    const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
    const paths = 60_000;
    let total = 0;
    for (let path = 0; path < paths; path++) {
      let [shock, before, free, bounded] = [0, 0, 1, 1];
      days.forEach(({ start, accrual }, n) => {
        const t = time(start);
        shock += NORMAL.vol * Math.sqrt(-2 * (t - before) * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
        before = t;
        // Ho-Lee's drift, in the measure of the payment date.
        const rate = forwards[n] + shock - NORMAL.vol ** 2 * t * (end - t);
        free *= 1 + accrual * rate;
        bounded *= 1 + accrual * (omega > 0 ? Math.min(rate, cap.capStrike) : Math.max(rate, cap.capStrike));
      });
      total += omega * (free - bounded);
    }
    near(pv(trade) / ((1e8 * first.discount * total) / paths), 1, 0.02);
  });

  const swinging = { 'GBP-SONIA': steadyFixings('2025-09-01', AS_OF, (n) => (n % 2 ? 0.05 : 0.03)) };
  const seasoned = { ...asFloor(DAILY), start: '2025-11-03', floorStrike: 0.0391, lookback: 5, lockout: 2 };

  test.each(['compound', 'simple'])(
    'settles as the interest on floored fixings less that on the real ones: %s',
    (averaging) => {
      const floored = { 'GBP-SONIA': steadyFixings('2025-09-01', AS_OF, (n) => (n % 2 ? 0.05 : 0.0391)) };
      const [paid] = flows({ ...seasoned, averaging }, withFixings(swinging));
      const [bounded] = flows({ ...seasoned, averaging }, withFixings(floored));
      expect([paid.state, bounded.amount]).toEqual(['paid', 0]);
      near(paid.amount, (1e8 * (bounded.rate - paid.rate) * 92) / 365, 0.006);
    },
  );

  test('with no vol, it is worth its projected payments', () => {
    const market = withFixings(swinging);
    const { caplets, timeValue } = detail({ ...seasoned, pricing: { ...NORMAL, vol: 0 } }, market);
    flows(seasoned, market)
      .slice(1)
      .forEach(({ amount }, n) => near(caplets[n].pv, amount * caplets[n].discount, 0.006));
    expect([caplets.length, timeValue]).toEqual([3, 0]);
  });

  test('a seasoned one’s risk is that of a rebuild', () =>
    expectRiskAsBumped(seasoned, smallMarket(seasoned, swinging)));
});

describe.each([
  ['paid less often', LATER],
  ['in arrears', ARREARS],
  ['an interpolated stub', STUB],
  ['each day', DAILY],
])('%s', (_, cap) => {
  test('risk is that of a rebuild', () => expectRiskAsBumped(cap, smallMarket(cap), 2e-3));

  test('solvers return what was put in', () => {
    const premium = pv({ ...cap, pricing: NORMAL });
    const { deal, market } = ready({ ...cap, pricing: NORMAL, premium });
    near(deal.impliedVol(market, premium, NORMAL), NORMAL.vol, 1e-10);
    near(solveStrike(deal, market, 'capStrike'), cap.capStrike, 1e-10);
    const atTheMoney = { ...cap, capStrike: atm(cap) };
    near(pv(atTheMoney), pv(asFloor(atTheMoney)), 1e-3);
  });

  test('a day’s change in value is explained', () => {
    const later = marketOf(sampleData('2026-03-18'));
    const [{ total, remainder }] = explainPnlByDeal(ready(cap).resolved, sample, later, () => undefined);
    near(total, pv(cap, later) - pv(cap), 1e-6);
    near(remainder, 0, 5);
  });
});

test.each([
  [{ ...LATER, paymentFrequency: '4M' }, /paymentFrequency: must be a whole number of 3M/],
  [{ ...LATER, fixingAt: 'end' }, /paymentFrequency: .* in arrears/],
  [{ ...LATER, payment: 'atReset' }, /paymentFrequency: .* at reset/],
  [{ ...asSwap(LATER), fixedFrequency: '6M' }, /fixedFrequency/],
  [{ ...LATER, product: 'average-cap' }, /paymentFrequency: .* pays once/],
  [{ ...ARREARS, payment: 'atReset' }, /payment: .* in arrears/],
  [{ ...ARREARS, index: 'USD-SOFR' }, /fixingAt: .* term rate only/],
  [{ ...STUB, start: '2026-06-05' }, /stubRate: the 10-day period .* no tenor shorter/],
  [{ ...DAILY, index: 'EUR-EURIBOR-6M' }, /optionOn: .* overnight/],
  [{ ...DAILY, product: 'digital-cap', payout: 0.01 }, /optionOn: .* range accrual/],
  [asSwap(DAILY), /optionOn: a swap has no option/],
])('what cannot be priced is refused by name: %#', (trade, message) => expect(() => pv(trade)).toThrow(message));
