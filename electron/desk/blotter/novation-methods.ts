/** Novating a deal, in whole or in part, to another counterparty. */
import { z } from 'zod';
import { dateSchema } from '../../../core/api/basics';
import { applyNovation, novatedValue } from '../../../core/api/dealing';
import { readAmount, readTypedRate } from '../../../core/api/text';
import { describeTrade } from '../../../core/api/trades';
import type { DealVersion } from '../../../db/deals';
import { commitDeals, reviewDeals } from '../dealing/commit';
import { dealVersionSchema, loadDealsAtVersions, proposeChanges, type ProposedChange } from '../dealing/propose';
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
  deal: DealVersion,
  { counterparty, date, share, fee, locale: { decimal } }: z.infer<typeof typedNovation>,
  reason = '',
): ProposedChange[] {
  const id = `D${desk.store.deals.nextNumber()}`;
  const { original, created } = applyNovation(
    deal.terms,
    {
      counterparty,
      date,
      share: readTypedRate(share, decimal),
      feeToUs: fee.trim() === '' ? 0 : readAmount(fee, decimal),
      from: deal.id,
      to: id,
    },
    indicesIn(desk),
  );
  const withReason = (what: string): string => (reason.trim() ? `${what}: ${reason.trim()}` : what);
  const [change] = proposeChanges(desk, [deal], withReason(`To ${created.counterparty}, as ${id}`), () => ({
    event: 'novated',
    agreedOn: date,
    terms: original,
  }));
  const origin = deal.terms.counterparty ? `${deal.id}, with ${deal.terms.counterparty}` : deal.id;
  return [
    change,
    {
      id,
      event: 'novated',
      after: { terms: created, book: deal.book, cancelled: false },
      version: 1,
      reason: withReason(`From ${origin}`),
      businessDate: change.businessDate,
      parties: desk.store.dealParties.find(deal.id)?.body,
    },
  ];
}

export const novationMethods = {
  /** `value` is our MTM of the share that is novated. It is null where the deal has no price. */
  reviewNovation: method('view', typedNovation, (desk, typed) => {
    const changes = proposeNovation(desk, loadDealsAtVersions(desk, [typed.deal])[0], typed);
    const { terms } = changes[1].after;
    const market = workingMarket(desk);
    return {
      summary: describeTrade(terms, market.indices, typed.locale.decimal),
      value: novatedValue(terms, market),
      bookingWarnings: reviewDeals(desk, changes, typed),
    };
  }),

  /** Gives the new deal's id. */
  novateDeal: method(
    'save',
    typedNovation.extend({ reason: z.string().max(1000), confirmed: confirmedSchema }),
    (desk, typed) =>
      desk.store.transaction(() => {
        const [deal] = loadDealsAtVersions(desk, [typed.deal]);
        const [, id] = commitDeals(desk, proposeNovation(desk, deal, typed, typed.reason), typed).ids;
        const loan = desk.store.loans.list().find(({ body }) => body.hedges?.includes(deal.id));
        if (loan) addHedge(desk, loan.id, id);
        return id;
      }),
  ),
};
