/** One currency's risk, laid out against the market's quotes for people to read. */
import { attempt, InputError } from '../basics/errors';
import type { VolModel } from '../checks/fields';
import { quoteLabel } from '../curves/instruments';
import type { CurveData } from '../curves/schema';
import { toIso, yearsBetween } from '../dates/day';
import type { IndexName } from '../indices/indices';
import type { ResolvedTrades } from '../instruments/instrument';
import type { Market } from '../market/market';
import { quoteCount } from '../market/moves';
import { range, sum } from '../math/arrays';
import { bookGamma } from './gamma';
import { bookRisk, type BookRisk } from './quote-risk';
import { addedRisk, type QuoteRisk } from './quote-sensitivities';
import { thetaOf } from './scenarios';

/** Vega is told per basis point of a normal vol, and per percentage point of a Black one. */
export const VEGA_SCALE: Record<VolModel, number> = { normal: 1, black: 100 };

export interface Risk extends QuoteRisk {
  value: number;
  gamma: number;
  theta: number;
  ownVega: BookRisk['ownVega'];
}

/** For deals of one currency. */
export function fullRisk(
  resolved: ResolvedTrades,
  market: Market,
  progress?: (share: number) => void,
): Risk & Pick<BookRisk, 'values'> {
  const risk = bookRisk(resolved, market, progress);
  const value = sum(risk.values.filter((worth) => typeof worth === 'number'));
  return {
    ...risk,
    value,
    gamma: bookGamma(resolved, market, risk.values),
    theta: thetaOf(resolved, market, risk.values),
  };
}

export const together = (a: Risk, b: Risk): Risk => ({
  ...addedRisk(a, b),
  value: a.value + b.value,
  gamma: a.gamma + b.gamma,
  theta: a.theta + b.theta,
  ownVega: { normal: a.ownVega.normal + b.ownVega.normal, black: a.ownVega.black + b.ownVega.black },
});

export interface Totals {
  value: number;
  delta: number;
  /** The largest delta to any one quote, without its sign. */
  bucket: number;
  gamma: number;
  theta: number;
  /** Quoted and typed vols together, in the units of `VEGA_SCALE`. */
  vega: Record<VolModel, number>;
}

export function totalsOf({ value, delta, vega, gamma, theta, ownVega }: Risk, { data }: Market): Totals {
  const vegaIn = (model: VolModel): number =>
    VEGA_SCALE[model] * (ownVega[model] + sum(vega.filter((_, part) => data.surfaces[part].model === model).flat(2)));
  const deltas = delta.flat();
  return {
    value,
    delta: sum(deltas),
    bucket: Math.max(0, ...deltas.map(Math.abs)),
    gamma,
    theta,
    vega: { normal: vegaIn('normal'), black: vegaIn('black') },
  };
}

export const quoteLabels = ({ quotes, discountFactors }: CurveData): string[] =>
  quotes?.map(quoteLabel) ?? Object.keys(discountFactors ?? {});

export interface CurveNode {
  part: number;
  row: number;
  index: IndexName;
  label: string;
  /** Its node. */
  date: string;
  years: number;
}

/** The quotes of the currency's curves, each curve by rising date. A curve that cannot be built has none. */
export function ladderOf(market: Market, currency: string): CurveNode[] {
  return market.data.curves.flatMap((curve, part) => {
    const built =
      market.indices.currencyOf(curve.index) === currency ? attempt(() => market.projection(curve.index)) : undefined;
    if (!built || built instanceof InputError) return [];
    const labels = quoteLabels(curve);
    return range(quoteCount(curve))
      .map((row): CurveNode => {
        const day = built.dayOf[row];
        return {
          part,
          row,
          index: curve.index,
          label: built.excluded.some((quote) => quote.row === row) ? `${labels[row]} (set aside)` : labels[row],
          date: toIso(day),
          years: yearsBetween(market.asOf, day),
        };
      })
      .sort((a, b) => a.years - b.years);
  });
}
