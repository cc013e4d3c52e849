/** Full revaluation as a host provides it. Core has no threads, so long work is handed one of these. */
import type { ResolvedTrades } from '../instruments/instrument';
import type { Market } from '../market/market';
import type { Breakdown, Move, Revaluation } from './revalue';

export interface RevalueOptions extends Breakdown {
  /** Called with the fraction done. It cancels the work by throwing. */
  progress?: (share: number) => void;
}

export type Revaluer = (
  resolved: ResolvedTrades,
  market: Market,
  moves: readonly Move[],
  options?: RevalueOptions,
) => Promise<Revaluation>;
