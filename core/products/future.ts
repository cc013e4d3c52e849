import { warning } from '../basics/warnings';
import { fieldError } from '../checks/terms';
import { futurePeriod } from '../curves/instruments';
import { fromIso, toIso } from '../dates/day';
import { CONTRACT_DAYS, contractDate, futureEnd } from '../dates/imm';
import { futureAccrual } from '../indices/conventions';
import type { Indices } from '../indices/indices';
import { convexityNote, futureModel } from '../models/future';
import type { ProductDefinition } from './definition';
import { forwards } from './legs';
import { checkPaidOnce, inPeriod, type Terms } from './terms';

function check(trade: Terms, indices: Indices): void {
  checkPaidOnce(trade);
  const { future } = indices.get(trade.index);
  if (!future) {
    const listed = indices.names.filter((name) => indices.get(name).future);
    throw fieldError('index', `has no future; there are futures on ${listed.join(', ')}`);
  }
  const due = trade.start && toIso(contractDate(fromIso(trade.start), future.startsOn));
  if (!trade.start || trade.start !== due)
    throw fieldError(
      'start',
      `must be the ${CONTRACT_DAYS[future.startsOn].words} of the contract’s month${due ? `, ${due}` : ''}`,
    );
  if (trade.end !== '3M') throw fieldError('end', 'must be 3M for a future');
}

const BILL_NOTE =
  'A basis point is taken at its value at the dealt price. The exchange’s bill formula differs by a quarter of a percent of the gain or loss for each 100 bp moved.';

export const FUTURE: ProductDefinition = {
  strikes: ['fixedRate'],
  // The exchange sets every term but the month, the size and the price.
  without: [
    'margin',
    'gearing',
    'strikeOn',
    'dates',
    'frequency',
    'rollDay',
    'stub',
    'adjust',
    'unadjusted',
    'calendars',
    'dayCount',
    'paymentLag',
    'paymentFrequency',
    'fixingLag',
    'fixingAt',
    'stubRate',
    'optionOn',
    'averaging',
    'lookback',
    'lockout',
    'observationShift',
    'pricing',
  ],
  check,
  contractDates: (start, { future }) => [start, futureEnd(start, '3M', future?.startsOn)],
  linear: true,
  pricing: {
    periods({ fixedRate = 0 }, { index }) {
      const contractRate = inPeriod(fixedRate, 0);
      return {
        key: `future ${futureAccrual(index, contractRate)}`,
        make: (start, end) => futurePeriod(index, start, end, contractRate),
      };
    },
    legs: [forwards(-1)],
    model: futureModel,
    parRate: (contractRate, unitValue) => contractRate - unitValue,
    warnings: (trade, { period, forward, isFixed }, market) => [
      ...(isFixed ? [] : [warning('model-note', convexityNote(trade, market, period.rate, forward))]),
      ...(period.rate.index.future?.billDays ? [warning('model-note', BILL_NOTE)] : []),
    ],
  },
  wording: {
    label: 'Future',
    pays: 'The buyer gains as the rate falls below the one dealt, which is 100 less the price.',
  },
  ticket: {},
};
