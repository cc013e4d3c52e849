import type { Book, Deal } from '../pricing/book';

/** A rate this close to a digital's strike is at it, whatever rounding has done, and does not pay. */
export const AT_THE_STRIKE = 1e-13;

/** What a caplet pays its buyer per unit of notional × accrual if its rate sets at `rate`. */
export function payoff(book: Book, deal: Deal, caplet: number, rate: number): number {
  let total = 0;
  for (const { strike, omega, size, offset } of deal.legs) {
    const gain = rate - book.strikes[strike][caplet];
    if (offset) total += omega * gain > AT_THE_STRIKE ? -size * omega * offset : 0;
    else total += size * (omega === 0 ? gain : Math.max(omega * gain, 0));
  }
  return total;
}

/** The mean payoff over caplets `from` onwards, weighted by notional × accrual, if the rate stays at `rate`. */
export function meanPayoff(book: Book, deal: Deal, from: number, rate: number): number {
  let [paid, weight] = [0, 0];
  for (let caplet = from; caplet < deal.to; caplet++) {
    paid += book.amount[caplet] * payoff(book, deal, caplet, rate);
    weight += book.amount[caplet];
  }
  return weight > 0 ? paid / weight : 0;
}
