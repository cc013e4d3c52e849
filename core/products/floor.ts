import type { ProductDefinition } from './definition';
import { floorlets } from './legs';

export const FLOOR: ProductDefinition = {
  strikes: ['floorStrike'],
  pricing: { legs: [floorlets(0, 1)] },
  wording: {
    label: 'Floor',
    pays: 'The seller pays the shortfall of the index below the strike.',
    synonyms: ['interestratefloor'],
  },
  ticket: { retypes: [{ field: 'floorStrike', from: 'zc', to: 'atm-50' }] },
};
