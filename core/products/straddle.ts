import type { ProductDefinition } from './definition';
import { caplets, floorlets } from './legs';

export const STRADDLE: ProductDefinition = {
  strikes: ['capStrike'],
  pricing: { legs: [caplets(0, 1), floorlets(0, 1)] },
  wording: { label: 'Straddle', pays: 'The seller pays the distance between the index and the strike, either way.' },
  ticket: {},
};
