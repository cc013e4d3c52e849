import { warning } from '../basics/warnings';
import type { ProductDefinition } from './definition';
import { caplets } from './legs';

export const CORRIDOR: ProductDefinition = {
  strikes: ['capStrike', 'upperStrike'],
  longOnly: true,
  pricing: {
    legs: [caplets(0, 1), caplets(1, -1)],
    warnings: (_trade, { strikes: [cap, upper] }) =>
      upper <= cap ? [warning('check-terms', 'The upper strike is not above the cap strike.')] : [],
  },
  wording: {
    label: 'Corridor',
    pays: 'The seller pays the excess of the index over the cap strike, up to the upper strike.',
  },
  ticket: { defaultStrikes: ['atm', 'atm+100'] },
};
