/** One option on the mean of all the periods' rates. */
import { periodOf } from '../indices/period';
import { averageModel } from '../models/average';
import { averageOnSurface } from '../models/average-on-surface';
import type { ProductDefinition } from './definition';
import { caplets, floorlets } from './legs';
import type { PeriodMaker } from './strip-pricing';
import { checkPaidOnce, type Terms, type TradeDates } from './terms';

/** An average is of the daily rates themselves, and nothing of it is paid before the end. */
function periods(trade: Terms, { dates, calendar, index }: TradeDates): PeriodMaker {
  const terms = { ...trade, averaging: trade.averaging ?? 'simple' };
  const { pay } = periodOf(index, dates[dates.length - 2], dates[dates.length - 1], terms, calendar);
  return { key: `${pay}`, make: (start, end) => ({ ...periodOf(index, start, end, terms, calendar), pay }) };
}

const ON_AVERAGE = { check: checkPaidOnce, coversFirst: true, onAverage: true } as const;
const PRICING = { periods, onSurface: averageOnSurface, onFactor: averageModel };

export const AVERAGE_CAP: ProductDefinition = {
  ...ON_AVERAGE,
  strikes: ['capStrike'],
  pricing: { ...PRICING, legs: [caplets(0, 1)] },
  wording: {
    label: 'Average-rate cap',
    pays: 'The seller pays the excess of the index’s day-weighted mean over the strike.',
    shorthand: ['avgcap'],
  },
  ticket: { averageOf: 'cap' },
};

export const AVERAGE_FLOOR: ProductDefinition = {
  ...ON_AVERAGE,
  strikes: ['floorStrike'],
  pricing: { ...PRICING, legs: [floorlets(0, 1)] },
  wording: {
    label: 'Average-rate floor',
    pays: 'The seller pays the shortfall of the index’s day-weighted mean below the strike.',
    shorthand: ['avgfloor'],
  },
  ticket: { averageOf: 'floor' },
};
