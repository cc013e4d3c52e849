import { expect, test } from 'vitest';
import { PRODUCTS } from '../../../core/trades/products';
import { AS_OF, marketOf } from '../../support/pricing';

test.each([
  [{ quotes: [{ type: 'ois', tenor: '5Y', rate: 0.03, fixedFrequency: '6M' }] }, ['6M', '6M']],
  [{ quotes: [{ type: 'swap', tenor: '5Y', rate: 0.03, fixedFrequency: '6M' }] }, ['3M', '6M']],
  [{ discountFactors: { '2031-03-17': 0.9 } }, ['1Y', '1Y']],
])('a ticket’s overnight swap on a curve of %j has the legs %j', (curve, legs) => {
  const market = marketOf({ asOf: AS_OF, curves: [{ index: 'EUR-ESTR', ...curve }] });
  const { frequency, fixedFrequency } = PRODUCTS.swap.ticket.standardTerms({ index: 'EUR-ESTR', end: '5Y' }, market);
  expect([frequency, fixedFrequency]).toEqual(legs);
});
