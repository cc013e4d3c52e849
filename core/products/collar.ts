import { warning } from '../basics/warnings';
import type { ProductDefinition } from './definition';
import { caplets, floorlets } from './legs';

export const COLLAR: ProductDefinition = {
  strikes: ['capStrike', 'floorStrike'],
  pricing: {
    legs: [caplets(0, 1), floorlets(1, -1)],
    warnings: (_trade, { strikes: [cap, floor] }) =>
      floor > cap ? [warning('check-terms', 'The floor is struck above the cap.')] : [],
  },
  wording: {
    label: 'Collar',
    pays: 'The seller pays any excess over the cap strike, and the buyer any shortfall below the floor strike.',
  },
  ticket: {
    defaultStrikes: ['atm', 'zc'],
    retypes: [{ field: 'floorStrike', from: 'atm-50', to: 'zc' }],
    boundsRate: true,
  },
};
