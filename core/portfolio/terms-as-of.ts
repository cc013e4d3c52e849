/** A trade's terms on a past day, from the dates of its own events, for a trade that has no stored versions. */
import { InputError } from '../basics/errors';
import type { PortfolioDeal } from './deal-version';

/**
 * The deal at the close of `asOf`, without later unwinds and novations; undefined if it was not yet dealt. One with no
 * trade date is held on every day. The version counts its unwinds, so that it changes whenever the terms do.
 */
export function dealAsOf({ id, terms }: PortfolioDeal, asOf: string): PortfolioDeal | undefined {
  const inception = terms.novatedFrom?.date ?? terms.tradeDate;
  if (inception !== undefined && inception > asOf) return undefined;
  const restructure = terms.restructures?.find(({ date }) => date > asOf);
  if (restructure)
    throw new InputError(
      `it was restructured on ${restructure.date}, so its terms on ${asOf} are not known`,
      'restructures',
    );
  const { unwinds = [], ...rest } = terms;
  const agreed = unwinds.filter(({ date }) => date <= asOf);
  return { id, version: 1 + agreed.length, terms: agreed.length > 0 ? { ...rest, unwinds: agreed } : rest };
}
