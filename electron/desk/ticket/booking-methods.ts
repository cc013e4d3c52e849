/** Booking and correcting a deal from the ticket, each with a review for its dialog to show before anything is stored. */
import { z } from 'zod';
import { InputError } from '../../../core/basics/errors';
import { differences, differingFields } from '../../../core/formats/differences';
import { hasOwnVols } from '../../../core/trades/schema';
import { commitDeals } from '../dealing/commit';
import { heldAsSeen, heldDeal, seenDeal } from '../dealing/propose';
import { method } from '../shared/desk';
import { answers, intoBook, proposeAmendment, proposeTicket, proposeTicketAsDealt, reviewsOf } from './dealing';
import { seenTicket, typedTicket } from './methods';
import { refuseIfMoved } from './quoting';

const asked = typedTicket.extend({ keepVols: answers.keepVols });

export const bookingMethods = {
  reviewTicket: method(
    'view',
    asked.extend({ book: intoBook }),
    (desk, input) => reviewsOf(desk, [proposeTicket(desk, input)], input)[0],
  ),

  bookTicket: method('save', seenTicket.extend({ book: z.string(), ...answers }), (desk, input) =>
    desk.store.transaction(() => {
      refuseIfMoved(desk, input.marketStamp);
      return commitDeals(desk, [proposeTicketAsDealt(desk, input)], input).ids[0];
    }),
  ),

  reviewAmendment: method('view', asked.extend({ id: z.string() }), (desk, input) => {
    const held = heldDeal(desk, input.id);
    const [review] = reviewsOf(desk, [proposeAmendment(desk, held, input)], input);
    return {
      ...review,
      hadOwnVols: hasOwnVols(held.terms),
      changes: differences(held.terms, review.terms, input.locale),
    };
  }),

  amendDeal: method('save', seenTicket.extend({ deal: seenDeal, reason: z.string().max(1000), ...answers }), (desk, input) =>
    desk.store.transaction(() => {
      const [held] = heldAsSeen(desk, [input.deal]);
      refuseIfMoved(desk, input.marketStamp);
      const change = proposeAmendment(desk, held, input, input.reason);
      if (differingFields(held.terms, change.after.terms).length === 0)
        throw new InputError('No term has changed, so there is nothing to save');
      return commitDeals(desk, [change], input).ids.length;
    }),
  ),
};
