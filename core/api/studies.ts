/** The papers' worked examples. */
export { averageRate, simpleCap } from '../studies/average-rate';
export { BLOOMBERG_DEAL, BLOOMBERG_MARKET } from '../studies/bloomberg-deal';
export { capScreenCaplets } from '../studies/cap-screen';
export { ALI_DUALEH, CARVERHILL, HUBBES, LONGSTAFF } from '../studies/printed';
export {
  latticePrice,
  replicatingFutures,
  replication,
  stateAt,
  writersLedger,
  type Replication,
} from '../studies/replication';
export { capletPayoff, resetError } from '../studies/reset-error';
export { runStudy } from '../studies/run-study';
export { swapHedge, swapHedgeSchema, writersGain } from '../studies/swap-hedge';
