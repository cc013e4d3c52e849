import { z } from 'zod';
import { impliedView, richOrCheap, ticketOnSurface } from '../../../core/api/ticket';
import { MIN_RATES, type History, type HistorySource } from '../../../core/api/value-at-risk';
import { closingHistories } from '../hedge/closing-histories';
import { method, type Desk } from '../shared/desk';
import { historyChoices, historyId, loadHistory, suitabilityWarnings } from '../shared/histories';
import { withRole } from '../shared/role';
import { ticketMarket } from '../shared/working-market';
import { ticketInput } from '../ticket/methods';
import { recentTrades } from './recent-trades';

const historySource = z.union([historyId, z.literal('closes')]);

const ratesOf = (desk: Desk, source: HistorySource, currency: string): History =>
  source === 'closes' ? closingHistories(desk, currency).rates : loadHistory(desk, source);

export const impliedMethods = {
  impliedVols: method(
    'view',
    ticketInput.extend({ premiums: z.array(z.string().max(60)).max(20), shift: z.string().max(30) }),
    (desk, { form, locale, premiums, shift }) =>
      impliedView(withRole(desk, form), premiums, shift, locale, ticketMarket(desk, form)),
  ),

  recentTrades: method('save', ticketInput, (desk, { form, locale }) => {
    const market = ticketMarket(desk, form);
    return recentTrades(desk, ticketOnSurface(withRole(desk, form), locale, market), market);
  }),

  histories: method('view', z.null(), (desk) => historyChoices(desk)),

  /** `currency` is that of the desk's closes. */
  historySeries: method(
    'view',
    z.strictObject({ id: historySource, currency: z.string().max(3).default('') }),
    (desk, { id, currency }) => {
      const { series, dates } = ratesOf(desk, id, currency);
      return { series, first: dates.at(0), last: dates.at(-1), enough: dates.length >= MIN_RATES };
    },
  ),

  richOrCheap: method(
    'view',
    ticketInput.extend({ id: historySource, series: z.string().max(200), model: z.enum(['normal', 'black']) }),
    (desk, { form, locale, id, series, model }) => {
      const market = ticketMarket(desk, form);
      const ticket = ticketOnSurface(withRole(desk, form), locale, market);
      const currency = market.indices.currencyOf(ticket.trade.index);
      const history = ratesOf(desk, id, currency);
      const warnings =
        id === 'closes' ? closingHistories(desk, currency).warnings : suitabilityWarnings(desk, id, currency);
      return richOrCheap(ticket, { history, warnings }, series, model);
    },
  ),
};
