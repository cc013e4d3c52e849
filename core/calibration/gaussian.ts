/** The parameters of `hjm` and `vasicek`: those that are given stand, and the rest are fitted to the market by least squares. */
import { yearsBetween, type Day } from '../dates/day';
import type { IndexName } from '../market/indices';
import type { Market } from '../market/market';
import { leastSquares } from '../math/fit';
import { curveFactor, exponentialFactor, type Factor } from '../models/factor';
import { vasicekCurve, type Vasicek } from '../models/vasicek';
import type { Pricing } from '../trades/schema';
import { endOf, targetsUpTo, volMisses, type Target } from './targets';

export interface Fitted<T> {
  model: T;
  /** The root-mean-square miss, in units of rate; null if nothing was fitted. */
  error: number | null;
}

/** A parameter's first guess, its bounds, and a size that brings it near one. */
type Search = Record<'start' | 'low' | 'high' | 'scale', number>;

function fitMissing<K extends string>(
  given: Partial<Record<NoInfer<K>, number | undefined>>,
  searches: Record<K, Search>,
  missesAt: (trial: Record<K, number>) => number[],
  near: Partial<Record<NoInfer<K>, number>> | undefined,
): Fitted<Record<K, number>> {
  const free = (Object.keys(searches) as K[]).filter((name) => given[name] === undefined);
  const filled = (values: number[]): Record<K, number> =>
    ({ ...given, ...Object.fromEntries(free.map((name, n) => [name, values[n] * searches[name].scale])) }) as Record<
      K,
      number
    >;
  const [start, low, high] = (['start', 'low', 'high'] as const).map((part) =>
    free.map((name) => ((part === 'start' ? near?.[name] : undefined) ?? searches[name][part]) / searches[name].scale),
  );
  const { parameters, error } = leastSquares(
    (values) => missesAt(filled(values)).map((miss) => miss * 1e3),
    start,
    low,
    high,
    near !== undefined,
  );
  return { model: filled(parameters), error: error / 1e3 };
}

const volSearch = (targets: Target[]): Search => ({
  start: targets[targets.length >> 1].vol,
  low: 1e-5,
  high: 0.1,
  scale: 0.01,
});

export function factorOf(
  { vol, meanReversion, volCurve }: Omit<Extract<Pricing, { model: 'hjm' }>, 'model'>,
  market: Market,
  index: IndexName,
  end: Day,
): Fitted<Factor> {
  if (volCurve) return { model: curveFactor(volCurve, vol), error: null };
  if (vol !== undefined) return { model: exponentialFactor(vol, meanReversion ?? 0), error: null };
  const targets = targetsUpTo(market, index, end);
  return market.derived(`hjm ${index} ${targets.length} ${meanReversion}`, () => {
    const searches = { vol: volSearch(targets), meanReversion: { start: 0, low: -0.4, high: 2, scale: 0.1 } };
    const { model, error } = fitMissing(
      targets.length > 1 ? { meanReversion } : { meanReversion: meanReversion ?? 0 },
      searches,
      (trial) => volMisses(exponentialFactor(trial.vol, trial.meanReversion), targets, market.asOf),
      market.nudgedFrom && factorOf({ meanReversion }, market.nudgedFrom, index, end).model,
    );
    return { model: exponentialFactor(model.vol, model.meanReversion), error };
  });
}

/** The market's continuously compounded zero rate to the end of each target, and the model's. */
export function zeroRates(
  model: Vasicek,
  targets: Target[],
  market: Market,
  index: IndexName,
): { market: number; model: number }[] {
  return targets.map(endOf).map((end) => {
    const [quoted, fitted] = [market.projection(index).curve, vasicekCurve(model, market.asOf)].map(
      (curve) => -curve.logDiscount(end) / yearsBetween(market.asOf, end),
    );
    return { market: quoted, model: fitted };
  });
}

export function vasicekOf(
  { alpha, beta, sigma, rate: given }: Omit<Extract<Pricing, { model: 'vasicek' }>, 'model'>,
  market: Market,
  index: IndexName,
  end: Day,
): Fitted<Vasicek> {
  const rate = given ?? (-market.projection(index).curve.logDiscount(market.asOf + 30) * 365) / 30;
  if (alpha !== undefined && beta !== undefined && sigma !== undefined)
    return { model: { alpha, beta, sigma, rate }, error: null };
  const targets = targetsUpTo(market, index, end);
  return market.derived(`vasicek ${index} ${targets.length} ${alpha} ${beta} ${sigma} ${rate}`, () => {
    const searches = {
      alpha: { start: (beta ?? 0.05) * rate, low: -0.5, high: 0.5, scale: 0.005 },
      beta: { start: 0.05, low: 0, high: 5, scale: 0.1 },
      sigma: volSearch(targets),
    };
    const { model, error } = fitMissing(
      { alpha, beta, sigma },
      searches,
      (trial) => [
        ...volMisses(exponentialFactor(trial.sigma, trial.beta), targets, market.asOf),
        ...zeroRates({ ...trial, rate }, targets, market, index).map((zero) => zero.model - zero.market),
      ],
      market.nudgedFrom && vasicekOf({ alpha, beta, sigma, rate: given }, market.nudgedFrom, index, end).model,
    );
    return { model: { ...model, rate }, error };
  });
}
