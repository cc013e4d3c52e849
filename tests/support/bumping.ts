import { buildMarket } from '../../core/market/market';
import { keysOf, riskFactorsOf } from '../../core/market/risk-factors';
import { bumpOf, shiftedMarket } from '../../core/market/shifts';
import { volRows } from '../../core/market/vol-grid';
import { bookRisk } from '../../core/risk/quote-risk';
import { slopeOf } from './numerics';
import { near, pv, ready } from './pricing';

/** The key of a curve's nth quote. */
export const curveKey = (market, curve, n) =>
  keysOf(riskFactorsOf(market), 'curve', market.data.curves[curve].index)[n];

export const bumpedData = (market, key, shift) => shiftedMarket(market, bumpOf(market, key, shift)).data;

/** A risk with `delta[curve][quote]` and `vega[surface][tenor][strike]` beside it, the at-the-money column last. */
export function inFileOrder(risk) {
  const { factors, values } = risk.byFactor;
  const ofKind = (kind) => factors.blocks.filter((block) => block.kind === kind);
  return {
    ...risk,
    delta: ofKind('curve').map(({ from, to }) => values.slice(from, to)),
    vega: ofKind('vol').map(({ item, from }) =>
      volRows(item).map((cells) => cells.map((vol) => (vol === null ? 0 : values[from++]))),
    ),
  };
}

/** Checks a trade's sensitivity to every risk factor against shifting it and building the market from scratch. */
export function expectRiskAsBumped(trade, market, within = 1e-3, step = 1e-7) {
  const { factors, values } = bookRisk(ready(trade, market).resolved, market).byFactor;
  factors.keys.forEach((key, n) =>
    near(values[n], 1e-4 * slopeOf((shift) => pv(trade, buildMarket(bumpedData(market, key, shift))), step), within),
  );
}
