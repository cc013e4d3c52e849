/** The totals of risk in several currencies, added in one at the market's exchange rates. */
import { fxRatesInto } from '../market/fx';
import { fxFactor } from '../market/fx-conversion';
import type { Market } from '../market/market';
import { groupBy, sum } from '../math/arrays';
import { sumWithVega, totalsWithVega, type RiskWithVega } from './normal-vega';

export interface CurrencyRisk {
  currency: string;
  risk: RiskWithVega;
}

export type Totals = ReturnType<typeof totalsWithVega>;

/** Risks of one currency are netted first. The largest bucket is that of any currency. A missing rate throws. */
export function convertedTotals(risks: readonly CurrencyRisk[], market: Market, to: string): Totals {
  const byCurrency = groupBy(risks, ({ currency }) => currency);
  const rates = fxRatesInto(market.data, byCurrency.keys(), to);
  const parts = Array.from(byCurrency, ([currency, own]) => ({
    factor: fxFactor(rates, currency, to),
    totals: totalsWithVega(own.map(({ risk }) => risk).reduce(sumWithVega), market),
  }));
  const converted = (of: (totals: Totals) => number): number[] =>
    parts.map(({ factor, totals }) => factor * of(totals));
  return {
    value: sum(converted(({ value }) => value)),
    delta: sum(converted(({ delta }) => delta)),
    bucket: Math.max(0, ...converted(({ bucket }) => bucket)),
    gamma: sum(converted(({ gamma }) => gamma)),
    theta: sum(converted(({ theta }) => theta)),
    vega: { normal: sum(converted(({ vega }) => vega.normal)), black: sum(converted(({ vega }) => vega.black)) },
    normalVega: sum(converted(({ normalVega }) => normalVega)),
  };
}
