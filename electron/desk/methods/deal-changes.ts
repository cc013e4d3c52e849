import { z } from 'zod';
import { toIso } from '../../../core/dates/day';
import { InputError } from '../../../core/errors';
import { readAmount, readRate } from '../../../core/formats/numbers';
import type { Locale } from '../../../core/formats/trade-fields';
import { lastPayment, resolveOne } from '../../../core/pricing/book';
import { dateSchema } from '../../../core/schema';
import { amended } from '../../../core/ticket/amend';
import { localeSchema } from '../../../core/ticket/form';
import { differingFields } from '../../../core/trades/differences';
import { parseTrade, sideSign, type Trade } from '../../../core/trades/schema';
import { shareLeft } from '../../../core/trades/unwinds';
import { ensureBook } from '../../../db/books';
import { inTransaction } from '../../../db/connection';
import type { DealVersion } from '../../../db/deals';
import { bookDeal } from '../booking';
import { changeDeals, undone, type Change } from '../deal-changes';
import { method, type Desk } from '../desk';
import { markDeals } from '../marks';
import { quotedPremium, quoteOf, refuseIfMoved, withPremium } from '../quoting';
import { workingMarket } from '../working-market';
import { seenTicket } from './ticket';

const seen = z.strictObject({ id: z.string(), version: z.int() });
const reason = z.string().max(1000);

const changeSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('move'), book: z.string() }),
  z.strictObject({ type: z.literal('cancel') }),
  z.strictObject({ type: z.literal('undo'), to: z.int().min(1).optional() }),
  z.strictObject({ type: z.enum(['counterparty', 'note']), text: z.string() }),
]);

function changeOf(desk: Desk, change: z.infer<typeof changeSchema>): (held: DealVersion) => Change | undefined {
  if (change.type === 'cancel')
    return (held) => (held.cancelled ? undefined : { action: 'cancelled', cancelled: true });
  if (change.type === 'undo') return (held) => undone(desk, held, change.to);
  if (change.type === 'move') {
    const bookId = ensureBook(desk.db, change.book).id;
    return (held) => (held.bookId === bookId ? undefined : { action: 'moved', bookId });
  }
  return ({ terms }) =>
    (terms[change.type] ?? '') === change.text
      ? undefined
      : { action: 'amended', terms: parseTrade({ ...terms, [change.type]: change.text || undefined }) };
}

const unwindSchema = z.strictObject({
  deal: seen,
  date: dateSchema,
  share: z.string().max(60),
  fee: z.string().max(60),
  reason,
  locale: localeSchema,
});

/** `fee` is typed as what we receive, and stored as what the buyer does. */
function unwound(terms: Trade, typed: z.infer<typeof unwindSchema>, locale: Locale): Trade {
  const { date } = typed;
  const share = readRate(typed.share);
  if (!(share > 0 && share <= 1)) throw new InputError('The share to unwind must be above 0 and at most 100%', 'share');
  if (typed.fee.trim() === '') throw new InputError('Type the fee, or 0 if there is none', 'fee');
  if (shareLeft(terms) === 0) throw new InputError(`${terms.id} is already unwound in full`);
  const earliest = terms.unwinds?.at(-1)?.date ?? terms.tradeDate ?? date;
  if (date < earliest)
    throw new InputError(
      `The date is before the deal’s ${terms.unwinds ? 'last unwind' : 'trade date'}, ${earliest}`,
      'date',
    );
  const { book, deal } = resolveOne(terms, 0);
  const last = toIso(lastPayment(book, deal));
  if (date >= last)
    throw new InputError(`Nothing is paid after ${last}, so there is nothing to unwind on ${date}`, 'date');
  return parseTrade({
    ...terms,
    unwinds: [
      ...(terms.unwinds ?? []),
      { date, share, fee: sideSign(terms) * readAmount(typed.fee, locale.decimal) + 0 },
    ],
  });
}

export const dealChangeMethods = {
  bookTicket: method(seenTicket.extend({ book: z.string() }), (desk, { form, locale, marketStamp, book }) =>
    inTransaction(desk.db, () => {
      refuseIfMoved(desk, marketStamp);
      const quote = quoteOf(desk, form, locale);
      return bookDeal(
        desk,
        withPremium(quote.terms, quotedPremium(quote), workingMarket(desk)),
        book,
        'Booked from the ticket',
      );
    }),
  ),

  amendDeal: method(
    seenTicket.extend({ deal: seen, reason }),
    (desk, { form, locale, marketStamp, deal, reason: why }) =>
      changeDeals(desk, [deal], why, (held) => {
        refuseIfMoved(desk, marketStamp);
        const terms = amended(held.terms, form, locale, workingMarket(desk));
        if (differingFields(held.terms, terms).length === 0)
          throw new InputError('No term has changed, so there is nothing to save');
        return { action: 'amended', terms };
      }),
  ),

  unwindDeal: method(unwindSchema, (desk, typed) =>
    changeDeals(desk, [typed.deal], typed.reason, ({ terms }) => ({
      action: 'unwound',
      terms: unwound(terms, typed, typed.locale),
    })),
  ),

  changeDeals: method(
    z.strictObject({ deals: z.array(seen).min(1), change: changeSchema, reason }),
    (desk, input) =>
      inTransaction(desk.db, () => changeDeals(desk, input.deals, input.reason, changeOf(desk, input.change))),
    'task',
  ),

  mark: method(z.null(), markDeals, 'book'),
};
