/** The market that every screen prices on. */
import { InputError } from '../../../core/basics/errors';
import type { Indices } from '../../../core/indices/indices';
import { illustrativeMarket } from '../../../core/market/illustrative';
import { buildMarket, type Market } from '../../../core/market/market';
import { withHeldDefinitions, withHeldFixings } from '../../../core/market/merge';
import { parseMarket, type MarketData } from '../../../core/market/schema';
import { BLOOMBERG_MARKET } from '../../../core/studies/bloomberg-deal';
import { cached, signature, today, type Desk } from './desk';

/** Until the user changes something, it is the illustrative market of the day. */
export const workingMarket = (desk: Desk): Market =>
  cached(
    desk,
    'market',
    ['market'],
    () => buildMarket(desk.store.markets.working() ?? illustrativeMarket(today(desk))),
    today(desk),
  );

/** A stored market by id, or the working one. */
export const marketOf = (desk: Desk, id: number | null | undefined): Market =>
  typeof id === 'number' ? buildMarket(desk.store.markets.read(id)) : workingMarket(desk);

/**
 * Reads, changes and writes the working market under one lock, so that two editors cannot lose each other's change.
 * It is one step to undo, under `label`.
 */
export function changeMarket(
  desk: Desk,
  change: (market: MarketData) => MarketData,
  label = 'Change to the market',
  by: 'user' | 'link' = 'user',
): MarketData {
  return desk.store.transaction(() => {
    const changed = parseMarket(change(workingMarket(desk).data));
    if (JSON.stringify(changed) !== JSON.stringify(desk.store.markets.working()))
      desk.store.markets.record(changed, { ...signature(desk), label, pid: by === 'user' ? process.pid : null });
    return changed;
  });
}

/** Snapshots the working market, if it has none, before something takes its place. */
export function keepCurrent(desk: Desk, name: string): void {
  const current = desk.store.markets.working();
  if (current) desk.store.markets.keep(current, name, signature(desk).at);
}

/** Makes `market` the working one, and stores it as a snapshot. */
export function replaceMarket(desk: Desk, market: MarketData, name: string, label = `Import of ${name}`): void {
  desk.store.transaction(() => {
    keepCurrent(desk, `Before ${name}`);
    const merged = changeMarket(
      desk,
      (current) => withHeldFixings(withHeldDefinitions(market, current), current.fixings),
      label,
    );
    desk.store.markets.keep(merged, name, signature(desk).at);
  });
}

/** The market that a past date is valued on: the one in use if it is no later, or else the latest snapshot that is not. */
export function marketAsOf(desk: Desk, asOf: string | null): Market {
  const working = workingMarket(desk);
  const snapshot = asOf === null ? undefined : desk.store.markets.snapshots().find((stored) => stored.asOf <= asOf);
  // A day that ended while this person was on a market of their own closed on the desk's.
  const standing = snapshot?.asOf === working.data.asOf ? desk.store.sharing?.standing() : undefined;
  if (snapshot && standing?.working === 'overtaken' && (standing.published?.asOf ?? '') > snapshot.asOf)
    return marketOf(desk, snapshot.marketId);
  if (asOf === null || (working.data.asOf <= asOf && working.data.asOf >= (snapshot?.asOf ?? ''))) return working;
  if (!snapshot)
    throw new InputError(`No market is stored for ${asOf} or before, so these deals have no value to show`);
  return marketOf(desk, snapshot.marketId);
}

/** The market in use, unless the ticket holds the worked example, which has its own. */
export const ticketMarket = (desk: Desk, { example }: { example?: string }): Market =>
  example ? buildMarket(BLOOMBERG_MARKET) : workingMarket(desk);

/** The indices that the desk knows: those of the market in use. */
export const indicesIn = (desk: Desk): Indices => workingMarket(desk).indices;
