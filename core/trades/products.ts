/** Each product as a combination of caplets, floorlets and forwards. A new combination is a new row. */

export const STRIKE_FIELDS = ['capStrike', 'floorStrike', 'upperStrike', 'fixedRate'] as const;
export type StrikeField = (typeof STRIKE_FIELDS)[number];

export const STRIKE_LABELS: Record<StrikeField, string> = {
  capStrike: 'Cap strike',
  floorStrike: 'Floor strike',
  upperStrike: 'Upper strike',
  fixedRate: 'Fixed rate',
};

export interface Leg {
  /** Which of the product's strikes it is struck at. */
  strike: 0 | 1;
  /** 1 for caplets, −1 for floorlets, 0 for forwards. */
  omega: 1 | -1 | 0;
  /** How many the buyer holds. */
  size: number;
  /** From the strike: a digital is a narrow spread around it. */
  offset?: number;
}

export interface ProductRow {
  label: string;
  /** Its payoff in a sentence, for a term sheet. */
  pays: string;
  strikes: readonly StrikeField[];
  legs: readonly Leg[];
  /** Its legs are per unit of `payout`. */
  digital?: true;
  /** It pays once, on the mean of its periods' rates. */
  onAverage?: true;
}

const caplets = (strike: 0 | 1, size: number): Leg => ({ strike, omega: 1, size });
const floorlets = (strike: 0 | 1, size: number): Leg => ({ strike, omega: -1, size });
const forwards = (size: number): Leg => ({ strike: 0, omega: 0, size });

const HALF_WIDTH = 0.5e-4;
const narrowSpread = (omega: 1 | -1): Leg[] =>
  [1, -1].map((side) => ({ strike: 0, omega, size: side / (2 * HALF_WIDTH), offset: -side * omega * HALF_WIDTH }));

/** A swap paid at reset has convexity, so it is priced as the cap less the floor. */
export const CAP_LESS_FLOOR: readonly Leg[] = [caplets(0, 1), floorlets(0, -1)];

const ROWS = {
  cap: {
    label: 'Cap',
    pays: 'The seller pays the excess of the index over the strike.',
    strikes: ['capStrike'],
    legs: [caplets(0, 1)],
  },
  floor: {
    label: 'Floor',
    pays: 'The seller pays the shortfall of the index below the strike.',
    strikes: ['floorStrike'],
    legs: [floorlets(0, 1)],
  },
  collar: {
    label: 'Collar',
    pays: 'The seller pays any excess over the cap strike, and the buyer any shortfall below the floor strike.',
    strikes: ['capStrike', 'floorStrike'],
    legs: [caplets(0, 1), floorlets(1, -1)],
  },
  swap: {
    label: 'Swap',
    pays: 'The buyer pays the fixed rate and receives the index.',
    strikes: ['fixedRate'],
    legs: [forwards(1)],
  },
  'average-cap': {
    label: 'Average-rate cap',
    pays: 'The seller pays the excess of the index’s day-weighted mean over the strike.',
    strikes: ['capStrike'],
    legs: [caplets(0, 1)],
    onAverage: true,
  },
  'average-floor': {
    label: 'Average-rate floor',
    pays: 'The seller pays the shortfall of the index’s day-weighted mean below the strike.',
    strikes: ['floorStrike'],
    legs: [floorlets(0, 1)],
    onAverage: true,
  },
  'digital-cap': {
    label: 'Digital cap',
    pays: 'The seller pays the payout for each period in which the index is above the strike.',
    strikes: ['capStrike'],
    legs: narrowSpread(1),
    digital: true,
  },
  'digital-floor': {
    label: 'Digital floor',
    pays: 'The seller pays the payout for each period in which the index is below the strike.',
    strikes: ['floorStrike'],
    legs: narrowSpread(-1),
    digital: true,
  },
  corridor: {
    label: 'Corridor',
    pays: 'The seller pays the excess of the index over the cap strike, up to the upper strike.',
    strikes: ['capStrike', 'upperStrike'],
    legs: [caplets(0, 1), caplets(1, -1)],
  },
  straddle: {
    label: 'Straddle',
    pays: 'The seller pays the distance between the index and the strike, either way.',
    strikes: ['capStrike'],
    legs: [caplets(0, 1), floorlets(0, 1)],
  },
  future: {
    label: 'Future',
    pays: 'The buyer gains as the rate falls below the one dealt, which is 100 less the price.',
    strikes: ['fixedRate'],
    legs: [forwards(-1)],
  },
} as const satisfies Record<string, ProductRow>;

export type Product = keyof typeof ROWS;
export const PRODUCTS: Record<Product, ProductRow> = ROWS;
export const PRODUCT_NAMES = Object.keys(ROWS) as [Product, ...Product[]];
