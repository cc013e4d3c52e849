/** The deals that a figure leaves out because they cannot be priced. */
import { InputError } from '../basics/errors';

export interface PricingFailures {
  count: number;
  first: { id: string; error: string }[];
}

const MAX_LISTED = 200;

/** `results` has an entry for each deal, which is its error if it failed. */
export function pricingFailures(versions: readonly { id: string }[], results: readonly unknown[]): PricingFailures {
  const all = results.flatMap((result, n) =>
    result instanceof InputError ? [{ id: versions[n].id, error: result.message }] : [],
  );
  return { count: all.length, first: all.slice(0, MAX_LISTED) };
}

export const combinedFailures = (parts: readonly PricingFailures[]): PricingFailures => ({
  count: parts.reduce((total, { count }) => total + count, 0),
  first: parts.flatMap(({ first }) => first).slice(0, MAX_LISTED),
});

export const nonePriced = (results: readonly unknown[]): boolean =>
  results.length > 0 && results.every((result) => result instanceof InputError);
