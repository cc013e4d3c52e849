import { shiftDecimal } from '../basics/numbers';
import type { CurveQuote } from '../curves/schema';
import type { MarketData } from '../market/schema';
import type { Trade } from '../trades/schema';
import { ALI_DUALEH } from './printed';

const { asOf, strike, rows } = ALI_DUALEH;

export const BLOOMBERG_MARKET: MarketData = {
  asOf,
  curves: [
    {
      index: 'USD-LIBOR-3M',
      quotes: rows.map(([, rate], n): CurveQuote => ({
        type: 'fra',
        start: `${3 * n}M`,
        rate: shiftDecimal(rate, -2),
      })),
    },
  ],
  surfaces: [],
  fixings: {},
};

export const BLOOMBERG_DEAL = {
  product: 'cap',
  index: 'USD-LIBOR-3M',
  notional: 1e6,
  end: `${3 * rows.length}M`,
  capStrike: strike,
  pricing: { model: 'black', vol: rows.map(([vol]) => shiftDecimal(vol, -2)) },
} satisfies Trade;
