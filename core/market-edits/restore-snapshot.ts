import { counted } from '../basics/text';
import { withDefinitions, withExistingFixings } from '../market/merge';
import type { MarketData } from '../market/schema';
import { compareMarkets } from './compare-markets';
import { compareSettings } from './compare-settings';

/**
 * The snapshot's quotes. Fixings, holidays and index definitions are facts that deals depend on, so those held now stay:
 * `kept` describes any that differ from the snapshot's.
 */
export function restoreSnapshot(snapshot: MarketData, held: MarketData): { market: MarketData; kept: string[] } {
  const market = { ...withDefinitions(snapshot, held), fixings: withExistingFixings(held, snapshot.fixings).fixings };
  const corrected = compareMarkets(snapshot, market).filter(({ from }) => from !== null).length;
  const kept = [
    ...(corrected > 0 ? [`${counted(corrected, 'fixing')} as corrected since`] : []),
    ...(compareSettings(snapshot, market).length > 0 ? ['your present holidays and index definitions'] : []),
  ];
  return { market, kept };
}
