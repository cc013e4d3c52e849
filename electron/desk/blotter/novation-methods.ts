/** Novating a deal, in whole or in part, to another counterparty. */
import { z } from 'zod';
import { InputError } from '../../../core/basics/errors';
import { dateSchema } from '../../../core/checks/fields';
import { buyersValue } from '../../../core/dealing/mid';
import { applyNovation } from '../../../core/dealing/novation';
import { readAmount } from '../../../core/formats/text/numbers';
import { readTypedRate } from '../../../core/formats/text/typed-numbers';
import { describeTrade } from '../../../core/trades/describe';
import { sideSign } from '../../../core/trades/schema';
import type { DealVersion } from '../../../db/deals';
import { commitDeals, reviewDeals } from '../dealing/commit';
import { loadDealsAtVersions, proposeChanges, dealVersionSchema, type ProposedChange } from '../dealing/propose';
import { confirmedSchema } from '../shared/confirmation';
import { method, type Desk } from '../shared/desk';
import { localeSchema } from '../shared/inputs';
import { addHedge } from '../shared/loan';
import { indicesIn, workingMarket } from '../shared/working-market';

const typedNovation = z.strictObject({
  deal: dealVersionSchema,
  counterparty: z.string().max(500),
  date: dateSchema,
  share: z.string().max(60),
  fee: z.string().max(60),
  locale: localeSchema,
});

/** The change to the original deal, then the new deal. Call it in the transaction that commits them. */
function proposeNovation(
  desk: Desk,
  held: DealVersion,
  { counterparty, date, share, fee, locale: { decimal } }: z.infer<typeof typedNovation>,
  reason = '',
): ProposedChange[] {
  const id = `D${desk.store.deals.nextNumber()}`;
  const { original, created } = applyNovation(
    held.terms,
    {
      counterparty,
      date,
      share: readTypedRate(share, decimal),
      feeToUs: fee.trim() === '' ? 0 : readAmount(fee, decimal),
      from: held.id,
      to: id,
    },
    indicesIn(desk),
  );
  const because = (what: string): string => (reason.trim() ? `${what}: ${reason.trim()}` : what);
  const [change] = proposeChanges(desk, [held], because(`To ${created.counterparty}, as ${id}`), () => ({
    event: 'novated',
    agreedOn: date,
    terms: original,
  }));
  const origin = held.terms.counterparty ? `${held.id}, with ${held.terms.counterparty}` : held.id;
  return [
    change,
    {
      id,
      event: 'novated',
      after: { terms: created, book: held.book, cancelled: false },
      version: 1,
      reason: because(`From ${origin}`),
      businessDate: change.businessDate,
      parties: desk.store.dealParties.find(held.id)?.body,
    },
  ];
}

export const novationMethods = {
  /** `value` is ours, of the share that passes. It is null where the deal has no price. */
  reviewNovation: method('view', typedNovation, (desk, typed) => {
    const changes = proposeNovation(desk, loadDealsAtVersions(desk, [typed.deal])[0], typed);
    const { terms } = changes[1].after;
    const market = workingMarket(desk);
    const value = buyersValue(terms, market);
    return {
      summary: describeTrade(terms, market.indices, typed.locale.decimal),
      value: value instanceof InputError ? null : sideSign(terms) * value,
      bookingWarnings: reviewDeals(desk, changes, typed),
    };
  }),

  /** Gives the new deal's id. */
  novateDeal: method(
    'save',
    typedNovation.extend({ reason: z.string().max(1000), confirmed: confirmedSchema }),
    (desk, typed) =>
      desk.store.transaction(() => {
        const [held] = loadDealsAtVersions(desk, [typed.deal]);
        const [, id] = commitDeals(desk, proposeNovation(desk, held, typed, typed.reason), typed).ids;
        const loan = desk.store.loans.list().find(({ body }) => body.hedges?.includes(held.id));
        if (loan) addHedge(desk, loan.id, id);
        return id;
      }),
  ),
};
