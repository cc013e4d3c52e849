/** Hedge proposals and their back-test. */
export { REHEDGES } from '../hedging/backtest';
export { runHedgeBacktest } from '../portfolio/hedge-backtest';
export { HEDGE_KINDS, proposeHedge, type FactorHistory } from '../portfolio/hedge-proposal';
export { hedgeTrade, type TradeHedge } from '../portfolio/trade-hedge';
