import { z } from 'zod';
import { withMarketDate } from '../../../core/api/dealing';
import {
  borrowerChoices,
  editSchedule,
  fillAmortisation,
  formSchema,
  premiumGrid,
  SCHEDULE_COLUMNS,
  unpricedTicket,
  viewTicket,
  roundSolvedStrike,
} from '../../../core/api/ticket';
import { method, today } from '../shared/desk';
import { localeSchema } from '../shared/inputs';
import { withRole } from '../shared/role';
import { ticketMarket } from '../shared/working-market';

export const ticketInput = z.strictObject({ form: formSchema, locale: localeSchema });

/** A ticket with the stamp of the market that its price was seen on. */
export const stampedTicketInput = ticketInput.extend({ marketStamp: z.string() });

const short = z.string().max(60);

export const ticketMethods = {
  priceTicket: method('view', ticketInput, (desk, { form, locale }) => {
    const marketStamp = desk.store.stamps(['market']).market;
    const market = ticketMarket(desk, form);
    const { price, ...view } = viewTicket(withRole(desk, form), locale, market);
    return { marketStamp, ...view, price: price && withMarketDate(today(desk), price, market, price.trade.index) };
  }),

  unpricedTicket: method('view', ticketInput, (desk, { form, locale }) => ({
    marketStamp: '',
    ...unpricedTicket(withRole(desk, form), locale, ticketMarket(desk, form)),
  })),

  premiumGrid: method('view', ticketInput, (desk, { form, locale }) => {
    const market = ticketMarket(desk, form);
    const grid = premiumGrid(withRole(desk, form), locale, market);
    return withMarketDate(today(desk), grid, market, grid.index);
  }),

  borrowerChoices: method('view', ticketInput, (desk, { form, locale }) =>
    borrowerChoices(withRole(desk, form), locale, ticketMarket(desk, form)),
  ),

  editSchedule: method(
    'view',
    ticketInput.extend({
      row: z.int().min(0),
      columns: z.array(z.enum(SCHEDULE_COLUMNS)).min(1),
      text: z.string().max(1e6),
    }),
    (desk, { form, locale, ...edit }) => {
      const edited = editSchedule(withRole(desk, form), edit, locale, ticketMarket(desk, form));
      delete edited.role;
      return edited;
    },
  ),

  amortise: method(
    'view',
    ticketInput.extend({
      balloon: short,
      loanRate: short.optional(),
      term: short.optional(),
      interestOnly: short.optional(),
    }),
    (desk, { form, locale, ...typed }) => fillAmortisation(form, typed, locale, ticketMarket(desk, form)),
  ),

  roundStrike: method(
    'view',
    ticketInput.extend({ stepBp: z.number().min(0.01).max(100) }),
    (desk, { form, stepBp, locale }) =>
      roundSolvedStrike(withRole(desk, form), stepBp, locale, ticketMarket(desk, form)),
  ),
};
