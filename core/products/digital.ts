/** A digital is a narrow spread around its strike, per unit of its payout. */
import { z } from 'zod';
import type { OwnTerm, ProductDefinition, ProductWording } from './definition';
import type { Leg } from './legs';

type Digital = ProductDefinition<{ payout: number }>;

const PAYOUT: OwnTerm<number> = {
  schema: z.number().positive().max(1),
  label: 'Payout, % a year',
  unit: 'percent',
  tip: 'What the digital pays on the notional, for each period in the money.',
  section: 'terms',
  appliesTo: 'a digital',
  needed: 'as a rate a year',
};

const HALF_WIDTH = 0.5e-4;

function digital(omega: 1 | -1, wording: ProductWording): Omit<Digital, 'strikes'> {
  const legs = [1, -1].map((side): Leg => ({
    strike: 0,
    omega,
    size: side / (2 * HALF_WIDTH),
    offset: -side * omega * HALF_WIDTH,
  }));
  return {
    ownTerms: { payout: PAYOUT },
    digital: true,
    pricing: { legs, legsOf: ({ payout = 1 }) => legs.map((leg) => ({ ...leg, size: leg.size * payout })) },
    wording: {
      ...wording,
      termSheet: ({ payout = 0 }, formatRate) => ({ payoff: `The payout is ${formatRate(payout)} a year.` }),
    },
    ticket: {},
  };
}

export const DIGITAL_CAP: Digital = {
  strikes: ['capStrike'],
  ...digital(1, {
    label: 'Digital cap',
    pays: 'The seller pays the payout for each period in which the index is above the strike.',
    shorthand: ['digicap'],
  }),
};

export const DIGITAL_FLOOR: Digital = {
  strikes: ['floorStrike'],
  ...digital(-1, {
    label: 'Digital floor',
    pays: 'The seller pays the payout for each period in which the index is below the strike.',
    shorthand: ['digifloor'],
  }),
};
