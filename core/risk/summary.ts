/** One currency's risk, and its totals. */
import type { VolModel } from '../checks/fields';
import type { ResolvedTrades } from '../instruments/instrument';
import type { Market } from '../market/market';
import { sum } from '../math/arrays';
import { bookGamma } from './gamma';
import { VEGA_SCALE } from './ladder';
import { bookRisk, type BookRisk } from './quote-risk';
import { addedRisk, deltasOf, riskIn, type QuoteRisk } from './quote-sensitivities';
import { thetaOf } from './scenarios';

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
  const value = sum(risk.values.filter((each) => typeof each === 'number'));
  return {
    ...risk,
    value,
    gamma: bookGamma(resolved, market, risk.values),
    theta: thetaOf(resolved, market, risk.values),
  };
}

export const sumOfRisks = (a: Risk, b: Risk): Risk => ({
  ...addedRisk(a, b),
  value: a.value + b.value,
  gamma: a.gamma + b.gamma,
  theta: a.theta + b.theta,
  ownVega: { normal: a.ownVega.normal + b.ownVega.normal, black: a.ownVega.black + b.ownVega.black },
});

export interface RiskTotals {
  value: number;
  delta: number;
  /** The largest delta to any one quote, without its sign. */
  bucket: number;
  gamma: number;
  theta: number;
  /** Quoted and typed vols together, in the units of `VEGA_SCALE`. */
  vega: Record<VolModel, number>;
}

export function totalsOf(risk: Risk, market: Market): RiskTotals {
  const { value, gamma, theta, ownVega } = risk;
  const vegaIn = (model: VolModel): number =>
    VEGA_SCALE[model] * (ownVega[model] + sum(riskIn(risk, market, model).values));
  const deltas = deltasOf(risk);
  return {
    value,
    delta: sum(deltas),
    bucket: Math.max(0, ...deltas.map(Math.abs)),
    gamma,
    theta,
    vega: { normal: vegaIn('normal'), black: vegaIn('black') },
  };
}
