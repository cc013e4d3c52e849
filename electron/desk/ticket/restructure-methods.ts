/** Pricing and booking a restructure from its ticket. */
import { z } from 'zod';
import { attempt, InputError } from '../../../core/api/basics';
import {
  previewRestructure,
  RESTRUCTURE_FIELDS,
  restructureError,
  solveRestructureTicket,
  viewAfterRestructure,
  viewBeforeRestructure,
} from '../../../core/api/ticket';
import type { Trade } from '../../../core/api/trades';
import type { DealVersion } from '../../../db/deals';
import { commitDeals, reviewDeals } from '../dealing/commit';
import { dealVersionSchema, loadDealsAtVersions, proposeChanges, type ProposedChange } from '../dealing/propose';
import { confirmedSchema } from '../shared/confirmation';
import { partiesTo } from '../shared/deal-parties';
import { method, type Desk } from '../shared/desk';
import { localeSchema } from '../shared/inputs';
import { workingMarket } from '../shared/working-market';
import { refuseIfMarketMoved } from './quoting';

const restructureInput = z.strictObject({
  deal: dealVersionSchema,
  form: z.partialRecord(z.enum(RESTRUCTURE_FIELDS), z.string().max(100_000)),
  locale: localeSchema,
});

const proposeRestructure = (
  desk: Desk,
  held: DealVersion,
  { terms, agreedOn }: { terms: Trade; agreedOn: string },
  reason = '',
): ProposedChange => proposeChanges(desk, [held], reason, () => ({ event: 'restructured', agreedOn, terms }))[0];

export const restructureMethods = {
  /** An error in what is typed is part of the answer, so that the deal stays on screen. */
  priceRestructure: method('view', restructureInput, (desk, typed) => {
    const [held] = loadDealsAtVersions(desk, [typed.deal]);
    const market = workingMarket(desk);
    const quote = attempt(() => {
      const restructure = previewRestructure(held.terms, typed, partiesTo(desk, held.id).role, market);
      if (!restructure) return null;
      const { side, solved, price } = restructure;
      const change = proposeRestructure(desk, held, restructure);
      const bookingWarnings = reviewDeals(desk, [change], typed);
      return { side, solved, price, bookingWarnings, ...viewAfterRestructure(change.after.terms, market) };
    });
    const failed = quote instanceof InputError;
    return {
      ...viewBeforeRestructure(held.terms, market),
      quote: failed ? null : quote,
      error: failed ? restructureError(quote) : null,
      marketStamp: desk.store.stamps(['market']).market,
    };
  }),

  restructureDeal: method(
    'save',
    restructureInput.extend({ marketStamp: z.string(), reason: z.string().max(1000), confirmed: confirmedSchema }),
    (desk, typed) =>
      desk.store.transaction(() => {
        const [held] = loadDealsAtVersions(desk, [typed.deal]);
        refuseIfMarketMoved(desk, typed.marketStamp);
        const restructure = solveRestructureTicket(
          held.terms,
          typed,
          partiesTo(desk, held.id).role,
          workingMarket(desk),
        );
        return commitDeals(desk, [proposeRestructure(desk, held, restructure, typed.reason)], typed).ids.length;
      }),
  ),
};
