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
}

export interface ProductRow {
  label: string;
  /** Its payoff in a sentence, for a term sheet. */
  pays: string;
  strikes: readonly StrikeField[];
  legs: readonly Leg[];
}

const caplets = (strike: 0 | 1, size: number): Leg => ({ strike, omega: 1, size });
const floorlets = (strike: 0 | 1, size: number): Leg => ({ strike, omega: -1, size });
const forwards = (size: number): Leg => ({ strike: 0, omega: 0, size });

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
} as const satisfies Record<string, ProductRow>;

export type Product = keyof typeof ROWS;
export const PRODUCTS: Record<Product, ProductRow> = ROWS;
export const PRODUCT_NAMES = Object.keys(ROWS) as [Product, ...Product[]];
