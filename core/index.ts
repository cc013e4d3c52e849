/** The package's entry. Programs rely on every name here, so none may be removed or change its meaning. */
export { InputError, type ErrorCode } from './basics/errors';
export { advise, flows, implied, pnl, price, quote, risk, solve, stress, valueAtRisk } from './library/functions';
export type {
  CappedLoan,
  FlowsOptions,
  ImpliedOptions,
  Market,
  PnlOptions,
  PriceOptions,
  QuoteOptions,
  RiskOptions,
  SolveOptions,
  StressOptions,
  Trade,
  ValueAtRiskOptions,
} from './library/inputs';
export type {
  AdvisedLoan,
  AdviseResult,
  Caplet,
  FailedTrade,
  Flow,
  FlowsResult,
  ImpliedResult,
  ImpliedTrade,
  PnlResult,
  PricedTrade,
  PriceResult,
  QuoteResult,
  RiskResult,
  Row,
  SolvedTrade,
  SolveResult,
  StressResult,
  ValueAtRiskResult,
  Warning,
} from './library/results';
export type { Pricing } from './trades/models';
