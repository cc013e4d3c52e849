// A seeded book like a dealer's, with its market: three currencies, mostly seasoned, with a few exotics and hedges.
import { isBusinessDay } from '../../core/dates/calendar';
import { fromIso, toIso } from '../../core/dates/day';
import { addTenor, tenorYears } from '../../core/dates/tenor';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { illustrativeMarket } from '../../core/market/illustrative';
import { range } from '../../core/math/arrays';
import { seeded } from '../../core/math/random';

const MIXED_AS_OF = '2026-03-17';

/** Each index's fixings lie around this rate, and so do its deals' strikes. */
const LEVELS = {
  'USD-SOFR': 0.0375,
  'USD-TERM-SOFR-1M': 0.0375,
  'USD-TERM-SOFR-3M': 0.0375,
  'EUR-ESTR': 0.02,
  'EUR-EURIBOR-3M': 0.0225,
  'EUR-EURIBOR-6M': 0.0225,
  'GBP-SONIA': 0.04,
};

export const SURFACE_KINDS = { step: {}, smooth: { stripping: 'smooth' }, sabr: { smile: 'sabr' } };

function fixingsUpTo(asOf) {
  const days = range(1200).map((n) => fromIso(asOf) - 1200 + n);
  const series = (index) =>
    days
      .filter((day) => isBusinessDay(BUILT_IN_INDICES.get(index).calendar, day))
      .map((day) => [toIso(day), Number((LEVELS[index] + 0.003 * (1 - Math.cos((day - 20_529) / 250))).toFixed(5))]);
  return Object.fromEntries(Object.keys(LEVELS).map((index) => [index, Object.fromEntries(series(index))]));
}

const TENORS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20].map((years) => `${years}Y`);

/** A broker's grid of 260 quotes, each up to half a basis point off a smooth shape. */
function brokerGrid(index, atTheMoney, random) {
  const strikes = range(20).map((n) => (Math.round(LEVELS[index] * 400) - 9 + n) / 400);
  const vol = (years, strike) => {
    const moneyness = strike - LEVELS[index] - 0.003 * Math.min(years / 10, 1);
    const level = atTheMoney * (1 - 0.35 * Math.exp(-years / 1.5) - 0.006 * years);
    return Math.hypot(level, (0.24 * moneyness) / years ** 0.25) + 0.03 * moneyness + 1e-4 * (random.uniform() - 0.5);
  };
  const vols = TENORS.map((tenor) => strikes.map((strike) => Number(vol(tenorYears(tenor), strike).toFixed(5))));
  return { index, kind: 'cap', model: 'normal', tenors: TENORS, strikes, vols };
}

export function mixedMarket(surface = 'step', asOf = MIXED_AS_OF) {
  const random = seeded(7);
  const curves = illustrativeMarket(asOf).curves.filter(({ index }) => index in LEVELS);
  return {
    asOf,
    curves: curves.map(({ index, quotes }) => ({ index, quotes })),
    surfaces: Object.entries({ 'USD-SOFR': 0.0095, 'EUR-EURIBOR-6M': 0.0075, 'GBP-SONIA': 0.009 }).map(
      ([index, vol]) => ({ ...brokerGrid(index, vol, random), ...SURFACE_KINDS[surface] }),
    ),
    fixings: fixingsUpTo(asOf),
  };
}

/** How many of each kind there are in every 200 deals. */
const USUAL = { sofrCap: 56, termSofrCap: 36, euriborOption: 30, soniaCap: 14, collar: 16, swap: 22, future: 6 };
const EXOTIC = { dailyFloor: 12, digital: 3, average: 2, hjm: 2, vasicek: 1 };

export const isUsual = ({ id }) => id.split('-')[0] in USUAL;

