/** The package's entry. Programs rely on every name here, so none may be removed or change its meaning. */
export { InputError, type ErrorCode } from './basics/errors';
export { advise, implied, price, quote, risk, solve, valueAtRisk } from './library/functions';
export type {
  CappedLoan,
  ImpliedOptions,
  Market,
  PriceOptions,
  QuoteOptions,
  RiskOptions,
  SolveOptions,
  Trade,
  ValueAtRiskOptions,
} from './library/inputs';
export type {
  AdvisedLoan,
  AdviseResult,
  Caplet,
  FailedTrade,
  ImpliedResult,
  ImpliedTrade,
  PricedTrade,
  PriceResult,
  QuoteResult,
  RiskResult,
  Row,
  SolvedTrade,
  SolveResult,
  ValueAtRiskResult,
  Warning,
} from './library/results';
export type { Pricing } from './trades/models';
