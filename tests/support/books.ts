import { fromIso, toIso } from '../../core/dates/day';
import { addTenor } from '../../core/dates/tenor';
import { seeded } from '../../core/math/random';

/** Forward-starting EURIBOR 6M caps and floors of 2 to 20 years, starting on any day of the next two years. */
export function seededBook(count, asOf, seed = 1) {
  const random = seeded(seed);
  const below = (limit) => Math.floor(random.uniform() * limit);
  return Array.from({ length: count }, (_, n) => {
    const product = below(2) ? 'cap' : 'floor';
    const start = fromIso(asOf) + 10 + below(720);
    return {
      id: `B${n + 1}`,
      counterparty: `Client ${below(400) + 1}`,
      product,
      side: below(2) ? 'buy' : 'sell',
      index: 'EUR-EURIBOR-6M',
      notional: (below(100) + 1) * 1e6,
      [`${product}Strike`]: (100 + below(400)) / 1e4,
      start: toIso(start),
      end: toIso(addTenor(start, `${below(19) + 2}Y`)),
    };
  });
}
