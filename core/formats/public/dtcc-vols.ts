/** The vols that reported caps and floors imply, and one indicative level from them. */
import { attempt, InputError } from '../../basics/errors';
import { counted } from '../../basics/text';
import { discountFactor } from '../../curves/curve';
import { fromIso, toIso, yearsBetween } from '../../dates/day';
import { resolveTrade } from '../../instruments/book';
import { buildCurves, buildMarket, type Market } from '../../market/market';
import { groupBy, range } from '../../math/arrays';
import { median, quantile } from '../../math/statistics';
import type { Trade } from '../../trades/schema';
import type { SurfaceData } from '../../vols/schema';
import { curveOn } from './dtcc-curves';
import { activeOptions, activeSwaps, DTCC, type PublicDay, type PublicOption, type PublicSwap } from './reports';

export interface ValuedOption extends PublicOption {
  /** From the trade's date to its end. */
  years: number;
  /** The at-the-money strike on the day. */
  forward: number;
  /** Flat and normal. Null where no vol gives the premium, or the trade is too deep in the money to tell. */
  vol: number | null;
}

const SOFR = 'USD-SOFR';
/** Ten business days. */
const POOLED_DAYS = 14;
const NEAR_THE_MONEY = 0.01;
const MIN_YEARS = 0.9;
const MIN_TRADES = 5;
/** A premium outside these vols is of some other trade than the one described. */
const MIN_VOL = 0.001;
const MAX_VOL = 0.03;
const LEVEL_TENORS = ['1Y', '2Y', '3Y', '5Y'];
const FIXINGS_DAYS = 80;

/** The day's own curve. A backdated trade's few past fixings are taken to be its first month's rate. */
function marketOn(swaps: readonly PublicSwap[], asOf: string, options: PublicOption[]): Market {
  const data = { asOf, curves: [curveOn(swaps, SOFR, asOf)], surfaces: [], fixings: {} };
  const today = fromIso(asOf);
  const rate = (1 / discountFactor(buildCurves(data).projection(SOFR).curve, today + 30) - 1) * 12;
  const past = Object.fromEntries(range(FIXINGS_DAYS).map((n) => [toIso(today - n - 1), rate]));
  const indices = [SOFR, ...options.map(({ index }) => index)];
  return buildMarket({ ...data, fixings: Object.fromEntries(indices.map((index) => [index, past])) });
}

function valued(option: PublicOption, market: Market): ValuedOption {
  const { product, index, start, end, frequency, notional, strike, premium, traded } = option;
  const trade: Trade = {
    ...{ product, index, start, end, frequency, notional },
    ...(product === 'cap' ? { capStrike: strike } : { floorStrike: strike }),
    pricing: { model: 'normal', vol: 0.01 },
  };
  const deal = resolveTrade(trade, market);
  const forward = deal.atmStrike(market);
  if (forward === null) throw new InputError('the trade has no period left');
  const vol = attempt(() => deal.impliedVol(market, premium, { model: 'normal' }));
  // Deep in the money, the rounding of the notional outweighs the time value.
  const deep = (product === 'cap' ? forward - strike : strike - forward) > NEAR_THE_MONEY;
  const telling = typeof vol === 'number' && !deep && vol > MIN_VOL && vol < MAX_VOL;
  return { ...option, years: yearsBetween(fromIso(traded), fromIso(end)), forward, vol: telling ? vol : null };
}

/** Every active cap and floor whose own day gives a SOFR curve, valued on that curve. */
export function valuedOptions(days: readonly PublicDay[]): ValuedOption[] {
  const swaps = activeSwaps(days);
  const reported = activeOptions(days).filter(({ traded }) => days.some(({ date }) => date === traded));
  return [...groupBy(reported, ({ traded }) => traded)].flatMap(([date, options]) => {
    const market = attempt(() => marketOn(swaps, date, options));
    if (market instanceof InputError) return [];
    return options
      .map((option) => attempt(() => valued(option, market)))
      .filter((option): option is ValuedOption => !(option instanceof InputError));
  });
}

/** One normal vol for every USD tenor and strike, with its evidence in `source`. Throws where trades are too few. */
export function indicativeSurface(days: readonly PublicDay[]): SurfaceData {
  const latest = Math.max(...days.map(({ date }) => fromIso(date)));
  const pool = valuedOptions(days.filter(({ date }) => fromIso(date) > latest - POOLED_DAYS)).filter(
    ({ vol, years, strike, forward }) =>
      vol !== null && years >= MIN_YEARS && Math.abs(strike - forward) <= NEAR_THE_MONEY,
  );
  if (pool.length < MIN_TRADES)
    throw new InputError(
      `a vol level needs ${MIN_TRADES} caps or floors struck near the money, and the last ten days’ reports give ${counted(pool.length, 'such trade')}`,
    );
  const vols = pool.map(({ vol }) => Number(vol?.toFixed(5))).sort((a, b) => a - b);
  const dates = pool.map(({ traded }) => traded).sort();
  const level = Number(median(vols).toFixed(5));
  return {
    index: SOFR,
    kind: 'cap',
    model: 'normal',
    tenors: LEVEL_TENORS,
    strikes: [],
    vols: [],
    atm: LEVEL_TENORS.map(() => level),
    source: {
      ...DTCC,
      date: dates[dates.length - 1],
      trades: pool.length,
      indicative: { from: dates[0], level, low: quantile(vols, 0.25), high: quantile(vols, 0.75) },
    },
  };
}
