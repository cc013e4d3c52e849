import { memoise } from './errors';
import { cash } from './text';

/** How many decimals an amount in this currency has: none for yen, and two for a code that is not ISO's. */
export const decimalsOf = memoise(
  (currency: string): number =>
    new Intl.NumberFormat('en-US', { style: 'currency', currency }).resolvedOptions().maximumFractionDigits ?? 2,
);

export const cashIn =
  (currency: string) =>
  (amount: number): string =>
    cash(amount, decimalsOf(currency));

/** Rounds to the currency's minor unit. */
export function roundToCurrency(amount: number, currency: string): number {
  const units = 10 ** decimalsOf(currency);
  return Math.round(amount * units) / units;
}
