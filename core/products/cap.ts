import type { ProductDefinition } from './definition';
import { caplets } from './legs';

export const CAP: ProductDefinition = {
  strikes: ['capStrike'],
  pricing: { legs: [caplets(0, 1)] },
  wording: {
    label: 'Cap',
    pays: 'The seller pays the excess of the index over the strike.',
    synonyms: ['interestratecap'],
  },
  ticket: { boundsRate: true },
};
