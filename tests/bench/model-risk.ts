// One deal's risk to every quote, against its own repricing. Each builds the market, and calibrates, afresh.
import { presentValues, resolveTrades } from '../../core/instruments/book';
import { buildMarket } from '../../core/market/market';
import { parseMarket } from '../../core/market/schema';
import { bookRisk } from '../../core/risk/quote-risk';
import { parseTrade } from '../../core/trades/schema';
import { figure, printTable, timed, verdict } from './measure';

const MOST_REPRICINGS = 10;
const RUNS = 15;
const WARM_RUNS = 5;

/** It ends between two quoted caps, so a calibration blends two fits. */
const CAP = { product: 'cap', index: 'EUR-EURIBOR-6M', notional: 1e8, end: '11Y', capStrike: 0.03 };
const AVERAGE = { ...CAP, product: 'average-cap' };
const DEALS = {
  'average, on the surface': AVERAGE,
  'average, calibrated HJM': { ...AVERAGE, pricing: { model: 'hjm' } },
  'average, calibrated Vasicek': { ...AVERAGE, pricing: { model: 'vasicek' } },
  'cap, calibrated HJM': { ...CAP, pricing: { model: 'hjm' } },
  'cap, calibrated Vasicek': { ...CAP, pricing: { model: 'vasicek' } },
  'cap, typed Vasicek': { ...CAP, pricing: { model: 'vasicek', alpha: 0.003, beta: 0.1, sigma: 0.008 } },
};

export function modelRisk(marketData) {
  const data = parseMarket(marketData);
  const market = buildMarket(data);
  const rows = Object.entries(DEALS).map(([name, trade]) => {
    const resolved = resolveTrades([parseTrade(trade, market.indices)], market);
    const [value] = bookRisk(resolved, market).values;
    if (value instanceof Error) throw value;
    const repricing = timed(() => presentValues(resolved, buildMarket(data)), RUNS, WARM_RUNS);
    const risk = timed(() => bookRisk(resolved, buildMarket(data)), RUNS, WARM_RUNS);
    const ratio = risk / repricing;
    return [name, figure(repricing), figure(risk), figure(ratio), verdict(ratio < MOST_REPRICINGS)];
  });
  printTable(['risk of one deal', 'repricing, ms', 'risk, ms', 'repricings', `under ${MOST_REPRICINGS}`], rows);
}
