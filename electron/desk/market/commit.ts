/** The one way in which the market in use changes: a proposal is checked by the core, its warnings are confirmed, and it is committed. */
import { InputError } from '../../../core/api/basics';
import {
  buildMarket,
  correctionsIn,
  correctionsSchema,
  parseMarket,
  type Correction,
  type MarketData,
} from '../../../core/api/market';
import { checkMarket } from '../../../core/api/market-edits';
import type { UndoDirection } from '../../../db/market-history';
import { requireConfirmed, type Confirmed } from '../shared/confirmation';
import { signature, type Desk } from '../shared/desk';
import { workingMarket } from '../shared/working-market';

export interface MarketProposal {
  market: MarketData;
  /** Names its step in the history. */
  label: string;
  /** Set where the quotes are not the user's: `source` for a publisher's or a linked file's, and `link` if nobody was present. */
  by?: 'source' | 'link' | undefined;
  /** The names of the snapshots to take of the market that it replaces, and of itself. */
  snapshots?: { before: string; after?: string } | undefined;
  /** Where the store holds this market already: across a step of the history, or as the published one. */
  storedAs?: { direction: UndoDirection; id: string } | 'published';
}

const CORRECTIONS = 'corrected-fixings';

export const fixingCorrections = (desk: Desk): Correction[] =>
  correctionsSchema.safeParse(desk.store.settings.read(CORRECTIONS)).data ?? [];

function recordCorrections(desk: Desk, before: MarketData, after: MarketData): void {
  const known = fixingCorrections(desk);
  const made = correctionsIn(before, after, known);
  if (made.length === 0) return;
  const distinct = new Map([...known, ...made].map((one) => [JSON.stringify(one), one]));
  desk.store.settings.write(CORRECTIONS, [...distinct.values()]);
}

/** What must be confirmed. It stores nothing, and throws for what only a command, which confirms `all`, may do. */
export function reviewMarket(desk: Desk, market: MarketData, confirmed?: Confirmed): string[] {
  const warnings = checkMarket(workingMarket(desk), buildMarket(market), () =>
    desk.store.deals.list().filter(({ cancelled }) => !cancelled),
  );
  const refusal = warnings.find(({ code }) => code === 'definition-in-use');
  if (refusal && confirmed !== 'all') throw new InputError(`${refusal.text} The market was not changed.`);
  return warnings.map(({ text }) => text);
}

/** Returns the warnings that were confirmed. Make the proposal in the same transaction, so that it is still current. */
export function commitMarket(desk: Desk, proposal: MarketProposal, confirmed?: Confirmed): string[] {
  const { label, by, snapshots, storedAs } = proposal;
  const { store } = desk;
  return store.transaction(() => {
    const market = parseMarket(proposal.market);
    const warnings = reviewMarket(desk, market, confirmed);
    requireConfirmed(warnings, confirmed);
    const signed = signature(desk);
    const held = store.markets.working();
    if (held && snapshots) store.markets.autoSnapshot(held, snapshots.before, signed.at);
    if (storedAs === 'published') store.sharing?.takePublished(signed);
    else if (storedAs) store.markets.undoOrRedo(storedAs.direction, storedAs.id);
    else if (JSON.stringify(market) !== JSON.stringify(held)) {
      store.markets.record(market, { ...signed, label, pid: by === 'link' ? null : process.pid });
      if (held && !by) recordCorrections(desk, held, market);
    }
    if (snapshots?.after) store.markets.autoSnapshot(market, snapshots.after, signed.at);
    return warnings;
  });
}

/** Proposes and commits under one lock, so that two editors cannot lose each other's change. Returns the label. */
export const changeMarket = (
  desk: Desk,
  propose: (current: MarketData) => MarketProposal,
  confirmed: Confirmed,
): string =>
  desk.store.transaction(() => {
    const proposal = propose(workingMarket(desk).data);
    commitMarket(desk, proposal, confirmed);
    return proposal.label;
  });
