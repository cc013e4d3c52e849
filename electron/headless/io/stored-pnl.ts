/** A stored book's P&L from a mark, with each deal at the version that each end held, as in the window. */
import { InputError } from '../../../core/api/basics';
import { attributedPnlResult, type PnlResult } from '../../../core/api/library';
import { currenciesEverHeld, explainPnlByDeal, warningsAt } from '../../desk/pnl/explain';
import type { Desk } from '../../desk/shared/desk';
import { deskMarket, markedMarket } from './stored';

/** Without `toDate`, it runs to the desk's market. */
export function storedPnl(desk: Desk, book: string, fromDate: string, toDate: string | undefined): PnlResult {
  const from = markedMarket(desk, fromDate);
  const to = toDate === undefined ? { id: null, market: deskMarket(desk) } : markedMarket(desk, toDate);
  if (to.market.asOf < from.market.asOf)
    throw new InputError(`The first market, of ${fromDate}, is later than the second, of ${to.market.data.asOf}`);
  const byCurrency = currenciesEverHeld(desk, { book, deal: null }).map((currency) => {
    const scope = { book, deal: null, currency };
    return {
      currency,
      ...explainPnlByDeal(desk, scope, { from: from.id, to: to.id }),
      atStart: warningsAt(desk, scope, 'from', from.id),
      atEnd: warningsAt(desk, scope, 'to', to.id),
    };
  });
  return attributedPnlResult(from.market, to.market, byCurrency);
}
