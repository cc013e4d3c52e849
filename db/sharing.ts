/** What a shared desk has that a file has not. */
import type { MarketData } from '../core/api/market';
import type { Signature } from './connection';

export type Right = 'read' | 'trade' | 'manage';

export interface Publication {
  /** Changes with each publication. */
  stamp: string;
  asOf: string;
  /** Null for the market that a restored desk came with. */
  by: Signature | null;
}

export interface WorkingMarketStatus {
  published: Publication | null;
  /** The working market is the published one; or has changes of its own; or has them, and another was published since. */
  working: 'published' | 'own' | 'superseded';
}

/** A commit whose reply was lost. It is stored as JSON, so its keys must not change. */
export interface InDoubtCommit {
  id: string;
  at: string;
  what: string;
  /** `sent` lasts only while the reply is awaited, unless the process dies meanwhile. */
  outcome: 'sent' | 'unknown' | 'saved' | 'unsaved';
}

export interface Sharing {
  /** The desk's address, without any password. */
  address: string;
  /** As last followed. It needs no server. */
  marketStatus(): WorkingMarketStatus;
  /** The published market, as last followed. */
  market(): MarketData | undefined;
  /** Fetches the published market, and moves to it unless the working one has changes of its own. Resolves any in-doubt commit. */
  follow(signed: Signature): void;
  /** Moves to the published market, in a step that can be undone. */
  takePublished(signed: Signature): void;
  /** Refused if another market was published since this one left it, unless `over` is that one's stamp. */
  publish(market: MarketData, signed: Signature, over?: string): void;
  inDoubtCommit(): InDoubtCommit | undefined;
  /** The user has read how an in-doubt commit was resolved. */
  dismissInDoubtCommit(): void;
  /** Returns where the old contents are kept, if there were any. */
  restore(source: string, signed: Signature): Promise<string | undefined>;
}
