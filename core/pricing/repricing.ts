/** A stored figure beside what its own market gives today. */
import { attempt, InputError } from '../basics/errors';
import type { Instrument } from '../instruments/instrument';
import type { Market } from '../market/market';

export interface Repricing {
  /** To the holder; null if it can no longer be priced. */
  value: number | null;
  /** What is known of the difference. Empty if it reprices to the cent. */
  why: string[];
}

/** `origin` says which version made the stored figure. */
export const failedRepricing = ({ message }: InputError, origin: string): Repricing => ({
  value: null,
  why: [`It is now refused: ${message}.`, origin],
});

/** A deal priced again on the market of a `stored` value to its holder. */
export function repricing(deal: Instrument | InputError, market: Market, stored: number, origin: string): Repricing {
  const value = deal instanceof InputError ? deal : attempt(() => deal.value(market));
  if (value instanceof InputError) return failedRepricing(value, origin);
  return { value, why: Math.abs(value - stored) < 0.005 + 1e-12 * Math.abs(stored) ? [] : [origin] };
}
