/** A book under many market moves, in pieces that a host can spread over its threads. */
export { passesOver, type Pass } from '../history/net-revalue';
export {
  isHistorical,
  outcomeOf,
  startRevaluation,
  type Move,
  type Outcome,
  type Revaluation,
  type Tally,
} from '../history/revalue';
export type { RevalueOptions, Revaluer } from '../history/revaluer';
export { presentValues } from '../instruments/book';
export { deserializeBook, periodCount, serializeBook, type SerializedBook } from '../instruments/serialize';
