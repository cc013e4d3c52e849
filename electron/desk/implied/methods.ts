import { z } from 'zod';
import { check } from '../../../core/checks/check';
import { shiftSchema } from '../../../core/checks/fields';
import { readTypedRate } from '../../../core/formats/text/typed-numbers';
import { FEWEST_RATES } from '../../../core/history/realised-vol';
import { dealForSolving, impliedView } from '../../../core/ticket/implied-view';
import { method } from '../shared/desk';
import { historyChoices, historyId } from '../shared/histories';
import { withRole } from '../shared/role';
import { ticketMarket } from '../shared/working-market';
import { typedTicket } from '../ticket/methods';
import { recentTrades } from './recent-trades';
import { ratesOf, richOrCheap } from './rich-cheap';

const historySource = z.union([historyId, z.literal('closes')]);

export const impliedMethods = {
  impliedVols: method(
    'view',
    typedTicket.extend({ premiums: z.array(z.string().max(60)).max(20), shift: z.string().max(30) }),
    (desk, { form, locale, premiums, shift }) => {
      const shifted = check(z.object({ shift: shiftSchema }), {
        shift: readTypedRate(shift.trim() || '0', locale.decimal),
      }).shift;
      return impliedView(withRole(desk, form), premiums, shifted, locale, ticketMarket(desk, form));
    },
  ),

  recentTrades: method('save', typedTicket, (desk, { form, locale }) => {
    const market = ticketMarket(desk, form);
    return recentTrades(desk, dealForSolving(withRole(desk, form), locale, market), market);
  }),

  histories: method('view', z.null(), (desk) => historyChoices(desk)),

  /** `currency` is that of the desk's closes. */
  historySeries: method(
    'view',
    z.strictObject({ id: historySource, currency: z.string().max(3).default('') }),
    (desk, { id, currency }) => {
      const { series, dates } = ratesOf(desk, id, currency);
      return { series, first: dates.at(0), last: dates.at(-1), enough: dates.length >= FEWEST_RATES };
    },
  ),

  richOrCheap: method(
    'view',
    typedTicket.extend({ id: historySource, series: z.string().max(200), model: z.enum(['normal', 'black']) }),
    (desk, { form, locale, id, series, model }) =>
      richOrCheap(desk, dealForSolving(withRole(desk, form), locale, ticketMarket(desk, form)), id, series, model),
  ),
};
