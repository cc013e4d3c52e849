/** Merrill and Babbel (1996): the error in replicating a caplet paid at reset with puts on a bill. */

/** Per unit of notional, for a period of `tau` years. */
export const capletPayoff = (strike: number, tau: number, rate: number): number => tau * Math.max(rate - strike, 0);

/** A caplet paid at reset, less 1 + τK puts on a bill with `months` left to run, when the rate sets at `rate`. Per unit of notional. */
export function resetError(strike: number, tau: number, months: number, rate: number): number {
  const bill = (level: number): number => 1 / (1 + (level * months) / 12);
  return capletPayoff(strike, tau, rate) - (1 + tau * strike) * Math.max(bill(strike) - bill(rate), 0);
}
