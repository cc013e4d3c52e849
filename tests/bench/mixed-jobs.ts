// What a desk asks of a book. Each job is given the market and the trades, and returns the work that is to be timed.
import { fromIso, toIso } from '../../core/dates/day';
import { historicalMoves } from '../../core/history/moves';
import { revalueBook } from '../../core/history/net-revalue';
import { portfolioPnl } from '../../core/library/pnl';
import { readPortfolio } from '../../core/library/portfolio';
import { shiftedCurve } from '../../core/market/curve-kind';
import { buildMarket } from '../../core/market/market';
import { parseMarket } from '../../core/market/schema';
import { HEDGE_KINDS, proposeHedge } from '../../core/portfolio/hedge-proposal';
import { positionRisk } from '../../core/portfolio/position-risk';
import { compactPositions, filterPositions, inCurrency } from '../../core/portfolio/positions';
import { gridChanges } from '../../core/portfolio/scenario-grid';
import { wavyHistory } from '../support/histories';

const progress = () => undefined;

export const portfolioOf = (data, trades) =>
  readPortfolio(
    (parse) => parse(trades),
    (parse) => parse(data),
  );

/** The dollar deals with their risk, which the Hedge screen has before it asks for anything else. */
function dollarPosition(data, trades) {
  const { ids, resolved, market } = portfolioOf(data, trades);
  const versions = resolved.deals.map(({ terms }, n) => ({ id: ids[n], terms }));
  const positions = compactPositions(filterPositions({ versions, resolved }, inCurrency('USD', market.indices)));
  return { positions, market, currency: 'USD', deal: null, risk: positionRisk(positions, market, null, progress) };
}

/** A day later, with the day's fixings, rates 3 to 6 bp higher and vols up by a hundredth. */
function nextClose(data) {
  const asOf = fromIso(data.asOf) + 1;
  const withToday = ([index, rates]) => [index, { ...rates, [data.asOf]: Object.values(rates).at(-1) }];
  return {
    asOf: toIso(asOf),
    curves: data.curves.map((curve) => shiftedCurve(curve, asOf, (row) => 3e-4 + (3e-4 * row) / curve.quotes.length)),
    surfaces: data.surfaces.map((one) => ({
      ...one,
      vols: one.vols.map((row) => row.map((vol) => vol && 1.01 * vol)),
    })),
    fixings: Object.fromEntries(Object.entries(data.fixings).map(withToday)),
  };
}

function requireAllPriced(lacking) {
  if (lacking.length > 0) throw new Error(JSON.stringify(lacking[0]));
}

const hedge = (kind) => (data, trades) => {
  const target = dollarPosition(data, trades);
  return () => proposeHedge(target, { kind, spread: '0', tenor: '' }, () => undefined, progress);
};

export const JOBS = {
  'scenario grid'(data, trades) {
    const { positions, market } = dollarPosition(data, trades);
    return () => gridChanges(positions, market, { progress, revalue: async (...job) => revalueBook(...job) });
  },
  'P&L': (data, trades) => () => {
    const { result } = portfolioPnl(portfolioOf(data, trades), buildMarket(parseMarket(nextClose(data))));
    requireAllPriced(result.lacking);
    return result;
  },
  ...Object.fromEntries(HEDGE_KINDS.map((kind) => [`${kind} hedge`, hedge(kind)])),
};

export const valueAtRiskJob = (days) => (data, trades) => {
  const { resolved, market } = portfolioOf(data, trades);
  const moves = historicalMoves({ history: wavyHistory(days + 1) }, { days, horizon: 1 });
  return () => {
    const { totals, failures } = revalueBook(resolved, market, moves);
    requireAllPriced(failures);
    return totals;
  };
};
