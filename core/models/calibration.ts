/** The parameters of `hjm` and `vasicek`: those that are given stand, and the rest are fitted to the market by least squares. */
import { basisPoints } from '../basics/text';
import { warning } from '../basics/warnings';
import { yearsBetween, type Day } from '../dates/day';
import { curveFactor, exponentialFactor, type Factor } from '../formulas/gaussian-factor';
import type { IndexName } from '../indices/indices';
import type { Market } from '../market/market';
import { range, sum } from '../math/arrays';
import { leastSquares } from '../math/least-squares';
import { leastSquaresAdjoint } from '../math/least-squares-adjoint';
import type { MarketSensitivities } from '../vols/vol-sensitivities';
import { endOf, shareOfLast, targetsOf, targetsUpTo, volMisses, type Target } from './calibration-targets';
import type { DealModel, MarketParameters, ParameterAdjoint, ParameterSource } from './model';
import { volMissesAdjoint } from './targets-adjoint';
import { integratedRate, vasicekCurve, type Vasicek } from './vasicek';

interface HjmTerms {
  vol?: number;
  meanReversion?: number;
  volCurve?: Record<string, number>;
}

export interface Fitted<T> {
  model: T;
  /** The root-mean-square miss, in units of rate; null if nothing was fitted. */
  error: number | null;
  parameters: MarketParameters;
}

/** A model whose parameters were fitted says so, and its risk passes back through the fit. */
export const markedAsFitted = (model: DealModel, { error, parameters }: Fitted<unknown>, words: string): DealModel =>
  error === null
    ? { ...model, parameters }
    : {
        ...model,
        parameters,
        calibrated: true,
        warnings: [
          warning('model-note', `${words}, with a root-mean-square miss of ${basisPoints(error, 2)}. It has no smile.`),
        ],
      };

/** A parameter's first guess, its bounds, and a size that brings it near one. */
type Search = Record<'start' | 'low' | 'high' | 'scale', number>;

interface Fit<K extends string> {
  model: Record<K, number>;
  error: number;
  sources: ParameterSource[];
}

/** Parameters near the fitted ones, with a sensitivity to each miss there. */
interface Trial<K extends string> {
  trial: Record<K, number>;
  inMisses: number[];
}

/** What a fit makes small, forwards and backwards. */
interface Misses<K extends string> {
  at: (trial: Record<K, number>) => number[];
  passBack: (trials: Trial<K>[], into: MarketSensitivities) => void;
}

/** Brings the misses near one. */
const MISS_SCALE = 1e3;

/** For a deal that ends between two quoted caps, the fits up to each are blended, so that its value does not jump with its end. */
function fitUpTo<K extends string>(
  market: Market,
  index: IndexName,
  end: Day,
  fitTo: (count: number) => Fit<K>,
): Fit<K> {
  const targets = targetsUpTo(market, index, end);
  const share = shareOfLast(targets, end);
  const longer = fitTo(targets.length);
  if (share === 1) return longer;
  const shorter = fitTo(targets.length - 1);
  const blend = (low: number, high: number): number => low + share * (high - low);
  const model = { ...longer.model };
  for (const name of Object.keys(model) as K[]) model[name] = blend(shorter.model[name], longer.model[name]);
  const sharedOut = ({ sources }: Fit<K>, part: number): ParameterSource[] =>
    sources.map((source) => ({ ...source, share: part }));
  return {
    model,
    error: blend(shorter.error, longer.error),
    sources: [...sharedOut(shorter, 1 - share), ...sharedOut(longer, share)],
  };
}

