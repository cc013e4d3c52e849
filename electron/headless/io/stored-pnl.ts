/** A stored book's P&L from a mark, with each deal at the version that each end held, as in the window. */
import { InputError } from '../../../core/api/basics';
import { attributedPnlResult, type PnlResult, periodTotal } from '../../../core/api/library';
import { WHOLE_DESK } from '../../../core/api/pnl';
import { currenciesEverHeld, explainPnlByDeal, warningsAt } from '../../desk/pnl/explain';
import { periodPnl } from '../../desk/pnl/periods';
import type { Desk } from '../../desk/shared/desk';
import { deskMarket, markedMarket } from './stored';
import { totalIn } from './total';

/** Without `toDate`, it runs to the desk's market. A total in the currency `into` is the sum of the days between the marks. */
export function storedPnl(
  desk: Desk,
  book: string,
  fromDate: string,
  toDate: string | undefined,
  into: string | undefined,
): PnlResult {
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
  const total = totalIn(into, (currency) => {
    const scope = { ...WHOLE_DESK, book };
    const days = periodPnl(desk, { from: from.id, to: to.id }, { scope, currency });
    return days ? periodTotal(days, to.market.indices) : undefined;
  });
  return { ...attributedPnlResult(from.market, to.market, byCurrency), total };
}
