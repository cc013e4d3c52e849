// Puts a market in place for a test, with every warning confirmed.
import { withExistingDefinitions, withExistingFixings } from '../../core/market/merge';
import { commitMarket } from '../../electron/desk/market/commit';
import { workingMarket } from '../../electron/desk/shared/working-market';

export function changeMarket(desk, change, label = 'Change to the market') {
  commitMarket(desk, { market: change(workingMarket(desk).data), label }, 'all');
  return desk.store.markets.working();
}

/** As an import would, it keeps the held fixings and definitions, and takes a snapshot. */
export function replaceMarket(desk, given, name) {
  const { data } = workingMarket(desk);
  const market = withExistingFixings(withExistingDefinitions(given, data), data.fixings);
  commitMarket(
    desk,
    { market, label: `Import of ${name}`, snapshots: { before: `Before ${name}`, after: name } },
    'all',
  );
}