function fitMissing<K extends string>(
  given: Partial<Record<NoInfer<K>, number | undefined>>,
  searches: Record<K, Search>,
  misses: Misses<NoInfer<K>>,
  near: Partial<Record<NoInfer<K>, number>> | undefined,
): Fit<K> {
  const free = (Object.keys(searches) as K[]).filter((name) => given[name] === undefined);
  const filled = (values: number[]): Record<K, number> =>
    ({ ...given, ...Object.fromEntries(free.map((name, n) => [name, values[n] * searches[name].scale])) }) as Record<
      K,
      number
    >;
  const scaled = (part: (name: K) => number): number[] => free.map((name) => part(name) / searches[name].scale);
  const missesAt = (values: number[]): number[] => misses.at(filled(values)).map((miss) => miss * MISS_SCALE);
  const lowest = scaled((name) => searches[name].low);
  const highest = scaled((name) => searches[name].high);
  const start = scaled((name) => near?.[name] ?? searches[name].start);
  const { parameters, error } = leastSquares(missesAt, start, lowest, highest, near !== undefined);
  const inside = range(free.length).filter((k) => parameters[k] > lowest[k] && parameters[k] < highest[k]);
  const passBack: ParameterAdjoint = (inParameters, into) => {
    const inScaled = free.map((name) => inParameters[name] * searches[name].scale);
    const trials = leastSquaresAdjoint(missesAt, parameters, inside, inScaled).map((point) => ({
      trial: filled(point.parameters),
      inMisses: point.inMisses.map((sensitivity) => sensitivity * MISS_SCALE),
    }));
    misses.passBack(trials, into);
  };
  return {
    model: filled(parameters),
    error: error / MISS_SCALE,
    sources: [{ share: 1, moving: inside.map((k) => free[k]), passBack }],
  };
}

/** The misses in the targets' vols, under the factor that a trial's parameters give. */
const capMisses = <K extends string>(
  factorAt: (trial: Record<K, number>) => Factor,
  targets: Target[],
  market: Market,
  index: IndexName,
): Misses<K> => ({
  at: (trial) => volMisses(factorAt(trial), targets, market.asOf),
  passBack: (trials, into) =>
    volMissesAdjoint(
      trials.map(({ trial, inMisses }) => ({ factor: factorAt(trial), inMisses })),
      targets,
      market.surfaceFor(index),
      into,
    ),
});

const volSearch = (targets: Target[]): Search => ({
  start: targets[targets.length >> 1].vol,
  low: 1e-5,
  high: 0.1,
  scale: 0.01,
});

/** Fitted to the first `count` targets. */
function hullWhiteFit(
  meanReversion: number | undefined,
  market: Market,
  index: IndexName,
  count: number,
): Fit<'vol' | 'meanReversion'> {
  return market.derived(`hjm ${index} ${count} ${meanReversion}`, () => {
    const targets = targetsOf(market, index).slice(0, count);
    return fitMissing(
      targets.length > 1 ? { meanReversion } : { meanReversion: meanReversion ?? 0 },
      { vol: volSearch(targets), meanReversion: { start: 0, low: -0.4, high: 2, scale: 0.1 } },
      capMisses<'vol' | 'meanReversion'>(
        (trial) => exponentialFactor(trial.vol, trial.meanReversion),
        targets,
        market,
        index,
      ),
      market.bumpedFrom && hullWhiteFit(meanReversion, market.bumpedFrom, index, count).model,
    );
  });
}

export function factorOf(
  { vol, meanReversion, volCurve }: HjmTerms,
  market: Market,
  index: IndexName,
  end: Day,
): Fitted<Factor> {
  const typed = { error: null, parameters: { values: {}, sources: [] } };
  if (volCurve) return { model: curveFactor(volCurve, vol), ...typed };
  if (vol !== undefined) return { model: exponentialFactor(vol, meanReversion ?? 0), ...typed };
  const { model, error, sources } = fitUpTo(market, index, end, (count) =>
    hullWhiteFit(meanReversion, market, index, count),
  );
  return { model: exponentialFactor(model.vol, model.meanReversion), error, parameters: { values: model, sources } };
}

