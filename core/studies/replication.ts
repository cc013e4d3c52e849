/** Hubbes (1987): one step of a year, in which contracts worth 100 (1 + strike) / (1 + rate) and a deposit pay what the option does. */
import { z } from 'zod';
import { InputError } from '../basics/errors';
import { rateSchema } from '../checks/fields';
import { latticeValue } from '../models/binomial';

const rate = rateSchema.gt(-1);
export const replicationSchema = z.strictObject({
  study: z.literal('replication'),
  product: z.enum(['cap', 'floor']),
  rate,
  up: rate,
  down: rate,
  strike: rate,
  depositRate: rate,
});
export type Replication = Omit<z.infer<typeof replicationSchema>, 'study'>;

/** The contract, and the option's payoff discounted from the period's end, once the rate is known. */
export function stateAt({ product, strike }: Replication, level: number): { contract: number; payoff: number } {
  const contract = (100 * (1 + strike)) / (1 + level);
  return { contract, payoff: Math.max(product === 'floor' ? contract - 100 : 100 - contract, 0) };
}

export function replication(inputs: Replication): Record<'price' | 'hedgeRatio' | 'futuresRatio', number> {
  if (!(inputs.up > inputs.down)) throw new InputError('up: must be above down', 'up');
  if (inputs.rate > inputs.up || inputs.rate < inputs.down)
    throw new InputError('rate: must lie between down and up, or the contract is an arbitrage', 'rate');
  const now = stateAt(inputs, inputs.rate);
  const up = stateAt(inputs, inputs.up);
  const down = stateAt(inputs, inputs.down);
  const hedgeRatio = (up.payoff - down.payoff) / (up.contract - down.contract) + 0;
  return {
    price: (up.payoff - hedgeRatio * (up.contract - now.contract)) / (1 + inputs.depositRate),
    hedgeRatio,
    futuresRatio: (1 + inputs.strike) * hedgeRatio,
  };
}

/**
 * For the up state and then the down: the premium with interest, the gain on the contracts, the payoff paid, and their
 * sum, which is zero.
 */
export function writersLedger(inputs: Replication): number[][] {
  const { price, hedgeRatio } = replication(inputs);
  const now = stateAt(inputs, inputs.rate);
  return [inputs.up, inputs.down].map((level) => {
    const { contract, payoff } = stateAt(inputs, level);
    const entries = [price * (1 + inputs.depositRate), hedgeRatio * (contract - now.contract), -payoff];
    return [...entries, entries[0] + entries[1] + entries[2]];
  });
}

/** The futures, quoted as 100 less the rate, whose move between the two states equals the option's. */
export const replicatingFutures = (inputs: Replication): number =>
  (stateAt(inputs, inputs.up).payoff - stateAt(inputs, inputs.down).payoff) / (100 * (inputs.down - inputs.up));

const LATTICE_STEPS = 200;

/** A one-year caplet (`omega` 1) or floorlet (−1) per 100, on a lognormal binomial lattice. It tends to Black's price. */
export function latticePrice(
  omega: number,
  inputs: Record<'rate' | 'strike' | 'vol' | 'years' | 'depositRate', number>,
): number {
  const { strike, vol, years, depositRate } = inputs;
  const move = vol * Math.sqrt(years / LATTICE_STEPS);
  const expected = latticeValue({ strike, omega, tau: 1, move, atReset: false }, inputs.rate, LATTICE_STEPS);
  return (100 * expected) / (1 + inputs.rate) / (1 + depositRate) ** years;
}
