/** A book under many market moves, in pieces that a host can spread over its threads. */
export { revaluationPasses, type RevaluationPass } from '../history/net-revalue';
export {
  isHistorical,
  revalueMove,
  startRevaluation,
  type AggregationPlan,
  type Move,
  type MoveResult,
  type Revaluation,
} from '../history/revalue';
export type { RevalueOptions, Revaluer } from '../history/revaluer';
export { presentValues } from '../instruments/book';
export { deserializeBook, periodCount, serializeBook, type SerializedBook } from '../instruments/serialize';