/** The market's continuously compounded zero rate to the end of each target, and the model's. */
export function zeroRates(
  model: Vasicek,
  targets: Target[],
  market: Market,
  index: IndexName,
): { market: number; model: number }[] {
  const quoted = market.projection(index).curve;
  const fitted = vasicekCurve(model, market.asOf);
  return targets.map(endOf).map((end) => {
    const years = yearsBetween(market.asOf, end);
    return { market: -quoted.logDiscount(end) / years, model: -fitted.logDiscount(end) / years };
  });
}

type VasicekTerms = Partial<Vasicek>;

const SHORT_DAYS = 30;

const shortRate = ({ rate }: VasicekTerms, market: Market, index: IndexName): number =>
  rate ?? (-market.projection(index).curve.logDiscount(market.asOf + SHORT_DAYS) * 365) / SHORT_DAYS;

/** Passes on a sensitivity to the market's zero rate to `end`. */
function addZeroRate(index: IndexName, end: Day, sensitivity: number, into: MarketSensitivities): void {
  const built = into.market.projection(index);
  built.curve.addSensitivity(end, -sensitivity / yearsBetween(into.market.asOf, end), into.ofCurve(built));
}

/** The misses in the targets' vols, and then in the zero rates to their ends. */
function vasicekMisses(
  given: VasicekTerms,
  targets: Target[],
  market: Market,
  index: IndexName,
): Misses<'alpha' | 'beta' | 'sigma'> {
  const rate = shortRate(given, market, index);
  const caps = capMisses<'beta' | 'sigma'>(({ sigma, beta }) => exponentialFactor(sigma, beta), targets, market, index);
  return {
    at: (trial) => [
      ...caps.at(trial),
      ...zeroRates({ ...trial, rate }, targets, market, index).map((zero) => zero.model - zero.market),
    ],
    passBack(trials, into) {
      caps.passBack(trials, into);
      targets.map(endOf).forEach((end, n) => {
        const years = yearsBetween(market.asOf, end);
        const weights = trials.map(({ inMisses }) => inMisses[targets.length + n]);
        addZeroRate(index, end, -sum(weights), into);
        if (given.rate !== undefined) return;
        const slopes = trials.map(({ trial }, k) => (weights[k] * integratedRate({ ...trial, rate }, years).b) / years);
        addZeroRate(index, market.asOf + SHORT_DAYS, sum(slopes), into);
      });
    },
  };
}

function vasicekFit(given: VasicekTerms, market: Market, index: IndexName, count: number): Fit<keyof Vasicek> {
  const { alpha, beta, sigma } = given;
  const rate = shortRate(given, market, index);
  return market.derived(`vasicek ${index} ${count} ${alpha} ${beta} ${sigma} ${given.rate}`, () => {
    const targets = targetsOf(market, index).slice(0, count);
    const searches = {
      alpha: { start: (beta ?? 0.05) * rate, low: -0.5, high: 0.5, scale: 0.005 },
      beta: { start: 0.05, low: 0, high: 5, scale: 0.1 },
      sigma: volSearch(targets),
    };
    const fit = fitMissing(
      { alpha, beta, sigma },
      searches,
      vasicekMisses(given, targets, market, index),
      market.bumpedFrom && vasicekFit(given, market.bumpedFrom, index, count).model,
    );
    return { ...fit, model: { ...fit.model, rate } };
  });
}

export function vasicekOf(given: VasicekTerms, market: Market, index: IndexName, end: Day): Fitted<Vasicek> {
  const { alpha, beta, sigma } = given;
  const { model, error, sources } =
    alpha !== undefined && beta !== undefined && sigma !== undefined
      ? { model: { alpha, beta, sigma, rate: shortRate(given, market, index) }, error: null, sources: [] }
      : fitUpTo(market, index, end, (count) => vasicekFit(given, market, index, count));
  const fromCurve: ParameterSource = {
    share: 1,
    moving: given.rate === undefined ? ['rate'] : [],
    passBack: ({ rate }, into) => addZeroRate(index, market.asOf + SHORT_DAYS, rate, into),
  };
  return { model, error, parameters: { values: model, sources: [...sources, fromCurve] } };
}