function termsMaker(random) {
  const among = (choices) => choices[Math.floor(random.uniform() * choices.length)];
  const between = (low, high) => low + Math.floor(random.uniform() * (high - low + 1));
  const today = fromIso(MIXED_AS_OF);

  /** Five in six have started, up to three years ago. */
  function schedule(index, terms, frequency = BUILT_IN_INDICES.get(index).frequency, amortising = 0.4) {
    const years = among(terms);
    const start = between(0, 5) ? today - between(7, Math.min(1090, 365 * years - 90)) : today + between(7, 200);
    const size = between(3, 100) * 1e6;
    const periods = Math.round(years / tenorYears(frequency));
    const balances = () => range(periods).map((n) => Math.round(size * (1 - n / periods / 4)));
    return {
      index,
      tradeDate: toIso(Math.min(start - 7, today - 1)),
      start: toIso(start),
      end: `${years}Y`,
      frequency,
      includeFirst: true,
      notional: random.uniform() < amortising ? balances() : size,
    };
  }
  const strike = (index, low, high) => (Math.round(LEVELS[index] * 400) + between(low, high)) / 400;
  const cap = (terms, low = -3, high = 8) => ({ product: 'cap', ...terms, capStrike: strike(terms.index, low, high) });
  const anyIndex = () =>
    among(['USD-SOFR', 'USD-SOFR', 'USD-TERM-SOFR-3M', 'EUR-EURIBOR-3M', 'EUR-EURIBOR-6M', 'GBP-SONIA']);
  const bullet = (terms) => schedule(anyIndex(), terms, undefined, 0);
  const OVERNIGHT_TERMS = [
    {},
    { lookback: 5 },
    { lookback: 2, observationShift: true },
    { lookback: 5, averaging: 'simple' },
  ];

  return {
    sofrCap: () => ({
      ...cap(schedule('USD-SOFR', [2, 3, 3, 4, 5, 7], between(0, 3) ? '1M' : '3M')),
      ...among(OVERNIGHT_TERMS),
      margin: between(15, 35) / 1000,
    }),
    termSofrCap: () => cap(schedule(`USD-TERM-SOFR-${between(0, 3) ? 1 : 3}M`, [2, 3, 3, 5])),
    euriborOption() {
      const terms = schedule(`EUR-EURIBOR-${among([3, 6])}M`, [3, 5, 5, 7, 10, 15]);
      return between(0, 4) ? cap(terms) : { product: 'floor', ...terms, floorStrike: strike(terms.index, -8, 0) };
    },
    soniaCap: () => ({ ...cap(schedule('GBP-SONIA', [3, 5, 7])), lookback: 5 }),
    collar() {
      const terms = cap(schedule(anyIndex(), [3, 5, 7]), 2, 8);
      return { ...terms, product: 'collar', floorStrike: strike(terms.index, -7, -1) };
    },
    swap() {
      const terms = schedule(anyIndex(), [2, 3, 5, 7, 10], undefined, 0.2);
      return { product: 'swap', ...terms, fixedRate: LEVELS[terms.index] + between(-500, 500) / 1e5 };
    },
    future() {
      const index = among(['USD-SOFR', 'USD-SOFR', 'EUR-EURIBOR-3M', 'GBP-SONIA']);
      const fifteenth = addTenor(fromIso('2026-06-15'), `${3 * between(1, 12)}M`);
      const wednesday = fifteenth + ((((fromIso('2026-06-17') - fifteenth) % 7) + 7) % 7);
      const dates = { tradeDate: toIso(today - 1), start: toIso(wednesday), end: '3M' };
      return { product: 'future', index, notional: between(1, 200) * 1e6, ...dates, fixedRate: strike(index, -2, 2) };
    },
    dailyFloor: () => ({
      product: 'floor',
      ...schedule(between(0, 2) ? 'USD-SOFR' : 'GBP-SONIA', [3, 5, 7], among(['1M', '3M'])),
      optionOn: 'each-day',
      lookback: 5,
      averaging: among(['compound', 'simple']),
      floorStrike: between(0, 6) / 200,
    }),
    digital: () => ({ ...cap(bullet([2, 3, 5]), 0, 6), product: 'digital-cap', payout: 0.01 }),
    average: () => ({ ...cap(bullet([2, 3, 5]), -1, 4), product: 'average-cap' }),
    hjm: () => ({ ...cap(bullet([3, 5, 7, 10]), -1, 4), pricing: { model: 'hjm' } }),
    vasicek: () => ({ ...cap(bullet([3, 5, 7, 10]), -1, 4), pricing: { model: 'vasicek' } }),
  };
}

/** Each deal's id starts with its kind. `kinds` gives other shares than a dealer's. */
export function mixedBook(count, kinds = { ...USUAL, ...EXOTIC }, seed = 1) {
  const random = seeded(seed);
  const make = termsMaker(random);
  const cycle = Object.entries(kinds).flatMap(([kind, share]) => range(share).map(() => kind));
  return range(count).map((n) => {
    // The stride is prime, so each kind has its exact share of every cycle, spread through it.
    const kind = cycle[(n * 211) % cycle.length];
    const counterparty = `Client ${1 + Math.floor(300 * random.uniform())}`;
    return { id: `${kind}-${n + 1}`, counterparty, side: random.uniform() < 0.6 ? 'sell' : 'buy', ...make[kind]() };
  });
}
